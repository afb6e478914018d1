import { messageOf, pathOf, type CheckedDrafts, type HttpClient, type JsonObject } from '@leadline/contracts';
import type { WrittenScope } from '../file/format';
import { itemsOf, type Path } from '../file/problems';
import { scopeOf, type SourcePlugin } from '../forms';
import { findByName, jsonEquals, type Rules, type Scope } from '../setup';
import { knownFields, validateWithPlugin, type Context } from './context';

const MAX_SUGGESTIONS = 5;

interface Known {
  plugin: SourcePlugin;
  rules: Rules[];
  saved: Scope[];
  /** Absent when the connection is wrong. */
  search: ScopeSearch | undefined;
}

export async function resolveScopes(
  context: Context,
  listPath: Path,
  known: Known,
  list: (WrittenScope | undefined)[],
): Promise<Scope[]> {
  const checkUnique = context.problems.duplicateCheck();
  const scopes: Scope[] = [];
  for (const [{ rules: rulesName, ...written }, path] of itemsOf(list, listPath)) {
    const rules = rulesName && findByName(known.rules, rulesName, ({ name }) => [name])[0]?.name;
    if (rulesName && !rules)
      context.problems.add([...path, 'rules'], `this connection has no rules named "${rulesName}"`);
    const scope = await resolveScope(context, path, known, written);
    if (!scope) continue;
    checkUnique(path, `"${scope.scopeId}"`);
    scopes.push({ ...scope, rules });
  }
  return scopes;
}

/** An invalid scope is still returned, so that the projects that use it report no further errors. */
async function resolveScope(
  context: Context,
  path: Path,
  known: Known,
  written: JsonObject,
): Promise<Scope | undefined> {
  const { plugin, saved } = known;
  const { idField = '', otherIdField = idField, nameField = '' } = plugin.source.scopes ?? {};
  const checked = async (draft: JsonObject): Promise<Scope> => {
    const unchanged = saved.find(({ fields }) => jsonEquals(fields, draft));
    if (unchanged) return unchanged;
    const answer = await validateWithPlugin<CheckedDrafts>(context, path, plugin, { scope: draft }, 'scope');
    return scopeOf(plugin, answer?.scope ?? draft);
  };
  if (idField in written || otherIdField in written)
    return checked(knownFields(context, path, plugin, 'scope', written));

  const { [nameField in written ? nameField : 'name']: name, ...others } = written;
  const overrides = knownFields(context, path, plugin, 'scope', others);
  if (typeof name !== 'string') {
    context.problems.add(path, `needs a name or its ${idField}`);
    return undefined;
  }
  const found = await lookUp(context, path, known, name);
  return found ? checked({ ...found.fields, ...overrides }) : { scopeId: name, name, fields: {} };
}

async function lookUp({ problems }: Context, path: Path, known: Known, name: string): Promise<Scope | undefined> {
  const { plugin, saved, search } = known;
  const idField = plugin.source.scopes?.idField ?? 'id';
  const only = (all: Scope[]): Scope | undefined => {
    // Jira's projects often have the name of a board, which a file has always meant by it.
    const ofFirstKind = all.filter(({ fields }) => idField in fields);
    const matches = ofFirstKind.length > 0 ? ofFirstKind : all;
    if (matches.length === 1) return matches[0];
    const field = ofFirstKind.length > 0 ? idField : plugin.source.scopes?.otherIdField;
    problems.add(
      path,
      `several are named "${name}": give ${field}, as ${matches.map(({ scopeId }) => scopeId).join(' or ')}`,
    );
    return undefined;
  };
  const savedMatches = findByName(saved, name, (scope) => [scope.name]);
  if (savedMatches.length > 0) return only(savedMatches);
  if (!plugin.source.abilities?.includes('browse')) {
    problems.add(path, `${plugin.title} cannot look up "${name}": give its ${idField}`);
    return undefined;
  }
  if (!search || search.hasFailed) return undefined;
  try {
    const { matches, offered } = await search.find(name);
    if (matches.length > 0) return only(matches);
    const alike = offered.slice(0, MAX_SUGGESTIONS).map((scope) => `"${scope.name}"`);
    problems.add(
      path,
      `${plugin.title} shows nothing named "${name}"${alike.length > 0 ? `. It has ${alike.join(', ')}` : ''}`,
    );
  } catch (error) {
    problems.add(path, `"${name}" could not be looked up, which giving its ${idField} avoids. ${messageOf(error)}`, {
      ofTool: true,
    });
  }
  return undefined;
}

const MAX_PAGES = 20;

interface Page {
  children: { type: 'group' | 'scope'; data: JsonObject }[];
  nextPageToken: string;
}

/** Asks a tool for scopes by name, with the connection as the file has it, saved or not. */
export class ScopeSearch {
  /** After one failure the tool is not asked again. */
  hasFailed = false;

  constructor(
    private readonly client: HttpClient,
    private readonly plugin: SourcePlugin,
    private readonly connection: JsonObject,
  ) {}

  /** The scopes that have this name, and all that the tool offered for it. */
  async find(name: string): Promise<{ matches: Scope[]; offered: Scope[] }> {
    const offered = new Map<string, Scope>();
    let pageToken: string | undefined;
    for (let pages = 0; pages < MAX_PAGES && pageToken !== ''; pages++) {
      const page = await this.read(name, pageToken);
      const scopes = page.children.filter(({ type }) => type === 'scope').map(({ data }) => scopeOf(this.plugin, data));
      for (const scope of scopes) offered.set(scope.scopeId, scope);
      if (scopes.some((scope) => scope.name === name)) break;
      pageToken = page.nextPageToken;
    }
    return {
      matches: findByName([...offered.values()], name, (scope) => [scope.name]),
      offered: [...offered.values()],
    };
  }

  private read(search: string, pageToken: string | undefined): Promise<Page> {
    const path = pathOf(`/plugins/${this.plugin.plugin}/search-remote-scopes`, { search, pageToken });
    return this.client.send<Page>('POST', path, this.connection).catch((error: unknown) => {
      this.hasFailed = true;
      throw error;
    });
  }
}
