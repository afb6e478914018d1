import {
  optionalToolText,
  optionalToolTime,
  ToolError,
  type Collecting,
  type IncidentRuleWriter,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Jira, Rules } from '../forms';
import { conditionOf, explainingRefusal, type Search } from '../search/search';
import { foundIssue, type FoundIssue, type JiraIssue } from './schema';

/**
 * The ids of the issues that match `incidentJql`. All are fetched in every sync, as a match can change without an edit.
 */
export async function incidentIds(search: Search, scopeJql: string, incidentJql = ''): Promise<Set<string>> {
  const ids = new Set<string>();
  const condition = conditionOf(incidentJql);
  if (condition === undefined) return ids;
  try {
    await search.validate(condition);
    for await (const { items } of search.ids(`${scopeJql} AND (${condition})`)) items.forEach((id) => ids.add(id));
  } catch (error) {
    explainingRefusal('incidentJql')(error);
  }
  return ids;
}

/** The stored issues that have started or stopped matching `incidentJql`. */
export async function changedMatches(
  { stored, skipped }: Pick<Collecting<Jira, JiraIssue, unknown>, 'stored' | 'skipped'>,
  search: Search,
  ids: Set<string>,
): Promise<JiraIssue[]> {
  const former = await stored.find({ matchesIncidentJql: true });
  const formerIds = new Set(former.map(({ id }) => id));
  const started = await stored.get([...ids].filter((id) => !formerIds.has(id)));
  const unmatched = former.filter(({ id, unlistedSince }) => !ids.has(id) && !unlistedSince);
  // An issue that no search finds, such as an archived one, keeps its last result.
  const searchable = await search.findIds(unmatched.map(({ id }) => id));
  const stopped = unmatched.filter(({ id }) => searchable.has(id));
  // Skipped issues are left alone, because their stored version is outdated.
  const skippedIssues = await skipped.all();
  return [...started.values(), ...stopped].filter(({ id }) => !skippedIssues.has(id));
}

/** Types are mapped, and labels join the JQL. */
export const incidentRules: IncidentRuleWriter<Rules> = ({ types, labels }, { typeMappings, incidentJql = '' }) => {
  const mapped = Object.fromEntries(types.map((type) => [type, { standardType: 'INCIDENT' }]));
  // JQL escapes quotes and backslashes as JSON does.
  const labelled = `labels in (${labels.map((label) => JSON.stringify(label)).join(', ')})`;
  const earlier = conditionOf(incidentJql);
  const isNew = labels.length > 0 && !earlier?.includes(labelled);
  // A mapping is matched in any case, so another spelling of the same type would override the new one.
  const kept = Object.entries(typeMappings ?? {}).filter(
    ([name]) => !types.some((type) => type.toLowerCase() === name.toLowerCase()),
  );
  return {
    typeMappings: { ...Object.fromEntries(kept), ...mapped },
    ...(isNew && { incidentJql: earlier ? `(${earlier}) OR ${labelled}` : labelled }),
  };
};

const MAX_SUGGESTIONS = 10;

const field = z.object({
  id: z.string(),
  name: z.string(),
  untranslatedName: optionalToolText,
  schema: z.object({ type: z.string() }).nullish(),
});
type Field = z.infer<typeof field>;

/**
 * The ids of the fields that the rules name. A name can have several, as team-managed projects have their own fields.
 */
export interface OutageFields {
  start: string[];
  end: string[];
}

function idsOf(fields: Field[], rule: 'incidentStartField' | 'incidentEndField', rules: Rules): string[] {
  const wanted = rules[rule];
  if (!wanted) return [];
  const hasTime = ({ schema }: Field): boolean => schema?.type === 'datetime';
  const named = fields.filter(({ id, name, untranslatedName }) =>
    [id, name, untranslatedName].some((text) => text?.trim().toLowerCase() === wanted.trim().toLowerCase()),
  );
  const ids = named.filter(hasTime).map(({ id }) => id);
  if (ids.length > 0) return ids.sort();
  const custom = fields.filter((each) => hasTime(each) && each.id.startsWith('customfield_'));
  const suggestions = [...new Set(custom.map(({ name }) => `"${name}"`))].slice(0, MAX_SUGGESTIONS).join(', ');
  const cause = named.length > 0 ? `"${wanted}" holds no date with a time` : `Jira shows no field "${wanted}"`;
  throw new ToolError('refused', `${rule} cannot be used: ${cause}.${suggestions && ` It has ${suggestions}.`}`);
}

export async function readOutageFields(api: ToolClient, rules: Rules): Promise<OutageFields> {
  const fields = (rules.incidentStartField ?? rules.incidentEndField) ? await api.all('/api/2/field', field) : [];
  return { start: idsOf(fields, 'incidentStartField', rules), end: idsOf(fields, 'incidentEndField', rules) };
}

export function issueWith({ start, end }: OutageFields): z.ZodType<FoundIssue> {
  const outage = z.object({ fields: z.record(z.string(), z.unknown()) }).transform(({ fields }) => {
    const timeIn = (ids: string[]): string | undefined =>
      ids.flatMap((id) => optionalToolTime.parse(fields[id]) ?? [])[0];
    return { outageStart: timeIn(start), outageEnd: timeIn(end) };
  });
  return z.intersection(foundIssue, outage);
}

/** An empty field falls back to Jira's own time. Undefined if the end is before the start, as either may be wrong. */
export function outageOf(
  { created, resolved, outageStart, outageEnd }: FoundIssue,
  { incidentStartField, incidentEndField }: Rules,
): { start: string | null; end: string | null } | undefined {
  const start = (incidentStartField && outageStart) ?? null;
  const end = (incidentEndField && outageEnd) ?? resolved;
  return end !== null && end < (start ?? created) ? undefined : { start, end };
}

export function hasInvertedOutage(issue: FoundIssue, rules: Rules): boolean {
  return (issue.outageStart ?? issue.outageEnd) !== undefined && !outageOf(issue, rules);
}
