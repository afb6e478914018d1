import { optionalToolText, optionalToolTime, ToolError, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Rules } from '../forms';
import { foundIssue, type FoundIssue } from './schema';

const MAX_SUGGESTIONS = 10;

const field = z.object({
  id: z.string(),
  name: z.string(),
  untranslatedName: optionalToolText,
  schema: z.object({ type: z.string() }).nullish(),
});
type Field = z.infer<typeof field>;

/** The ids that the rules name. A name can have several, since each team-managed project has fields of its own. */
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
  const offered = [...new Set(custom.map(({ name }) => `"${name}"`))].slice(0, MAX_SUGGESTIONS).join(', ');
  const cause = named.length > 0 ? `"${wanted}" holds no date with a time` : `Jira shows no field "${wanted}"`;
  throw new ToolError('refused', `${rule} cannot be used: ${cause}.${offered && ` It has ${offered}.`}`);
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

/** An empty field leaves Jira's own time. If the result ends before it starts, nothing says which is wrong: both go. */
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
