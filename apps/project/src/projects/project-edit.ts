import { isDeepStrictEqual } from 'node:util';
import {
  nextOccurrence,
  type BlueprintConnection,
  type BlueprintSettings,
  type DomainEvent,
  type DomainScope,
  type MetricSetting,
  type ProjectChanges,
  type ProjectRef,
} from '@leadline/contracts';

/** All that a user can edit of a project. */
export interface ProjectSettings {
  name: string;
  description: string;
  /** In the order of their plugins' names. */
  metrics: MetricSetting[];
  blueprint: BlueprintSettings;
}

export interface MappingDifference {
  added: DomainScope[];
  removed: DomainScope[];
}

type Schedule = Pick<BlueprintSettings, 'cronConfig' | 'enable' | 'isManual'>;

export function defaultSettings(name: string): ProjectSettings {
  const schedule = { cronConfig: '0 0 * * *', isManual: false, enable: true };
  return {
    name,
    description: '',
    metrics: [],
    blueprint: { ...schedule, skipOnFail: true, timeAfter: null, connections: [] },
  };
}

export function withChanges(current: ProjectSettings, changes: ProjectChanges): ProjectSettings {
  const { name = current.name, description = current.description, metrics = current.metrics } = changes;
  return {
    name,
    description,
    metrics: inPluginOrder(metrics),
    blueprint: { ...current.blueprint, ...changes.blueprint },
  };
}

export function inPluginOrder(metrics: MetricSetting[]): MetricSetting[] {
  return metrics.toSorted((a, b) => (a.pluginName < b.pluginName ? -1 : 1));
}

export function nextRun({ cronConfig, enable, isManual }: Schedule, now: Date): Date | null {
  return enable && !isManual ? nextOccurrence(cronConfig, now) : null;
}

/** An edit of something else must not skip a run that is due. */
export function nextRunAfterEdit(
  before: Schedule & { nextRunAt: Date | null },
  after: Schedule,
  now: Date,
): Date | null {
  const isSame = (['cronConfig', 'enable', 'isManual'] as const).every((key) => before[key] === after[key]);
  return isSame ? before.nextRunAt : nextRun(after, now);
}

/** Plugins are asked only about what concerns them, so that one can be switched off, or the project renamed, while it is down. */
export function needsChecking(
  before: ProjectSettings,
  after: ProjectSettings,
): { metrics: MetricSetting[]; plan: boolean } {
  const changed = after.metrics.filter((metric) => !before.metrics.some((old) => isDeepStrictEqual(old, metric)));
  const isOnlySwitchedOff = (metric: MetricSetting): boolean =>
    before.metrics.some((old) => isDeepStrictEqual({ ...old, enable: false }, metric));
  const hasSameConnections = isDeepStrictEqual(after.blueprint.connections, before.blueprint.connections);
  return {
    metrics: changed.filter((metric) => !isOnlySwitchedOff(metric)),
    plan: changed.length > 0 || !hasSameConnections,
  };
}

/** Order means nothing. A scope whose filter changed is both removed and added. */
export function mappingDifference(before: DomainScope[], after: DomainScope[]): MappingDifference {
  return { added: missingFrom(before, after), removed: missingFrom(after, before) };
}

function missingFrom(present: DomainScope[], wanted: DomainScope[]): DomainScope[] {
  const keyOf = ({ table, rowId }: DomainScope): string => `${table}/${rowId}`;
  const filters = new Map(present.map((scope) => [keyOf(scope), scope.filter ?? {}]));
  return wanted.filter((scope) => !isDeepStrictEqual(filters.get(keyOf(scope)), scope.filter ?? {}));
}

/** One event for each kind of thing that really changed. */
export function eventsOf(
  before: Pick<ProjectSettings, 'name' | 'metrics'>,
  after: { project: ProjectRef; metrics: MetricSetting[]; scopes: DomainScope[] },
  difference: MappingDifference,
): DomainEvent[] {
  const { project, metrics } = after;
  const events: DomainEvent[] = [];
  if (project.name !== before.name)
    events.push({ type: 'ProjectRenamed', data: { project, previousName: before.name } });
  if (difference.added.length + difference.removed.length > 0) {
    events.push({ type: 'ProjectScopesChanged', data: { ...after, ...difference } });
  }
  if (!isDeepStrictEqual(metrics, before.metrics)) events.push({ type: 'ProjectMetricsChanged', data: after });
  return events;
}

export function isSameConnection(one: ConnectionKey, other: ConnectionKey): boolean {
  return one.pluginName === other.pluginName && one.connectionId === other.connectionId;
}

export type ConnectionKey = Pick<BlueprintConnection, 'pluginName' | 'connectionId'>;

type BlueprintScope = BlueprintConnection['scopes'][number];

/** A scope that is held already gains the entities and the filter. One without entities has them all, and stays so. */
export function withScope(
  connections: BlueprintConnection[],
  key: ConnectionKey,
  added: BlueprintScope,
): BlueprintConnection[] {
  const widened = ({ entities = [], filter, scopeId }: BlueprintScope): BlueprintScope => ({
    scopeId,
    ...(entities.length > 0 && { entities: [...new Set([...entities, ...(added.entities ?? [])])] }),
    ...((filter ?? added.filter) && { filter: { ...filter, ...added.filter } }),
  });
  if (!connections.some((held) => isSameConnection(held, key))) return [...connections, { ...key, scopes: [added] }];
  return connections.map((connection) => {
    if (!isSameConnection(connection, key)) return connection;
    const held = connection.scopes.find(({ scopeId }) => scopeId === added.scopeId);
    const scopes = connection.scopes.map((scope) => (scope === held ? widened(scope) : scope));
    return { ...connection, scopes: held ? scopes : [...scopes, added] };
  });
}

/** What its plugin no longer has: some scopes of a connection, or without `scopeIds` the connection itself. */
export type Deleted = ConnectionKey & { scopeIds?: string[] };

export function withoutDeleted(connections: BlueprintConnection[], deleted: Deleted[]): BlueprintConnection[] {
  return connections.flatMap((connection) => {
    const gone = deleted.find((candidate) => isSameConnection(candidate, connection));
    if (!gone) return connection;
    const scopeIds = new Set(gone.scopeIds);
    return gone.scopeIds
      ? { ...connection, scopes: connection.scopes.filter(({ scopeId }) => !scopeIds.has(scopeId)) }
      : [];
  });
}
