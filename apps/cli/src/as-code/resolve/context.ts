import { Failure, type Environment, type HttpClient, type JsonObject, type PluginInfo } from '@leadline/contracts';
import { coerce } from '../file/coerce';
import type { Path, Problems } from '../file/problems';
import { fieldsOf, type FormName, type SourcePlugin } from '../forms';
import { findByName, pickFields } from '../setup';

/** What validating a file needs. Validation only reads. */
export interface Context {
  client: HttpClient;
  plugins: PluginInfo[];
  environment: Environment;
  problems: Problems;
}

/** `kind` describes `plugins` in the error message. */
export function findPlugin<Plugin extends PluginInfo>(
  { problems }: Context,
  path: Path,
  name: string,
  plugins: Plugin[],
  kind: string,
): Plugin | undefined {
  const [found] = findByName(plugins, name, ({ plugin }) => [plugin]);
  if (!found)
    problems.add(path, `"${name}" is no ${kind}. There are: ${plugins.map(({ plugin }) => plugin).join(', ')}`);
  return found;
}

/** The fields that a plugin's form knows, with their types. As in the API, a blank one is not given. */
export function knownFields(
  { problems }: Context,
  path: Path,
  plugin: SourcePlugin,
  formName: FormName,
  written: JsonObject,
): JsonObject {
  const properties = fieldsOf(plugin, formName);
  const known = Object.keys(properties);
  for (const field of Object.keys(written).filter((field) => !known.includes(field))) {
    problems.add([...path, field], `is not a known field. Here, ${plugin.plugin} takes ${known.join(', ') || 'none'}`);
  }
  const given = pickFields(written, (field, value) => known.includes(field) && value !== null && value !== '');
  return coerce(given, { type: 'object', properties }) as JsonObject;
}

/** Has the plugin validate `body` without saving it. Returns undefined if it is invalid. */
export async function validateWithPlugin<Answer>(
  { client, problems }: Context,
  path: Path,
  { plugin }: PluginInfo,
  body: JsonObject,
  formName?: FormName,
): Promise<Answer | undefined> {
  try {
    return await client.send<Answer>('POST', `/plugins/${plugin}/check`, body);
  } catch (error) {
    if (!(error instanceof Failure) || error.kind !== 'invalid') throw error;
    if (error.fields.length === 0) problems.add(path, error.message);
    problems.addApiErrors(path, error.fields, formName);
    return undefined;
  }
}
