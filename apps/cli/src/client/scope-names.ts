import {
  gatewayService,
  type BlueprintConnection,
  type HttpClient,
  type PlanTask,
  type PluginInfo,
} from '@leadline/contracts';
import type { ConnectionView } from '@leadline/plugin-sdk';
import { allScopes } from './pages';

/** What people call each scope, by `PLUGIN:CONNECTION_ID:SCOPE_ID`. */
export type ScopeNames = Map<string, string>;

/** Names only decorate a command's output, so those of a plugin that is down or refuses the token are left out. */
export async function readScopeNames(client: HttpClient, connections: BlueprintConnection[]): Promise<ScopeNames> {
  const plugins = await client.call(gatewayService, 'listPlugins', {}).catch(() => []);
  const names = await Promise.all(
    connections.map(async ({ pluginName, connectionId }) => {
      const info = plugins.find(({ plugin, available }) => plugin === pluginName && available);
      return info ? namesIn(client, info, connectionId).catch(() => []) : [];
    }),
  );
  return new Map(names.flat());
}

async function namesIn(
  client: HttpClient,
  { plugin, source }: PluginInfo,
  connectionId: number,
): Promise<[key: string, name: string][]> {
  if (!source?.scopes) return [];
  const { nameField } = source.scopes;
  const connection = await client.send<ConnectionView>('GET', `/plugins/${plugin}/connections/${connectionId}`);
  return (await allScopes(client, plugin, connectionId)).map(({ scopeId, scope }) => {
    const name = [scope[nameField], scope.name].find((value): value is string => typeof value === 'string' && !!value);
    return [`${plugin}:${connectionId}:${scopeId}`, `${name ?? scopeId} from ${connection.name}`];
  });
}

/** The name of the scope that a task works on, if it is known, and the options that the name does not stand for. */
export function nameTask(
  { plugin, options }: Pick<PlanTask, 'plugin' | 'options'>,
  names: ScopeNames,
): { name?: string; options: PlanTask['options'] } {
  const { connectionId, repoId, ...others } = options;
  // A repository's id in the lake has its kind after the plugin, as in `gitlab:GitlabProject:1:42`.
  const repository = typeof repoId === 'string' && names.get(repoId.replace(/:[^:]+/, ''));
  if (repository) return { name: repository, options: others };
  // Each plugin has its own word for the option that holds the scope's id.
  for (const [option, value] of Object.entries(others)) {
    const name = names.get([plugin, connectionId, value].join(':'));
    if (name) return { name, options: Object.fromEntries(Object.entries(others).filter(([key]) => key !== option)) };
  }
  return { options };
}
