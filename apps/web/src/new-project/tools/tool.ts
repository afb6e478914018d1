import {
  freeName,
  gatewayService,
  projectService,
  type BlueprintConnection,
  type JsonObject,
  type Project,
} from '@leadline/contracts';
import { client } from '../../api/client';
import { fetchScopes, pluralOf, putScopes } from '../../connections/scopes/scopes';
import { connectionApi, connectionsApi, type Saved, type Source } from '../../connections/source';
import { notifyError } from '../../ui/problem';
import type { Candidate } from './candidates';

/** One tool of the project that is being made. Its connection is saved at once, and its scopes with the project. */
export interface Tool {
  key: number;
  source: Source;
  connection?: Saved;
  picked: Candidate[];
  /** Until the user ticks something or submits the page, the ticks follow the names. */
  isSettled: boolean;
}

function holdsCode({ source }: Tool): boolean {
  return source.entities.includes('CODE');
}

/** The names that a tool's scopes probably resemble: the project's, and for other tools also its repositories'. */
export function hintsFor(tool: Tool, tools: Tool[], projectName: string): string[] {
  const repositories = holdsCode(tool) ? [] : tools.filter(holdsCode).flatMap(({ picked }) => picked);
  return [projectName, ...repositories.map(({ name }) => name)].filter(Boolean);
}

/** What the user must still do, so that no tool on the page is silently left out of the project. */
export function nextStepOf(tools: Tool[]): string | undefined {
  if (tools.length === 0) return 'Add at least one tool.';
  for (const { source, connection, picked } of tools) {
    if (!connection) return `Connect ${source.title}, or remove it.`;
    if (source.forms.scope && picked.length === 0)
      return `Choose ${pluralOf(source)} in ${source.title}, or remove it.`;
  }
  return undefined;
}

/** After its host. A webhook has none, and serves one project. */
export async function nameConnection(source: Source, { endpoint }: JsonObject, projectName: string): Promise<string> {
  const host = typeof endpoint === 'string' ? URL.parse(endpoint)?.host : undefined;
  const wanted = [host, source.issuesKey && projectName].find(Boolean) || source.title;
  const others = await client.send<Saved[]>('GET', connectionsApi(source));
  return freeName(
    wanted,
    others.map(({ name }) => name),
  );
}

/** Saves only the scopes that are new, since saving one again would take its rules away. */
async function saveScopes({ source, picked }: Tool, connection: Saved): Promise<BlueprintConnection> {
  const api = connectionApi(source, connection);
  const saved = new Set(picked.length > 0 ? (await fetchScopes(api)).map(({ scopeId }) => scopeId) : []);
  const added = picked.filter(({ scopeId }) => !saved.has(scopeId)).map(({ fields }) => fields);
  if (added.length > 0) await putScopes(api, added, null);
  return { pluginName: source.plugin, connectionId: connection.id, scopes: picked.map(({ scopeId }) => ({ scopeId })) };
}

/** If a step fails, it can be called again: nothing is saved twice. */
export async function createAndSync(name: string, tools: Tool[]): Promise<Project> {
  const plugins = await client.call(gatewayService, 'listPlugins', {});
  const metrics = plugins.filter(({ metric }) => metric?.isProjectMetric).map(({ plugin }) => ({ pluginName: plugin }));
  const connections = await Promise.all(
    tools.flatMap((tool) => (tool.connection ? saveScopes(tool, tool.connection) : [])),
  );
  const body = { name, metrics, blueprint: { connections } };
  const project = await client.call(projectService, 'createProject', { body });
  // The project is usable even if this fails, and its page has a button to sync again.
  await client
    .call(projectService, 'triggerBlueprint', { id: project.blueprint.id })
    .catch(notifyError('The sync did not start'));
  return project;
}
