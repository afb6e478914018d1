import { gatewayService, messageOf, onlyReceives, WHOLE_CONNECTION, type Entity } from '@leadline/contracts';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { client } from '../../api/client';
import { fetchScopes, nameOf } from '../../connections/scopes/scopes';
import {
  connectionApi,
  connectionPage,
  connectionsApi,
  sourcesAmong,
  type Saved,
  type Source,
} from '../../connections/source';
import type { ScopeRef } from './selection';
import { useIsAdmin } from '../../session/session';

export interface Choice extends ScopeRef {
  label: string;
  /** The tool, and the connection to it. */
  origin: string;
  /** The page of its connection. */
  page: string;
  /** The entities that its plugin provides. */
  entities: Entity[];
}

/** The scopes that can be added to a project. */
export interface Catalog {
  choices: Choice[];
  /** An error message for each source that did not respond. */
  errors: string[];
  isWholeConnection: (pluginName: string) => boolean;
}

async function loadChoices(source: Source, isWholeConnection: boolean): Promise<Choice[]> {
  const { plugin: pluginName, title, entities } = source;
  const connections = await client.send<Saved[]>('GET', connectionsApi(source));
  const lists = connections.map(async (connection): Promise<Choice[]> => {
    const { id: connectionId, name } = connection;
    const shared = { pluginName, connectionId, entities, page: connectionPage(source, connection) };
    if (isWholeConnection) return [{ ...shared, scopeId: WHOLE_CONNECTION, label: name, origin: title }];
    const origin = name === title ? name : `${title} · ${name}`;
    const scopes = await fetchScopes(connectionApi(source, connection));
    return scopes.map((scope) => ({ ...shared, scopeId: scope.scopeId, label: nameOf(source, scope), origin }));
  });
  return (await Promise.all(lists)).flat();
}

async function loadCatalog(): Promise<Catalog> {
  const plugins = await client.call(gatewayService, 'listPlugins', {});
  const isWholeConnection = (pluginName: string): boolean =>
    plugins.some((info) => info.plugin === pluginName && onlyReceives(info));
  const results = await Promise.allSettled(
    sourcesAmong(plugins).map((source) => loadChoices(source, isWholeConnection(source.plugin))),
  );
  return {
    choices: results.flatMap((result) => (result.status === 'fulfilled' ? result.value : [])),
    errors: results.flatMap((result) => (result.status === 'rejected' ? messageOf(result.reason) : [])),
    isWholeConnection,
  };
}

export function useCatalog(): UseQueryResult<Catalog> {
  return useQuery({ queryKey: ['catalog'], queryFn: loadCatalog, enabled: useIsAdmin() });
}

/** Those in which every word of `search` occurs. */
export function matching(choices: Choice[], search: string): Choice[] {
  const words = search.toLowerCase().split(/\s+/);
  return choices.filter(({ label, origin }) => {
    const text = `${label} ${origin}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
