import {
  asIssues,
  sweepIfCountDiffers,
  walkUpdates,
  type Collecting,
  type Collection,
  type ConfirmDeletions,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { FULL_PAGE, projectPath, updatedSince } from '../api';
import { REPORTER } from '../checks';
import { notFoundByNumber } from '../deletions';
import type { Gitlab } from '../forms';
import { projectWith } from '../project/collect';
import type { Project } from '../project/schema';
import { convertIssue } from './convert';
import { issueCount, restIssue, type Issue } from './schema';

/** To a token that may not read it, a confidential issue looks deleted. */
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
    const project = await projectWith('issues', context);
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
