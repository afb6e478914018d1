import {
  LIMITS,
  onlyReceives,
  projectService,
  type HttpClient,
  type JsonObject,
  type Paging,
  type Project,
} from '@leadline/contracts';
import type { ConnectionView } from '@leadline/plugin-sdk';
import { inForm, scopeOf, type SourcePlugin } from './forms';
import { usedScope, type ProjectSetup, type SavedConnection, type Setup } from './setup';

interface ScopePage {
  scopes: { scope: JsonObject; scopeConfig: { name: string } | null }[];
}

/** What a running Leadline holds: every project, and the connections of these plugins, oldest first. */
export async function readSavedSetup(client: HttpClient, plugins: SourcePlugin[]): Promise<Setup<SavedConnection>> {
  const connections: SavedConnection[] = [];
  for (const plugin of plugins) {
    const views = await client.send<ConnectionView[]>('GET', `/plugins/${plugin.plugin}/connections`);
    for (const view of views.toSorted((a, b) => a.id - b.id))
      connections.push(await readConnection(client, plugin, view));
  }
  const projects = await everyPage(async (page) => (await client.call(projectService, 'listProjects', page)).projects);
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
  const scopes = await everyPage(
    async ({ page, pageSize }) =>
      (await client.send<ScopePage>('GET', `${path}/scopes?page=${page}&pageSize=${pageSize}`)).scopes,
  );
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

async function everyPage<Item>(read: (paging: Paging) => Promise<Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for (let page = 1; ; page++) {
    const next = await read({ page, pageSize: LIMITS.pageSize });
    items.push(...next);
    if (next.length < LIMITS.pageSize) return items;
  }
}
