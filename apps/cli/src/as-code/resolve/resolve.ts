import type { LeadlineFile } from '../file/format';
import { itemsOf } from '../file/problems';
import { isSource } from '../forms';
import {
  connectionOf,
  type Connection,
  type ProjectSetup,
  type SavedConnection,
  type Setup,
  type WantedConnection,
} from '../setup';
import { resolveConnection } from './connections';
import { findPlugin, type Context } from './context';
import { resolveProject } from './projects';

/** What a file asks for, as the plugins would save it. Throws an `InvalidFile` with all of its problems. */
export async function resolveFile(
  context: Context,
  file: LeadlineFile,
  saved: SavedConnection[],
): Promise<Setup<WantedConnection>> {
  const checkUnique = context.problems.duplicateCheck();
  const sources = context.plugins.filter(isSource);
  const connections: WantedConnection[] = [];
  const ofUnknownPlugins: Connection[] = [];
  for (const [written, path] of itemsOf(file.connections, ['connections'])) {
    const { name } = written;
    const plugin = findPlugin(context, [...path, 'plugin'], written.plugin, sources, 'source plugin');
    if (plugin) {
      checkUnique(path, `${plugin.plugin} connection "${name}"`);
      connections.push(
        await resolveConnection(context, path, plugin, written, connectionOf(saved, plugin.plugin, name)),
      );
    } else ofUnknownPlugins.push({ plugin: written.plugin, name, fields: {}, rules: [], scopes: [] });
  }
  const projects: ProjectSetup[] = [];
  for (const [written, path] of itemsOf(file.projects, ['projects'])) {
    checkUnique(path, `project "${written.name}"`);
    projects.push(await resolveProject(context, path, [...connections, ...ofUnknownPlugins], written));
  }
  context.problems.throwIfAny();
  return { connections, projects };
}
