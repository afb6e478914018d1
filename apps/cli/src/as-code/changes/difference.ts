import type { JsonObject } from '@leadline/contracts';
import {
  jsonEquals,
  type Connection,
  type ProjectSetup,
  type Rules,
  type Scope,
  type Setup,
  type WantedConnection,
} from '../setup';

type Part<Held> =
  | { kind: 'connection'; connection: Held }
  | { kind: 'rules'; connection: Held; rules: Rules }
  | { kind: 'scope'; connection: Held; scope: Scope }
  | { kind: 'project'; project: ProjectSetup };

export interface FieldChange {
  field: string;
  from?: unknown;
  to?: unknown;
}

export type Save = Part<WantedConnection> & { action: 'create' | 'update'; fields: FieldChange[] };
export type Deletion = Part<Connection> & { action: 'delete' };
export type Change = Save | Deletion;

/** What turns `saved` into `wanted`, in an order in which nothing is used before it exists or deleted while in use. */
export function differenceOf(saved: Setup, wanted: Setup<WantedConnection>): { saves: Save[]; deletions: Deletion[] } {
  const known = [...saved.connections, ...wanted.connections];
  const savedParts = new Map(partsOf(saved).map((part) => [keyOf(part), part]));
  const wantedParts = new Map(partsOf(wanted).map((part) => [keyOf(part), part]));

  const saves = [...wantedParts].flatMap(([key, part]): Save[] => {
    const before = savedParts.get(key);
    if (!before) return [{ ...part, action: 'create', fields: changedFields({}, fieldsOf(part, known)) }];
    const fields = changesOf(before, part, known);
    return fields.length > 0 ? [{ ...part, action: 'update', fields }] : [];
  });
  const deletions = [...savedParts].filter(([key]) => !wantedParts.has(key)).reverse();
  return { saves, deletions: deletions.map(([, part]) => ({ ...part, action: 'delete' })) };
}

function partsOf<Held extends Connection>({ connections, projects }: Setup<Held>): Part<Held>[] {
  return [
    ...connections.flatMap((connection): Part<Held>[] => [
      { kind: 'connection', connection },
      ...connection.rules.map((rules) => ({ kind: 'rules' as const, connection, rules })),
      ...connection.scopes.map((scope) => ({ kind: 'scope' as const, connection, scope })),
    ]),
    ...projects.map((project) => ({ kind: 'project' as const, project })),
  ];
}

function keyOf(part: Part<Connection>): string {
  if (part.kind === 'project') return JSON.stringify([part.kind, part.project.name]);
  const own = part.kind === 'rules' ? part.rules.name : part.kind === 'scope' && part.scope.scopeId;
  return JSON.stringify([part.kind, part.connection.plugin, part.connection.name, own]);
}

function changesOf(before: Part<Connection>, after: Part<WantedConnection>, known: Connection[]): FieldChange[] {
  const [from, to] = [fieldsOf(before, known), fieldsOf(after, known)];
  if (after.kind === 'connection') {
    const { differs, secrets } = after.connection;
    return differs.map((field) => ({ field, from: secrets.includes(field) ? '(secret)' : from[field], to: to[field] }));
  }
  const changes = changedFields(from, to);
  if (changes.length > 0 || before.kind !== 'project' || after.kind !== 'project') return changes;
  return jsonEquals(before.project.sources, after.project.sources)
    ? []
    : [{ field: 'sources', to: 'in another order' }];
}

function changedFields(from: JsonObject, to: JsonObject): FieldChange[] {
  const fields = Object.keys({ ...from, ...to }).filter((field) => !jsonEquals(from[field], to[field]));
  return fields.map((field) => ({ field, from: from[field], to: to[field] }));
}

function fieldsOf(part: Part<Connection>, known: Connection[]): JsonObject {
  if (part.kind === 'connection') return part.connection.fields;
  if (part.kind === 'rules') return part.rules.fields;
  return part.kind === 'scope' ? { ...part.scope.fields, rules: part.scope.rules } : projectFields(part.project, known);
}

/** Each metric and each scope is a field of its own, so that a change to one does not show them all. */
function projectFields({ description, schedule, metrics, sources }: ProjectSetup, known: Connection[]): JsonObject {
  const fields: JsonObject = { description, ...schedule };
  for (const { pluginName, pluginOption: options, enable } of metrics)
    fields[`metric ${pluginName}`] = { options, enable };
  for (const { plugin, connection, scopes } of sources) {
    const held = known.filter((other) => other.plugin === plugin && other.name === connection);
    const names = new Map(held.flatMap(({ scopes }) => scopes).map(({ scopeId, name }) => [scopeId, name]));
    fields[`source ${plugin} "${connection}"`] = {};
    for (const { scopeId, ...selection } of scopes) {
      const name = names.get(scopeId) ?? scopeId;
      fields[`scope "${name}"${name === scopeId ? '' : ` (${scopeId})`} of ${plugin} "${connection}"`] = selection;
    }
  }
  return fields;
}
