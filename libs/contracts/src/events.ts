import { z } from 'zod';
import { id, pluginName } from './fields';
import { connectionFailure, runStatus, syncFailure } from './pipelines';
import { domainScope } from './plans';
import { projectRef, projectState } from './projects';
import { auditEntry } from './services/access';

const changedProject = projectState.extend({
  /** Set where the lists would not fit in a message, and are empty instead. Ask `project.describe` for the state. */
  truncated: z.boolean().optional(),
});

/** Records were sent to a source, a task collected them, the rules that convert them were edited, or one was corrected. */
const dataCause = z.enum(['delivery', 'sync', 'rules', 'correction']);
export type DataCause = z.infer<typeof dataCause>;

/** Events come at least once and in any order; a project's `revision` tells which is newer. */
export const eventSchemas = {
  ProjectScopesChanged: changedProject.extend({ added: z.array(domainScope), removed: z.array(domainScope) }),
  ProjectMetricsChanged: changedProject,
  ProjectRenamed: z.object({ project: projectRef, previousName: z.string() }),
  ProjectDeleted: z.object({ project: projectRef }),
  ProjectDataChanged: z.object({
    project: projectRef,
    dataRevision: z.int(),
    cause: dataCause,
    /** A commit was deployed that none of the project's repositories holds yet. */
    lacksCommits: z.boolean(),
  }),
  ScopeDataChanged: z.object({
    /** The scopes' ids in the lake. */
    rowIds: z.array(z.string()),
    cause: dataCause,
    /** The project whose run made the change, and goes on to calculate its own metrics. */
    projectId: z.int().nullish(),
    /** For the deployed commits, each distinct list of the repositories that hold one. */
    commitHolders: z.array(z.array(z.string())).optional(),
  }),
  /** An entry for the audit log, which the access service could not take at the time. */
  ChangeAudited: auditEntry,
  /** A user made or undid a correction of one project's records. */
  CorrectionsChanged: z.object({ projectId: z.int() }),
  /** Not sent for a cancelled sync, or for one that completed without collecting: neither says whether the tools answer. */
  SyncEnded: syncFailure.extend({
    project: projectRef,
    /** Counts the project's ended syncs, and so tells which is newer. A run that is run again ends again. */
    sequence: z.int(),
    status: runStatus.extract(['TASK_COMPLETED', 'TASK_PARTIAL', 'TASK_FAILED']),
    /** The connections that failed in it, or the first of very many. */
    connections: z.array(connectionFailure),
  }),
  /** One scope of a connection was deleted, or the whole connection. */
  ScopesDeleted: z.object({ pluginName, connectionId: id, scopeId: z.string().optional() }),
};

export type EventType = keyof typeof eventSchemas;
export type EventData<Type extends EventType> = z.infer<(typeof eventSchemas)[Type]>;
export type DomainEvent = { [Type in EventType]: { type: Type; data: EventData<Type> } }[EventType];

/** The event without the lists that grow with a project. */
export function truncatedEvent(event: DomainEvent): DomainEvent {
  const empty = { metrics: [], scopes: [], truncated: true };
  if (event.type === 'ProjectMetricsChanged') return { ...event, data: { ...event.data, ...empty } };
  if (event.type !== 'ProjectScopesChanged') return event;
  return { ...event, data: { ...event.data, ...empty, added: [], removed: [] } };
}
