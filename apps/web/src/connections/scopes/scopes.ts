import { LIMITS, pathOf, type JsonObject } from '@leadline/contracts';
import { client } from '../../api/client';
import type { Saved, Source } from '../source';

export type Scope = JsonObject & { scopeId: string; scopeConfigId: number | null };

/** A connection with its scopes and scope configs. `api` is its path below `/api`. */
export interface ConnectionSetup {
  source: Source;
  api: string;
  scopes: Scope[];
  ruleSets: Saved[];
}

export async function fetchScopes(api: string, page = 1): Promise<Scope[]> {
  const path = api + pathOf('/scopes', { page, pageSize: LIMITS.pageSize });
  const { count, scopes } = await client.send<{ count: number; scopes: { scope: Scope }[] }>('GET', path);
  const later = page * LIMITS.pageSize < count ? await fetchScopes(api, page + 1) : [];
  return [...scopes.map(({ scope }) => scope), ...later];
}

export function putScopes(api: string, scopes: JsonObject[], scopeConfigId: number | null): Promise<unknown> {
  return client.send('PUT', `${api}/scopes`, { data: scopes.map((scope) => ({ ...scope, scopeConfigId })) });
}

export function pluralOf({ scopes }: Source): string {
  return scopes?.plural ?? 'scopes';
}

export function nameOf({ scopes }: Source, scope: Scope): string {
  const name = scopes && scope[scopes.nameField];
  return typeof name === 'string' ? name : scope.scopeId;
}

/** The id under which a scope with these fields is saved. */
export function scopeIdOf({ scopes }: Source, fields: JsonObject): string {
  const { idField = '', otherIdField = '' } = scopes ?? {};
  return String(fields[idField] ?? fields[otherIdField]);
}

/** Whether the scope is already saved. Saving it again would overwrite it and its choice of rules. */
export function isAdded({ source, scopes }: ConnectionSetup, fields: JsonObject): boolean {
  const id = scopeIdOf(source, fields);
  return scopes.some(({ scopeId }) => scopeId === id);
}

/** Where there is only one set of rules, a new scope most likely follows it too. */
export function defaultRulesId({ ruleSets: [only, ...others] }: ConnectionSetup): number | null {
  return only && others.length === 0 ? only.id : null;
}
