import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { issueId } from '../search/search';

const SAME_MOMENT_MS = 60_000;

const named = z.object({ name: z.string() });

const fields = z.object({
  summary: optionalToolText,
  issuetype: named.extend({ untranslatedName: optionalToolText }).nullish(),
  status: named.extend({ statusCategory: z.object({ key: z.string() }).nullish() }),
  priority: named.nullish(),
  resolution: named.nullish(),
  labels: z.array(z.string()).nullish(),
  components: z.array(named).nullish(),
  created: toolTime,
  updated: optionalToolTime,
  resolutiondate: optionalToolTime,
  /** Data Center has no such field, and ignores the request for it. */
  statuscategorychangedate: optionalToolTime,
});

export const ISSUE_FIELDS = Object.keys(fields.shape);

/**
 * Chooses between the time an issue became done and Jira's resolution date. The latter is unreliable: many workflows
 * never set it, some set it again on closing, and some forms set it at creation. For an issue that was created as done,
 * such as an imported one, it is the only date available.
 */
export function resolvedAt(created: string, finished: string | null, resolutionSet: string | null): string | null {
  if (resolutionSet === null) return finished;
  const follows = (later: string, earlier: string): boolean => Date.parse(later) - Date.parse(earlier) > SAME_MOMENT_MS;
  if (finished !== null && !follows(finished, created)) return resolutionSet;
  const wasSetAtCreation = !follows(resolutionSet, created) && !follows(created, resolutionSet);
  return wasSetAtCreation || (finished !== null && follows(resolutionSet, finished)) ? finished : resolutionSet;
}

export const foundIssue = z.object({ id: issueId, key: z.string(), fields }).transform(({ id, key, fields }) => {
  const category = fields.status.statusCategory?.key ?? null;
  const finished = category === 'done' ? fields.statuscategorychangedate : null;
  return {
    id,
    key,
    summary: fields.summary,
    type: fields.issuetype?.name ?? null,
    untranslatedType: fields.issuetype?.untranslatedName ?? null,
    status: fields.status.name,
    category,
    priority: fields.priority?.name ?? null,
    resolution: fields.resolution?.name ?? null,
    labels: fields.labels ?? [],
    components: fields.components?.map(({ name }) => name) ?? [],
    created: fields.created,
    updated: fields.updated,
    resolved: resolvedAt(fields.created, finished, fields.resolutiondate),
  };
});
export interface FoundIssue extends z.infer<typeof foundIssue> {
  /** The values of `incidentStartField` and `incidentEndField`. */
  outageStart?: string;
  outageEnd?: string;
}

export interface JiraIssue extends FoundIssue {
  matchesIncidentJql: boolean;
  /** The site's web address, if it differs from the endpoint. */
  site?: string;
  /** The previous status, if the changelog was read. */
  formerStatus?: string;
  /** When the issue stopped appearing in searches although it was not deleted, for example because it was archived. */
  unlistedSince?: string;
}

const history = z.object({
  created: toolTime,
  items: z.array(z.object({ field: z.string(), from: optionalToolText, fromString: optionalToolText })),
});
export type History = z.infer<typeof history>;

export const issueHistory = z.object({
  id: issueId,
  changelog: z
    .object({ total: z.int(), histories: z.array(history) })
    .optional()
    .catch(undefined),
});

export const status = z.object({ id: toolKey, statusCategory: z.object({ key: z.string() }).nullish() });
