import type { PipelinePlan, TagComparison } from '@leadline/contracts';
import type { Service } from '@leadline/messaging';
import { defineSource } from '../source/define-source';
import { scopeKeyOf, type PlannedScope, type SourceModel } from '../source/model';
import { refdiffStage } from '../source/planning/repository-plan';
import type { Tasks } from '../tasks/tasks';
import type { AnyCollection } from './collections/collection';
import { addHasEnded, createCollectionTables, createSkippedRecords } from './collections/tables';
import { toolConnection, type ToolConnection } from './fields';
import { withQuickClient, type ToolApi } from './http/open-client';
import type { ToolClient } from './http/tool-client';
import { previewApiOf, PreviewController } from './preview/preview.controller';
import { StoredRows } from './preview/stored-rows';
import { remoteApiOf, type Remote } from './remote/remote';
import { REMOTE_TOOL, RemoteController } from './remote/remote.controller';
import type { IncidentRuleWriter } from './suggestions/incidents';
import { Sampler } from './suggestions/sampler';
import { ToolSuggester } from './suggestions/tool-suggester';
import { tasksOf } from './tool-tasks';

export interface GitCredentials {
  username: string;
  password: string;
}

/** A source that syncs from a tool's HTTP API. */
export interface ToolDefinition<Connection extends ToolConnection, Scope, Rules> extends Omit<
  SourceModel<Connection, Scope, Rules>,
  'planScope' | 'gitAccess' | 'whyNoRepository' | 'rulesVersion'
> {
  /** The name of the task option that holds the scope's id, such as `projectId`. `otherScopeKey` is used unchanged. */
  optionKey: string;
  api: ToolApi<Connection>;
  remote: Remote<Connection, Scope>;
  /** In the order in which they sync. */
  collections: AnyCollection<{ connection: Connection; scope: Scope; rules: Rules }>[];
  /** For suggestions, in a tool whose incidents are not chosen by `issueTypeIncident`. */
  incidentRules?: IncidentRuleWriter<Rules>;
  /** For a tool that hosts git: `gitextractor` then reads each scope's repository. */
  repository?: {
    url: (scope: Scope, endpoint: string) => string;
    /** The site that may be given the credentials, if it is not the endpoint's. */
    site?: (endpoint: string) => string;
    credentials: (connection: Connection, anonymous: ToolClient) => GitCredentials | Promise<GitCredentials>;
    /**
     * Called after a clone fails. Returning a reason, such as a disabled repository, turns the failure into a warning.
     */
    whyMissing?: (api: ToolClient, scope: Scope) => Promise<string | undefined>;
    refdiff: (rules: Rules) => TagComparison | undefined;
  };
}

export function defineTool<Connection extends ToolConnection, Scope, Rules>(
  tool: ToolDefinition<Connection, Scope, Rules>,
): Service {
  const { repository } = tool;
  const tasks = tasksOf(tool);
  const model: SourceModel<Connection, Scope, Rules> = {
    ...tool,
    rulesVersion: tool.collections.reduce((sum, { version = 1 }) => sum + version, 0),
    planScope: (scope) => planScope(tool, tasks, scope),
    gitAccess:
      repository &&
      (async (connection) => {
        const { endpoint, proxy, caCert } = connection;
        const credentials = await withQuickClient(tool.api, connection, ({ anonymous }) =>
          repository.credentials(connection, anonymous),
        );
        return { host: repository.site?.(endpoint) ?? endpoint, proxy, caCert, credentials };
      }),
    whyNoRepository: (connection, scope) =>
      withQuickClient(tool.api, connection, ({ api }) => repository?.whyMissing?.(api, scope)),
  };
  return defineSource(model, tasks, {
    api: { ...remoteApiOf(tool.name), ...previewApiOf(tool.name, tool.rules) },
    abilities: ['test', 'browse', 'preview'],
    controllers: [RemoteController, PreviewController],
    providers: [{ provide: REMOTE_TOOL, useValue: tool }, StoredRows, Sampler],
    suggester: ToolSuggester,
    migrations: [createCollectionTables, createSkippedRecords, addHasEnded],
  });
}

function planScope<Connection extends ToolConnection, Scope, Rules>(
  tool: ToolDefinition<Connection, Scope, Rules>,
  tasks: Tasks,
  { connectionId, domainId: repoId, fields, rules, entities, connection, createdDateAfter }: PlannedScope<Scope, Rules>,
): PipelinePlan {
  const { name: plugin, optionKey, scopeKey, repository } = tool;
  const values = fields as Record<string, unknown>;
  const key = scopeKeyOf(tool, values);
  const options = {
    connectionId,
    [key === scopeKey ? optionKey : key]: values[key],
    ...(createdDateAfter && { createdDateAfter }),
  };
  const sync = { plugin, subtasks: tasks.subtasksFor(entities), options };
  if (!repository || !entities.includes('CODE')) return [[sync]];
  const { endpoint, proxy = '' } = toolConnection.parse(connection);
  const extract = { plugin: 'gitextractor', options: { repoId, url: repository.url(fields, endpoint), proxy } };
  return [[sync, extract], refdiffStage(repoId, repository.refdiff(rules))];
}
