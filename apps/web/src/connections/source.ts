import { gatewayService, type JsonObject, type PluginInfo, type SourceFacts } from '@leadline/contracts';
import { notifications } from '@mantine/notifications';
import { useQuery, type UseQueryResult } from '@tanstack/react-query';
import { client, query } from '../api/client';

export type Source = Pick<PluginInfo, 'plugin' | 'title' | 'available'> & SourceFacts;

/** A saved connection or scope config. Its other fields are defined by its plugin. */
export type Saved = JsonObject & { id: number; name: string };

export function sourcesAmong(plugins: PluginInfo[]): Source[] {
  return plugins
    .flatMap(({ plugin, title, available, source }) => (source ? { plugin, title, available, ...source } : []))
    .sort((one, other) => one.title.localeCompare(other.title));
}

export function useSources(): UseQueryResult<Source[]> {
  const { queryKey, queryFn } = query(gatewayService, 'listPlugins', {});
  return useQuery({ queryKey, queryFn, select: sourcesAmong });
}

export function can({ abilities = [] }: Source, ability: NonNullable<Source['abilities']>[number]): boolean {
  return abilities.includes(ability);
}

export function connectionsApi({ plugin }: Source): string {
  return `/plugins/${plugin}/connections`;
}

export function connectionApi(source: Source, { id }: Pick<Saved, 'id'>): string {
  return `${connectionsApi(source)}/${id}`;
}

export function connectionPage({ plugin }: Source, { id }: Saved): string {
  return `/connections/${plugin}/${id}`;
}

export function endpointOf({ endpoint }: Saved): string | undefined {
  return typeof endpoint === 'string' ? endpoint : undefined;
}

const ENTITY_NAMES = [
  ['CODE', 'commits'],
  ['CODEREVIEW', 'pull requests'],
  ['CICD', 'deployments'],
  ['TICKET', 'incidents'],
] as const;

/** Such as "Collects commits and deployments". */
export function descriptionOf({ entities, issuesKey }: Source): string {
  const names = ENTITY_NAMES.filter(([entity]) => entities.includes(entity)).map(([, words]) => words);
  return `${issuesKey ? 'Receives' : 'Collects'} ${new Intl.ListFormat('en-GB').format(names)}`;
}

/**
 * Tests credentials and returns the result's message. For a saved connection, `changes` are merged with what is stored.
 */
export async function testConnection(
  source: Source,
  saved: Saved | undefined,
  changes: JsonObject = {},
): Promise<string> {
  const base = saved ? connectionApi(source, saved) : `/plugins/${source.plugin}`;
  return (await client.send<{ message: string }>('POST', `${base}/test`, changes)).message;
}

export function showTestSuccess(message: string): void {
  notifications.show({ color: 'teal', position: 'top-center', message: `The connection works. ${message}` });
}
