import {
  asIssues,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import type { z } from 'zod';
import { board, readBoard } from '../board';
import type { Jira, Rules } from '../forms';
import { Search, updatedSince } from '../search/search';
import { Changelogs, needsChangelog } from './changelogs';
import { convertIssue, isIncident } from './convert';
import { changedMatches, hasInvertedOutage, incidentIds, issueWith, readOutageFields } from './incident-rules';
import { checkingCredentials, MissingIssues } from './missing';
import { ISSUE_FIELDS, type FoundIssue, type JiraIssue } from './schema';

interface Cursor extends UpdateCursor {
  /** The `queriedRules` of the last sync that finished. */
  rules?: string;
}

type Context = Collecting<Jira, JiraIssue, Cursor>;
type Batches<Result = void> = AsyncGenerator<Batch<JiraIssue, UpdateCursor>, Result>;

const EPOCH = new Date(0);
/** After this many issues, an extra request fetches the total to show progress. */
const COUNT_AFTER_ISSUES = 1000;

interface ScopeSearch {
  search: Search;
  /** The query for all issues of the scope. */
  jql: string;
  /** The query of the board's saved filter. Absent for a project. */
  filterJql?: string;
  fields: string[];
  schema: z.ZodType<FoundIssue>;
  complete: (found: FoundIssue[]) => Promise<JiraIssue[]>;
}

/** The rules that only Jira can evaluate. */
function queriedRules({ incidentJql, incidentStartField, incidentEndField }: Partial<Rules>): string {
  return JSON.stringify([incidentJql, incidentStartField, incidentEndField]);
}

async function* collect(context: Context): AsyncGenerator<Batch<JiraIssue, Cursor>> {
  let { cursor } = context;
  for await (const batch of fetchIssues(context)) {
    cursor = batch.cursor ?? cursor;
    yield batch;
  }
  if (cursor) yield { cursor: { ...cursor, rules: queriedRules(context.scope.rules) } };
}

async function needsCollecting({
  scope: { rules },
  cursor,
  storedBy,
}: Pick<Context, 'scope' | 'cursor' | 'storedBy'>): Promise<boolean> {
  if ((cursor?.rules ?? queriedRules({})) !== queriedRules(rules)) return true;
  const [current] = await storedBy(board).find({});
  if (!current || cursor?.basis?.includes(JSON.stringify(rules.typeMappings))) return false;
  for await (const stored of storedBy(issues).notBefore('created', EPOCH)) {
    const incidents = stored.filter((issue) => isIncident(issue, rules) && issue.formerStatus === undefined);
    if (incidents.some((issue) => needsChangelog(issue, current.edition, rules))) return true;
  }
  return false;
}

async function* fetchIssues(context: Context): Batches {
  const { api, scope, horizon, stored, storedBy, warn } = context;
  const { rules } = scope;
  const current = (await storedBy(board).find({}))[0] ?? (await readBoard(context));
  if (!current) return;
  const { edition, site, filterId, filterJql, translatedTypes = [] } = current;
  const search = new Search(api, edition);
  // The board's issue endpoint is not used, because it omits epics and statuses without a column.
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

  const wasEmpty = (await stored.count()) === 0;
  // The mappings say which issues are incidents, and so whose changelogs are read.
  const basis = JSON.stringify([edition, site, filterId, filterJql, outageFields, rules.typeMappings, translatedTypes]);
  const isFull = yield* fetchUpdated(context, scopeSearch, basis);
  yield { items: await changelogs.retry() };
  // A first sync cannot have missing issues. If it found none at all, the check still runs, to validate the filter.
  const hasJustStoredAll = isFull && wasEmpty && (await stored.count()) > 0;
  if (!hasJustStoredAll && (isFull || (await mayDiffer(context, scopeSearch)))) {
    const listed = yield* fetchAdded(context, scopeSearch);
    yield* resolveMissing(context, scopeSearch, listed, isFull);
  }
  yield { items: await complete(await changedMatches(context, search, incidents)) };
}

/** Fetches the issues edited since the last sync, or all of them. Returns whether it was a full sync. */
async function* fetchUpdated(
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
      size = total ?? size ?? (next && fetched >= COUNT_AFTER_ISSUES ? await search.count(request.jql) : undefined);
      yield { items: await complete(items), next, total: size };
    }
  });
  return wasFull;
}

/** Whether to compare ids with Jira. If they fit on one page, that is as cheap as a count, and exact. */
async function mayDiffer({ stored }: Context, { search, jql }: ScopeSearch): Promise<boolean> {
  let expected = await stored.count();
  for await (const unlisted of stored.notBefore('unlistedSince', EPOCH)) expected -= unlisted.length;
  return expected <= search.idsPerPage || expected !== (await search.count(jql));
}

/** Fetches the issues that entered the scope without being edited. Returns the ids of all issues in the scope. */
async function* fetchAdded(
  { api, stored, skipped }: Context,
  { search, jql, fields, schema, complete }: ScopeSearch,
): Batches<Set<string>> {
  const listed = new Set<string>();
  const alreadyTried = await skipped.all();
  for await (const { items: ids } of checkingCredentials(api, search.ids(jql))) {
    ids.forEach((id) => listed.add(id));
    const known = await stored.get(ids);
    const added = ids.filter((id) => (!known.has(id) || known.get(id)?.unlistedSince) && !alreadyTried.has(id));
    for await (const { items } of search.byIds(schema, { fields }, added)) yield { items: await complete(items) };
  }
  return listed;
}

/** Issues that are already marked as unlisted are checked again only in a full sync. */
async function* resolveMissing(
  context: Context,
  { search, jql, filterJql }: ScopeSearch,
  listed: Set<string>,
  isFull: boolean,
): Batches {
  const missing = new MissingIssues(context, search, { jql, filterJql });
  if (listed.size === 0) await missing.requireValidFilter();
  const [sample] = listed.size === 0 ? await context.stored.find({}, 1) : [];
  for await (const issues of context.stored.notBefore('created', EPOCH)) {
    const absent = issues.filter(({ id, unlistedSince }) => !listed.has(id) && (isFull || !unlistedSince));
    if (absent.length > 0) yield await missing.resolve(absent);
  }
  // This may throw, so it comes last: the issues must be marked first, to be fetched again when access returns.
  if (sample) await missing.requireAccessTo(sample);
}

export const issues: Collection<Jira, JiraIssue, Cursor> = {
  name: 'Issues',
  entities: ['TICKET'],
  version: 2,
  keyOf: ({ id }) => id,
  collect,
  needsCollecting,
  into: asIssues('JiraIssue', convertIssue),
  caveat: (_issue, { rules }) =>
    rules.incidentJql && 'Only Jira can evaluate incidentJql, so its matches here are those of the last sync.',
};
