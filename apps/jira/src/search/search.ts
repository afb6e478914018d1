import { isToolError, ToolError, toolKey, type Page, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Edition } from '../api';
import { SEARCH_APIS, type SearchApi, type SearchRequest } from './editions';
const QUOTED_OR_ESCAPED = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\\./gs;

/**
 * A user's query without its `ORDER BY`. Undefined if that is empty, or if its parentheses or quotes are unbalanced.
 */
export function conditionOf(jql: string): string | undefined {
  const masked = jql.replace(QUOTED_OR_ESCAPED, (text) => '_'.repeat(text.length));
  const end = /\border\s+by\b/i.exec(masked)?.index;
  // Trimmed while masked, so that a backslash keeps the space that it escapes.
  const condition = masked.slice(0, end).trimEnd();
  let depth = 0;
  for (const character of condition) {
    if (character === '(') depth++;
    if (character === ')') depth--;
    if (depth < 0 || `"'\\`.includes(character)) return undefined;
  }
  return (depth === 0 && jql.slice(0, condition.length).trimStart()) || undefined;
}

/** Jira reads a date in the account's time zone and to the minute, but a bare number as milliseconds since 1970. */
export function updatedSince(jql: string, moment: Date | null): string {
  return moment ? `${jql} AND updated >= ${Math.max(0, moment.getTime())}` : jql;
}

const IDS_PER_QUERY = 100;
// Edits do not change this order, so pages stay stable during pagination.
const ORDER = 'ORDER BY created ASC, key ASC';

/** Digits only, because ids are put into queries and paths. */
export const issueId = toolKey.pipe(z.string().regex(/^\d+$/));
const listedId = z.object({ id: issueId }).transform(({ id }) => id);

/** For `catch`: adds to the error which query Jira refused. */
export function explainingRefusal(query: string): (error: unknown) => never {
  return (error) => {
    throw isToolError(error, 'refused') ? new ToolError('refused', `Jira refused ${query}. ${error.message}`) : error;
  };
}

/** Issue search, the same on both editions. */
export class Search {
  private readonly edition: SearchApi;

  constructor(
    private readonly api: ToolClient,
    edition: Edition,
  ) {
    this.edition = SEARCH_APIS[edition];
  }

  get idsPerPage(): number {
    return this.edition.pageSize;
  }

  /** On Cloud it is approximate. */
  count(jql: string): Promise<number> {
    return this.edition.count(this.api, jql);
  }

  validate(jql: string): Promise<void> {
    return this.edition.validate(this.api, jql);
  }

  async *pages<Item>(item: z.ZodType<Item>, request: SearchRequest, from?: string): AsyncGenerator<Page<Item>> {
    const ordered = { ...request, jql: `${request.jql} ${ORDER}` };
    const visited = new Set<string>();
    let position = from;
    do {
      const page = await this.edition.page(this.api, ordered, position);
      position = page.next;
      if (position !== undefined) {
        if (visited.has(position)) throw new ToolError('answer', "Jira's search returned the same page twice");
        visited.add(position);
      }
      yield { ...page, items: this.api.wellFormed(item, page.items, 'search') };
    } while (position !== undefined);
  }

  ids(jql: string): AsyncGenerator<Page<string>> {
    return this.pages(listedId, { jql, fields: ['id'] });
  }

  /** The subset of `ids` that a search finds, optionally restricted by `jql`. */
  async findIds(ids: string[], jql?: string): Promise<Set<string>> {
    const found = new Set<string>();
    for await (const { items } of this.byIds(listedId, { jql, fields: ['id'] }, ids))
      items.forEach((id) => found.add(id));
    return found;
  }

  /** Fetches issues by id. Ids that the search does not find are left out. */
  async *byIds<Item>(
    item: z.ZodType<Item>,
    request: Pick<SearchRequest, 'fields' | 'expand'> & { jql?: string },
    ids: string[],
  ): AsyncGenerator<Page<Item>> {
    for (let start = 0; start < ids.length; start += IDS_PER_QUERY) {
      const some = `id in (${ids.slice(start, start + IDS_PER_QUERY).join(',')})`;
      const jql = request.jql ? `${request.jql} AND ${some}` : some;
      yield* this.pages(item, { ...request, jql, isLenient: true });
    }
  }
}
