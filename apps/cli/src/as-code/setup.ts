import type { BlueprintConnection, BlueprintSettings, JsonObject, MetricSetting } from '@leadline/contracts';

/** What a file declares, or what an install holds. Its parts refer to each other by name, since ids differ by install. */
export interface Setup<Held extends Connection = Connection> {
  connections: Held[];
  projects: ProjectSetup[];
}

export interface Connection {
  plugin: string;
  name: string;
  /** Safe to print: it holds no secret. */
  fields: JsonObject;
  rules: Rules[];
  scopes: Scope[];
}

export interface WantedConnection extends Connection {
  /** `fields`, with the environment's values in place of references. */
  values: JsonObject;
  /** The saved connection's fields that differ from `values`, and those of them that it keeps secret. */
  differs: string[];
  secrets: string[];
}

export interface SavedConnection extends Connection {
  id: number;
  rules: (Rules & { id: number })[];
}

/** A scope config. */
export interface Rules {
  name: string;
  fields: JsonObject;
}

export interface Scope {
  scopeId: string;
  /** What people call it. */
  name: string;
  fields: JsonObject;
  rules?: string;
}

export interface ProjectSetup {
  name: string;
  description: string;
  metrics: MetricSetting[];
  schedule: Omit<BlueprintSettings, 'connections'>;
  sources: ProjectSource[];
}

export interface ProjectSource {
  plugin: string;
  connection: string;
  scopes: BlueprintConnection['scopes'];
}

export function connectionOf<Held extends Connection>(
  connections: Held[],
  plugin: string,
  name: string,
): Held | undefined {
  return connections.find((connection) => connection.plugin === plugin && connection.name === name);
}

/** The items that a person means by `name`: those spelt exactly so, else those that differ only in letter case. */
export function findByName<Item>(items: Item[], name: string, namesOf: (item: Item) => string[]): Item[] {
  const folded = (text: string): string => text.normalize().toLowerCase();
  const exact = items.filter((item) => namesOf(item).includes(name));
  return exact.length > 0 ? exact : items.filter((item) => namesOf(item).map(folded).includes(folded(name)));
}

/** An id takes precedence over a name, so that every scope has a unique reference. */
export function findScopes(scopes: Scope[], reference: string): Scope[] {
  const byId = scopes.filter(({ scopeId }) => scopeId === reference);
  return byId.length > 0 ? byId : findByName(scopes, reference, ({ name }) => [name]);
}

/** An empty list of entities and an empty filter mean the same as none. */
export function usedScope({ scopeId, entities, filter }: ProjectSource['scopes'][0]): ProjectSource['scopes'][0] {
  return {
    scopeId,
    ...(entities?.length && { entities }),
    ...(filter && Object.keys(filter).length > 0 && { filter }),
  };
}

export function isRecord(value: unknown): value is JsonObject {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether two values are the same as JSON, in whatever order their keys come. */
export function jsonEquals(a: unknown, b: unknown): boolean {
  const sorted = (_key: string, value: unknown): unknown =>
    isRecord(value) ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => (x < y ? -1 : 1))) : value;
  return JSON.stringify(a, sorted) === JSON.stringify(b, sorted);
}

export function pickFields(fields: JsonObject, keep: (field: string, value: unknown) => boolean): JsonObject {
  return Object.fromEntries(Object.entries(fields).filter(([field, value]) => keep(field, value)));
}
