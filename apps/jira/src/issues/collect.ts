import {
  asIssues,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import type { z } from 'zod';
import { board, readBoard } from '../board/collect';
import type { Jira } from '../forms';
import { updatedSince } from '../search/jql';
import { Search } from '../search/search';
import { Changelogs } from './changelogs';
import { convertIssue, isIncident } from './convert';
import { incidentIds, rematched } from './incident-jql';
import { checkingCredentials, MissingIssues } from './missing';
import { hasInvertedOutage, issueWith, readOutageFields } from './outage-fields';
import { ISSUE_FIELDS, type FoundIssue, type JiraIssue } from './schema';

type Context = Collecting<Jira, JiraIssue, UpdateCursor>;
type Batches<Result = void> = AsyncGenerator<Batch<JiraIssue, UpdateCursor>, Result>;

const EVER = new Date(0);
/** A walk that goes on beyond so many issues is worth a request for its total. */
const LONG_WALK = 1000;

interface ScopeSearch {
  search: Search;
  /** Finds all that should be stored. */
  jql: string;
  /** What the board's saved filter says. A project has none. */
  filterJql?: string;
  fields: string[];
  schema: z.ZodType<FoundIssue>;
  complete: (found: FoundIssue[]) => Promise<JiraIssue[]>;
}

async function* collect(context: Context): Batches {
  const { api, scope, horizon, stored, storedBy, warn } = context;
  const { rules } = scope;
  const current = (await storedBy(board).find({}))[0] ?? (await readBoard(context));
  if (!current) return;
  const { edition, site, filterId, filterJql, translatedTypes = [] } = current;
  const search = new Search(api, edition);
  // A board's own list of issues would leave out epics, and statuses that have no column.
  const jql = updatedSince(filterId ? `filter = ${filterId}` : `project = "${scope.scopeId}"`, horizon);

  const outageFields = await readOutageFields(api, rules);
  const incidents = await incidentIds(search, jql, rules.incidentJql);
  const changelogs = new Changelogs(context, search, edition);
  const untranslated = new Map<string | null, string>(translatedTypes);
  const complete: ScopeSearch['complete'] = async (found) => {
    const issues = await changelogs.complete(
      found.map((issue) => ({
        ...issue,
        site,
        untranslatedType: untranslated.get(issue.type) ?? issue.untranslatedType,
        matchesIncidentJql: incidents.has(issue.id),
      })),
    );
    const inverted = issues.filter((issue) => isIncident(issue, rules) && hasInvertedOutage(issue, rules));
    const keys = inverted.map(({ key }) => key).join(', ');
    if (keys) warn(`These outages end before they start, so Jira's own times were used: ${keys}.`);
    return issues;
  };
  const fields = [...ISSUE_FIELDS, ...outageFields.start, ...outageFields.end];
  const scopeSearch = { search, jql, filterJql, fields, schema: issueWith(outageFields), complete };

  const hadNone = (await stored.count()) === 0;
  // The mappings say which issues are incidents, and so whose changelogs are read.
  const basis = JSON.stringify([edition, site, filterId, filterJql, outageFields, rules.typeMappings, translatedTypes]);
  const isFull = yield* updates(context, scopeSearch, basis);
  yield { items: await changelogs.retry() };
  // A first sync has nothing to compare with. If it found no issue, it goes on to have the board's filter validated.
  const hasJustStoredAll = isFull && hadNone && (await stored.count()) > 0;
  if (!hasJustStoredAll && (isFull || (await mayDiffer(context, scopeSearch)))) {
    const listed = yield* fetchJoined(context, scopeSearch);
    yield* settleMissing(context, scopeSearch, listed, isFull);
  }
  yield { items: await complete(await rematched(context, search, incidents)) };
}

/** Fetches what was edited since the last sync, or all. Returns whether it was all. */
async function* updates(
  context: Context,
  { search, jql, fields, schema, complete }: ScopeSearch,
  basis: string,
): Batches<boolean> {
  let wasFull = false;
  yield* walkUpdates(context, { findsDeletions: false, basis }, async function* ({ since, from, isFull }) {
    wasFull = isFull;
    const request = { jql: isFull ? jql : updatedSince(jql, since), fields };
    let [fetched, size]: [number, number?] = [0];
    for await (const { items, next, total } of checkingCredentials(context.api, search.pages(schema, request, from))) {
      fetched += items.length;
      size = total ?? size ?? (next && fetched >= LONG_WALK ? await search.count(request.jql) : undefined);
      yield { items: await complete(items), next, total: size };
    }
  });
  return wasFull;
}

/** Where one page lists every id, that is as cheap as asking for the count, and exact. */
async function mayDiffer({ stored }: Context, { search, jql }: ScopeSearch): Promise<boolean> {
  let expected = await stored.count();
  for await (const unlisted of stored.notBefore('unlistedSince', EVER)) expected -= unlisted.length;
  return expected <= search.idsPerPage || expected !== (await search.count(jql));
}

/** Fetches the issues that joined the scope, or came back to it, without an edit. Returns the ids of all that it has. */
async function* fetchJoined(
  { api, stored, skipped }: Context,
  { search, jql, fields, schema, complete }: ScopeSearch,
): Batches<Set<string>> {
  const listed = new Set<string>();
  const alreadyTried = await skipped.all();
  for await (const { items: ids } of checkingCredentials(api, search.ids(jql))) {
    ids.forEach((id) => listed.add(id));
    const known = await stored.get(ids);
    const joined = ids.filter((id) => (!known.has(id) || known.get(id)?.unlistedSince) && !alreadyTried.has(id));
    for await (const { items } of search.byIds(schema, { fields }, joined)) yield { items: await complete(items) };
  }
  return listed;
}

/** Only a full sync asks again for the issues that were unlisted before. */
async function* settleMissing(
  context: Context,
  { search, jql, filterJql }: ScopeSearch,
  listed: Set<string>,
  isFull: boolean,
): Batches {
  const missing = new MissingIssues(context, search, { jql, filterJql });
  if (listed.size === 0) await missing.requireValidFilter();
  const [former] = listed.size === 0 ? await context.stored.find({}, 1) : [];
  for await (const issues of context.stored.notBefore('created', EVER)) {
    const absent = issues.filter(({ id, unlistedSince }) => !listed.has(id) && (isFull || !unlistedSince));
    if (absent.length > 0) yield await missing.settle(absent);
  }
  // Last, so that the issues are marked, and are fetched again with any edits once the account sees them.
  if (former) await missing.requireAccessTo(former);
}

export const issues: Collection<Jira, JiraIssue, UpdateCursor> = {
  name: 'Issues',
  entities: ['TICKET'],
  version: 2,
  keyOf: ({ id }) => id,
  collect,
  into: asIssues('JiraIssue', convertIssue),
  caveat: (_issue, { rules }) =>
    rules.incidentJql && 'Only Jira can evaluate incidentJql, so its matches here are those of the last sync.',
};
