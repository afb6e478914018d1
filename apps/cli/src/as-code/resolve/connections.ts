import { Failure, onlyReceives, type CheckedDrafts, type JsonObject } from '@leadline/contracts';
import { coerce } from '../file/coerce';
import type { WrittenConnection } from '../file/format';
import { itemsOf, type Path } from '../file/problems';
import { fieldsOf, inForm, type SourcePlugin } from '../forms';
import { jsonEquals, type Rules, type SavedConnection, type WantedConnection } from '../setup';
import { knownFields, validateWithPlugin, type Context } from './context';
import { resolveScopes, ScopeSearch } from './scopes';

type Comparison = Pick<WantedConnection, 'differs' | 'secrets'>;

export async function resolveConnection(
  context: Context,
  path: Path,
  plugin: SourcePlugin,
  { name, plugin: _plugin, rules: writtenRules, scopes: writtenScopes, ...written }: WrittenConnection,
  saved: SavedConnection | undefined,
): Promise<WantedConnection> {
  const { problems, client } = context;
  const problemsBefore = problems.count;
  const fields = knownFields(context, path, plugin, 'connection', written);
  const values = withEnvironment(context, path, plugin, fields);
  const connection = { plugin: plugin.plugin, name, fields, values };

  if (onlyReceives(plugin)) {
    if (writtenRules.length > 0) problems.add([...path, 'rules'], `a ${plugin.plugin} connection has no rules`);
    if (writtenScopes.length > 0) problems.add([...path, 'scopes'], `a ${plugin.plugin} connection has no scopes`);
    return { ...connection, ...compareShown(values, saved), rules: [], scopes: [] };
  }
  const { differs, secrets } = await compare(context, path, plugin, { name, ...values }, saved);
  const search = problems.count === problemsBefore ? new ScopeSearch(client, plugin, values) : undefined;
  const rules = await resolveRules(context, [...path, 'rules'], plugin, writtenRules);
  const known = { plugin, rules, saved: saved?.scopes ?? [], search };
  const scopes = await resolveScopes(context, [...path, 'scopes'], known, writtenScopes);
  return { ...connection, differs, secrets, rules, scopes };
}

function compareShown(values: JsonObject, saved: SavedConnection | undefined): Comparison {
  const fields = Object.keys({ ...saved?.fields, ...values });
  return { differs: fields.filter((field) => !jsonEquals(saved?.fields[field], values[field])), secrets: [] };
}

/** Secrets cannot be read back, so the plugin compares. If the encryption key is lost, they all count as changed. */
async function compare(
  context: Context,
  path: Path,
  plugin: SourcePlugin,
  connection: JsonObject,
  saved: SavedConnection | undefined,
): Promise<Comparison> {
  try {
    const body = { connection, connectionId: saved?.id };
    return (
      (await validateWithPlugin<CheckedDrafts>(context, path, plugin, body, 'connection')) ?? {
        differs: [],
        secrets: [],
      }
    );
  } catch (error) {
    if (!(error instanceof Failure) || error.kind !== 'conflict') throw error;
    return compareShown(inForm(plugin, 'connection', connection), saved);
  }
}

async function resolveRules(
  context: Context,
  listPath: Path,
  plugin: SourcePlugin,
  list: WrittenConnection['rules'],
): Promise<Rules[]> {
  const checkUnique = context.problems.duplicateCheck();
  const resolved: Rules[] = [];
  for (const [{ name, ...written }, path] of itemsOf(list, listPath)) {
    checkUnique(path, `"${name}"`);
    const scopeConfig = { name, ...knownFields(context, path, plugin, 'scopeConfig', written) };
    const checked = await validateWithPlugin<CheckedDrafts>(context, path, plugin, { scopeConfig }, 'scopeConfig');
    resolved.push({ name, fields: inForm(plugin, 'scopeConfig', checked?.scopeConfig ?? {}) });
  }
  return resolved;
}

const REFERENCE = /^\$\{([A-Za-z_]\w*)}$/;
const URL_WITH_CREDENTIALS = /^\w+:\/\/[^/]*@/;

/** Replaces an invalid value, so that the plugin does not also report it as missing. */
const PLACEHOLDER = 'refused';

/** A connection's fields, with each `${VARIABLE}` replaced. No error message quotes a value. */
function withEnvironment(
  { environment, problems }: Context,
  path: Path,
  plugin: SourcePlugin,
  fields: JsonObject,
): JsonObject {
  const forms = fieldsOf(plugin, 'connection');

  function valueOf(field: string, written: unknown): unknown {
    const refuse = (message: string): string => {
      problems.add([...path, field], message);
      return PLACEHOLDER;
    };
    const text = typeof written === 'string' ? written : '';
    const variable = REFERENCE.exec(text)?.[1];
    if (variable) {
      const value = environment[variable]?.trim();
      return value
        ? coerce(value, forms[field])
        : refuse(`needs the environment variable ${variable}, which is not set`);
    }
    if (forms[field]?.writeOnly || URL_WITH_CREDENTIALS.test(text)) {
      return refuse('holds a secret, which must not stand in the file: write ${VARIABLE}, and set that variable');
    }
    return text.includes('${') ? refuse('must be one ${VARIABLE} as a whole, or hold none') : written;
  }

  return Object.fromEntries(Object.entries(fields).map(([field, written]) => [field, valueOf(field, written)]));
}
