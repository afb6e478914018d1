import {
  entities,
  LIMITS,
  onlyReceives,
  WHOLE_CONNECTION,
  type Entity,
  type JsonObject,
  type MetricSetting,
} from '@leadline/contracts';
import { coerce } from '../file/coerce';
import type { WrittenProject, WrittenSource } from '../file/format';
import { itemsOf, type Path } from '../file/problems';
import { isSource, type SourcePlugin } from '../forms';
import {
  findByName,
  findScopes,
  usedScope,
  type Connection,
  type ProjectSetup,
  type ProjectSource,
  type Scope,
} from '../setup';
import { findPlugin, validateWithPlugin, type Context } from './context';

export async function resolveProject(
  context: Context,
  path: Path,
  declared: Connection[],
  { name, description, metrics: writtenMetrics, sources: writtenSources, ...schedule }: WrittenProject,
): Promise<ProjectSetup> {
  const checkUnique = context.problems.duplicateCheck();
  const sources = itemsOf(writtenSources, [...path, 'sources']).flatMap(([written, sourcePath]) => {
    const source = resolveSource(context, sourcePath, declared, written);
    if (source) checkUnique(sourcePath, `${source.plugin} connection "${source.connection}"`);
    return source ?? [];
  });
  if (sources.flatMap(({ scopes }) => scopes).length > LIMITS.scopesPerProject) {
    context.problems.add([...path, 'sources'], `has more than the limit of ${LIMITS.scopesPerProject} scopes`);
  }
  const metrics = await resolveMetrics(context, [...path, 'metrics'], writtenMetrics);
  return { name, description, metrics, schedule, sources };
}

async function resolveMetrics(
  context: Context,
  listPath: Path,
  list: WrittenProject['metrics'],
): Promise<MetricSetting[]> {
  const offered = context.plugins.filter(({ metric }) => metric?.isProjectMetric);
  if (!list) return offered.map(({ plugin }) => ({ pluginName: plugin, pluginOption: {}, enable: true }));
  const checkUnique = context.problems.duplicateCheck();
  const metrics: MetricSetting[] = [];
  for (const [{ plugin: name, options, enable }, path] of itemsOf(list, listPath)) {
    const plugin = findPlugin(context, [...path, 'plugin'], name, offered, 'project metric');
    if (!plugin) continue;
    checkUnique(path, plugin.plugin);
    const pluginOption = coerce(options, plugin.metric?.settings) as JsonObject;
    await validateWithPlugin(context, [...path, 'options'], plugin, pluginOption);
    metrics.push({ pluginName: plugin.plugin, pluginOption, enable });
  }
  return metrics;
}

const WHOLE: Scope = { scopeId: WHOLE_CONNECTION, name: WHOLE_CONNECTION, fields: {} };

/** A project refers only to what the file declares, so that the file works on an empty install too. */
function resolveSource(
  context: Context,
  path: Path,
  declared: Connection[],
  written: WrittenSource,
): ProjectSource | undefined {
  const ofPlugin = written.plugin ? findByName(declared, written.plugin, ({ plugin }) => [plugin]) : declared;
  const matches = findByName(ofPlugin, written.connection, ({ name }) => [name]);
  const [connection] = matches;
  if (!connection || matches.some(({ plugin, name }) => plugin !== connection.plugin || name !== connection.name)) {
    const message = connection
      ? `several connections are named "${written.connection}": give its plugin and its exact name`
      : `the file declares no connection named "${written.connection}"`;
    context.problems.add([...path, 'connection'], message);
    return undefined;
  }
  const plugin = context.plugins.filter(isSource).find(({ plugin }) => plugin === connection.plugin);
  if (!plugin) return undefined;
  return {
    plugin: plugin.plugin,
    connection: connection.name,
    scopes: scopesOf(context, path, plugin, connection, written),
  };
}

function scopesOf(
  { problems }: Context,
  sourcePath: Path,
  plugin: SourcePlugin,
  connection: Connection,
  written: WrittenSource,
): ProjectSource['scopes'] {
  const checkEntities = (path: Path, scope: Scope, chosen: Entity[] = []): void => {
    const configured = connection.rules.find(({ name }) => name === scope.rules)?.fields.entities ?? [];
    const wanted = chosen.length > 0 ? chosen : entities.parse(configured);
    const offered = plugin.source.entities;
    if (wanted.length === 0 || wanted.some((entity) => offered.includes(entity))) return;
    problems.add(
      [...path, 'entities'],
      `${plugin.plugin} has none of ${wanted.join(', ')}, only ${offered.join(', ')}`,
    );
  };
  if (!written.scopes) {
    for (const scope of connection.scopes) checkEntities(sourcePath, scope);
    return connection.scopes.map(({ scopeId }) => ({ scopeId }));
  }
  const checkUnique = problems.duplicateCheck();
  return itemsOf(written.scopes, [...sourcePath, 'scopes']).flatMap(([{ name, ...selection }, path]) => {
    const matches = findScopes(onlyReceives(plugin) ? [WHOLE] : connection.scopes, name);
    const ids = [...new Set(matches.map(({ scopeId }) => scopeId))];
    const [scope] = matches;
    if (!scope || ids.length > 1) {
      const unknown = onlyReceives(plugin)
        ? `the only scope of a ${plugin.plugin} connection is "${WHOLE_CONNECTION}"`
        : `connection "${connection.name}" declares no scope named "${name}"`;
      problems.add(path, scope ? `several are named "${name}": write the id, ${ids.join(' or ')}` : unknown);
      return [];
    }
    checkUnique(path, `"${scope.scopeId}"`);
    checkEntities(path, scope, selection.entities);
    return usedScope({ scopeId: scope.scopeId, ...selection });
  });
}
