import { onlyReceives, type HttpClient, type Project } from '@leadline/contracts';
import type { ConnectionView } from '@leadline/plugin-sdk';
import { allProjects, allScopes } from '../client/pages';
import { inForm, scopeOf, type SourcePlugin } from './forms';
import { usedScope, type ProjectSetup, type SavedConnection, type Setup } from './setup';

/** What a running Leadline holds: every project, and the connections of these plugins, oldest first. */
export async function readSavedSetup(client: HttpClient, plugins: SourcePlugin[]): Promise<Setup<SavedConnection>> {
  const connections: SavedConnection[] = [];
  for (const plugin of plugins) {
    const views = await client.send<ConnectionView[]>('GET', `/plugins/${plugin.plugin}/connections`);
    for (const view of views.toSorted((a, b) => a.id - b.id))
      connections.push(await readConnection(client, plugin, view));
  }
  const projects = await allProjects(client);
  return { connections, projects: projects.map((project) => projectOf(project, connections)) };
}

async function readConnection(
  client: HttpClient,
  plugin: SourcePlugin,
  view: ConnectionView,
): Promise<SavedConnection> {
  const { id, name } = view;
  const connection = { id, plugin: plugin.plugin, name, fields: inForm(plugin, 'connection', view) };
  if (onlyReceives(plugin)) return { ...connection, rules: [], scopes: [] };
  const path = `/plugins/${plugin.plugin}/connections/${id}`;
  const configs = await client.send<{ id: number; name: string }[]>('GET', `${path}/scope-configs`);
  const scopes = await allScopes(client, plugin.plugin, id);
  return {
    ...connection,
    rules: configs.map((config) => ({
      id: config.id,
      name: config.name,
      fields: inForm(plugin, 'scopeConfig', config),
    })),
    scopes: scopes.map(({ scope, scopeConfig }) => ({ ...scopeOf(plugin, scope), rules: scopeConfig?.name })),
  };
}

function projectOf({ name, description, metrics, blueprint }: Project, connections: SavedConnection[]): ProjectSetup {
  const { id, projectName, nextRunAt, connections: used, ...schedule } = blueprint;
  const sources = used.map(({ pluginName, connectionId, scopes }) => ({
    plugin: pluginName,
    connection:
      connections.find(({ plugin, id }) => plugin === pluginName && id === connectionId)?.name ?? `#${connectionId}`,
    scopes: scopes.map(usedScope),
  }));
  return { name, description, metrics, schedule, sources };
}
