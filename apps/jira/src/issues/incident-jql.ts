import type { Collecting } from '@leadline/plugin-sdk';
import type { Jira } from '../forms';
import { conditionOf } from '../search/jql';
import { blaming, type Search } from '../search/search';
import type { JiraIssue } from './schema';

/** The ids of the scope's issues that match. All are asked for in every sync, as a match can change without an edit. */
export async function incidentIds(search: Search, scopeJql: string, incidentJql = ''): Promise<Set<string>> {
  const ids = new Set<string>();
  const condition = conditionOf(incidentJql);
  if (condition === undefined) return ids;
  try {
    await search.validate(condition);
    for await (const { items } of search.ids(`${scopeJql} AND (${condition})`)) items.forEach((id) => ids.add(id));
  } catch (error) {
    blaming('incidentJql')(error);
  }
  return ids;
}

/** The stored issues that have begun or ceased to match. */
export async function rematched(
  { stored, skipped }: Pick<Collecting<Jira, JiraIssue, unknown>, 'stored' | 'skipped'>,
  search: Search,
  ids: Set<string>,
): Promise<JiraIssue[]> {
  const former = await stored.find({ matchesIncidentJql: true });
  const formerIds = new Set(former.map(({ id }) => id));
  const begun = await stored.get([...ids].filter((id) => !formerIds.has(id)));
  const unmatched = former.filter(({ id, unlistedSince }) => !ids.has(id) && !unlistedSince);
  // One that no search finds, such as an archived one, keeps its last match.
  const searchable = await search.among(unmatched.map(({ id }) => id));
  const ceased = unmatched.filter(({ id }) => searchable.has(id));
  // A newer state of a skipped one is waiting to be stored.
  const waiting = await skipped.all();
  return [...begun.values(), ...ceased].filter(({ id }) => !waiting.has(id));
}
