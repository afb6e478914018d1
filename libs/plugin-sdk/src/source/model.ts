import {
  invalid,
  type Entity,
  type JsonObject,
  type Output,
  type PipelinePlan,
  type ScopeTable,
  type sourceApi,
} from '@leadline/contracts';
import { lakeId } from '@leadline/lake';
import type { z } from 'zod';

export type Fields<Value> = z.ZodObject & z.ZodType<Value>;

export type GitAccess = Output<typeof sourceApi.gitAccess>;

type HostedGitAccess = GitAccess & { host: string | undefined };

/** A scope with its rules, as planning and tasks see it. */
export interface ResolvedScope<Scope, Rules> {
  connectionId: number;
  scopeId: string;
  /** Its id in the lake. */
  domainId: string;
  fields: Scope;
  rules: Rules;
}

export interface PlannedScope<Scope, Rules> extends ResolvedScope<Scope, Rules> {
  /** Never empty: a blueprint's choice, else the scope config's, else all that the source has. */
  entities: Entity[];
  createdDateAfter: string | null;
  /** The connection's fields without its secrets, which must never reach a plan. */
  connection: JsonObject;
}

/** What is particular to one source's connections, scopes and scope configs. */
export interface SourceModel<Connection = unknown, Scope = unknown, Rules = unknown> {
  name: string;
  title: string;
  /** Raise it when what is stored gives other rows, so that every project's scopes are converted again. 1 if absent. */
  rulesVersion?: number;
  entities: Entity[];
  /** Its fields beyond `name`. Those made with `secret()` are stored encrypted and never returned. */
  connection: Fields<Connection>;
  /** Its fields beyond `scopeConfigId`. */
  scope: Fields<Scope>;
  /** The field of a scope that is its `scopeId`. */
  scopeKey: string;
  /** For a second kind of scope, which has this field in place of `scopeKey`. Their values must never be equal. */
  otherScopeKey?: string;
  /** For people: what its scopes are called, and the field that names one, if that is not `scopeKey`. */
  scopeNames?: { plural: string; nameField?: string };
  /** The middle of a scope's lake id, such as `GitlabProject`. */
  scopeModel: string;
  /** A scope config's fields beyond `name` and `entities`. Every one needs a default or must be optional. */
  rules: Fields<Rules>;
  planScope(scope: PlannedScope<Scope, Rules>): PipelinePlan;
  /** How git reaches this connection's repositories, and the URL whose host alone may be given its credentials. */
  gitAccess?(connection: Connection): HostedGitAccess | Promise<HostedGitAccess>;
  /** Why a scope has no repository to clone, if that is so. */
  whyNoRepository?(connection: Connection, scope: Scope): Promise<string | undefined>;
}

export const SOURCE_MODEL = Symbol('SourceModel');

const ENTITIES_OF_TABLE: [ScopeTable, Entity[]][] = [
  ['repos', ['CODE', 'CODEREVIEW']],
  ['boards', ['TICKET']],
  ['cicd_scopes', ['CICD']],
];

/** The tables in which a scope with these entities has a domain scope. */
export function tablesFor(entities: readonly Entity[]): ScopeTable[] {
  return ENTITIES_OF_TABLE.filter(([, needed]) => needed.some((entity) => entities.includes(entity))).map(
    ([table]) => table,
  );
}

/** A blueprint's choice, else the scope config's, else all: in each case only those that the source has. */
export function effectiveEntities(
  { name, entities: offered }: Pick<SourceModel, 'name' | 'entities'>,
  chosen: Entity[],
  configured: Entity[],
): Entity[] {
  const wanted = [chosen, configured].find((list) => list.length > 0) ?? offered;
  const effective = offered.filter((entity) => wanted.includes(entity));
  if (effective.length === 0)
    throw invalid('entities', `${name} has none of ${wanted.join(', ')}, only ${offered.join(', ')}`);
  return effective;
}

/** The field that is this scope's id. */
export function scopeKeyOf(
  { scopeKey, otherScopeKey }: Pick<SourceModel, 'scopeKey' | 'otherScopeKey'>,
  fields: Record<string, unknown>,
): string {
  return otherScopeKey && fields[otherScopeKey] !== undefined ? otherScopeKey : scopeKey;
}

export function domainIdOf(
  { name, scopeModel }: Pick<SourceModel, 'name' | 'scopeModel'>,
  connectionId: number,
  scopeId: string,
): string {
  return lakeId(name, scopeModel, connectionId, scopeId);
}
