import {
  gatewayService,
  onlyReceives,
  type CheckedDrafts,
  type HttpClient,
  type JsonObject,
} from '@leadline/contracts';
import { stringify } from 'yaml';
import { project as projectFormat } from './file/format';
import { fieldsOf, inForm, isSource, type SourcePlugin } from './forms';
import { readSavedSetup } from './saved-setup';
import {
  connectionOf,
  findScopes,
  jsonEquals,
  pickFields,
  type Connection,
  type ProjectSetup,
  type ProjectSource,
} from './setup';

/** All that an install holds, as a file that needs no tool. `variables` are those that stand for its secrets. */
export async function exportFile(client: HttpClient): Promise<{ text: string; variables: string[] }> {
  const plugins = (await client.call(gatewayService, 'listPlugins', {})).filter(isSource);
  const saved = await readSavedSetup(client, plugins);
  const variables: string[] = [];
  const connections: JsonObject[] = [];
  for (const plugin of plugins) {
    for (const connection of saved.connections.filter((held) => held.plugin === plugin.plugin)) {
      const { secrets = [] } = onlyReceives(plugin)
        ? {}
        : await client.send<CheckedDrafts>('POST', `/plugins/${plugin.plugin}/check`, { connectionId: connection.id });
      const fields = { ...connection.fields };
      for (const field of secrets) {
        const variable = variableFor(connection, field, variables);
        variables.push(variable);
        fields[field] = `\${${variable}}`;
      }
      connections.push(writtenConnection(plugin, { ...connection, fields }));
    }
  }
  const projects = saved.projects.map((project) => writtenProject(project, saved.connections));
  // Quoted for YAML 1.1 too, whose readers take `no` for false.
  const text = stringify(
    { connections, projects },
    { compat: 'yaml-1.1', aliasDuplicateObjects: false, lineWidth: 0, singleQuote: true },
  );
  return { text, variables };
}

function variableFor({ plugin, name }: Connection, field: string, taken: string[]): string {
  const words = `${plugin} ${name} ${field.replace(/[A-Z]/g, ' $&')}`.toUpperCase().match(/[A-Z\d]+/g);
  const stem = [...new Set(words)].join('_');
  let variable = stem;
  for (let count = 2; taken.includes(variable); count++) variable = `${stem}_${count}`;
  return variable;
}

/** An item without the fields that have their default value, and as a bare name if nothing else is left. */
function compact(item: JsonObject, defaults: JsonObject = {}): unknown {
  const given = pickFields(item, (field, value) => !jsonEquals(value, defaults[field]));
  const values = Object.values(given);
  return values.length === 1 ? values[0] : given;
}

function writtenConnection(plugin: SourcePlugin, { name, fields, rules, scopes }: Connection): JsonObject {
  const forms = fieldsOf(plugin, 'scopeConfig');
  const lists = {
    rules: rules.map((item) => ({
      name: item.name,
      ...pickFields(item.fields, (field, value) => !jsonEquals(value, forms[field]?.default)),
    })),
    scopes: scopes.map((scope) => ({ ...scope.fields, rules: scope.rules })),
  };
  return {
    name,
    plugin: plugin.plugin,
    ...inForm(plugin, 'connection', fields),
    ...pickFields(lists, (_field, list) => !jsonEquals(list, [])),
  };
}

function writtenProject(
  { name, description, metrics, schedule, sources }: ProjectSetup,
  connections: Connection[],
): JsonObject {
  const defaults: JsonObject = projectFormat.parse({ name });
  return {
    name,
    ...pickFields({ description, ...schedule }, (field, value) => value !== defaults[field]),
    metrics: metrics.map(({ pluginName: plugin, pluginOption: options, enable }) =>
      compact({ plugin, options, enable }, { options: {}, enable: true }),
    ),
    sources: sources.map((source) => writtenSource(source, connections)),
  };
}

function writtenSource({ plugin, connection, scopes }: ProjectSource, connections: Connection[]): unknown {
  const declared = connectionOf(connections, plugin, connection)?.scopes ?? [];
  const names = new Map(declared.map(({ scopeId, name }) => [scopeId, name]));
  const written = scopes.map(({ scopeId, ...selection }) => {
    const name = names.get(scopeId) ?? scopeId;
    const meant = findScopes(declared, name).map((scope) => scope.scopeId);
    return compact({ name: jsonEquals(meant, [scopeId]) ? name : scopeId, ...selection });
  });
  return compact({
    connection,
    plugin: connections.filter(({ name }) => name === connection).length > 1 ? plugin : undefined,
    scopes: written.length + declared.length > 0 ? written : undefined,
  });
}
