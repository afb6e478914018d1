import type { Issue as LakeIssue } from '@leadline/lake';
import {
  asIssues,
  forgeIssueOf,
  optionalToolText,
  optionalToolTime,
  sweepIfCountDiffers,
  toolKey,
  toolTime,
  walkUpdates,
  type Collecting,
  type Collection,
  type ConfirmDeletions,
  type Converting,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE, notFoundByNumber, projectPath, REPORTER, updatedSince } from './api';
import type { Gitlab } from './forms';
import { projectIfEnabled, type Project } from './project';

export const restIssue = z
  .object({
    id: toolKey,
    iid: toolKey,
    title: z.string(),
    web_url: optionalToolText,
    state: z.string(),
    issue_type: optionalToolText,
    severity: optionalToolText,
    labels: z.array(z.string()).default([]),
    created_at: toolTime,
    updated_at: optionalToolTime,
    closed_at: optionalToolTime,
    confidential: z.boolean().nullish(),
    moved_to_id: toolKey.nullish(),
    _links: z.object({ closed_as_duplicate_of: optionalToolText }).nullish(),
  })
  .transform(
    ({ web_url, issue_type, created_at, updated_at, closed_at, confidential, moved_to_id, _links, ...issue }) => ({
      ...issue,
      url: web_url,
      type: issue_type ?? 'issue',
      createdAt: created_at,
      updatedAt: updated_at,
      closedAt: closed_at,
      isConfidential: confidential ?? false,
      isMoved: moved_to_id != null,
      isDuplicate: _links?.closed_as_duplicate_of != null,
    }),
  );
/** Issues that an earlier version stored lack these. */
type Added = 'isConfidential' | 'isMoved' | 'isDuplicate';
type Issue = Omit<z.infer<typeof restIssue>, Added> & Partial<Record<Added, boolean>>;

const issueCount = z
  .object({ statistics: z.object({ counts: z.object({ all: z.int() }) }) })
  .transform(({ statistics }) => statistics.counts.all);

function resolutionOf({ state, isMoved, isDuplicate }: Issue): string | null {
  if (state !== 'closed') return null;
  if (isMoved) return 'moved';
  return isDuplicate ? 'duplicate' : null;
}

export function convertIssue(issue: Issue, { id, scope }: Converting<Gitlab>): LakeIssue {
  return {
    ...forgeIssueOf(issue, scope.rules),
    id,
    issueKey: issue.iid,
    resolution: resolutionOf(issue),
    severity: issue.severity === 'UNKNOWN' ? null : issue.severity,
  };
}

/** A confidential issue looks deleted to a token that may not read it. */
function confirmingDeletions(
  { api, warn }: Collecting<Gitlab, Issue, UpdateCursor>,
  { accessLevels }: Project,
  path: string,
): ConfirmDeletions<Issue> {
  const seesConfidential = async (): Promise<boolean> =>
    accessLevels.length > 0
      ? Math.max(...accessLevels) >= REPORTER
      : (await api.read(`${path}_statistics`, issueCount, { query: { confidential: true } })) > 0;
  return async (absent) => {
    const notFound = await notFoundByNumber(api, path, absent);
    const notConfidential = notFound.filter(({ isConfidential }) => isConfidential === false);
    if (notConfidential.length === notFound.length || (await seesConfidential())) return notFound;
    warn('Confidential issues that GitLab no longer shows are kept, since the token may lack the Reporter role.');
    return notConfidential;
  };
}

export const issues: Collection<Gitlab, Issue, UpdateCursor> = {
  name: 'Issues',
  entities: ['TICKET'],
  version: 2,
  keyOf: ({ id }) => id,
  async *collect(context) {
    const project = await projectIfEnabled('issues', context);
    if (!project) return;
    const { api, scope, stored, cursor, horizon } = context;
    const path = `${projectPath(scope.fields.gitlabId)}/issues`;
    // The basis names the fields added since the first release, so that older issues are fetched again.
    const basis = `${project.url} isMoved isDuplicate isConfidential`;
    const confirm = confirmingDeletions(context, project, path);
    yield* walkUpdates(context, { findsDeletions: confirm, basis }, ({ since, from }) =>
      api.pages(path, restIssue, { query: updatedSince(since), from }),
    );
    if (!cursor) return;
    const query = { updated_after: horizon };
    const count = await api.read(`${path}_statistics`, issueCount, { query });
    const oldestFirst = { query: { ...query, ...FULL_PAGE, order_by: 'created_at', sort: 'asc' } };
    yield* sweepIfCountDiffers(stored, count, () => api.pages(path, restIssue, oldestFirst), confirm);
  },
  into: asIssues('GitlabIssue', convertIssue),
};
