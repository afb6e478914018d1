import { forEachPaced } from '@leadline/plugin-sdk';
import type { ChangeResult } from '../../results/result';
import type { DoraSettings } from '../../settings';
import type { Facts } from '../facts';
import type { History } from '../history';
import { landingShaOf } from '../pull-requests';
import { commitChanges } from './commit-changes';
import { exclusion } from './exclusions';
import { pullRequestChanges } from './pull-request-changes';

/** Where merged pull requests land in a repository, they are its changes. Elsewhere its commits are. */
export async function findChanges(history: History, settings: DoraSettings): Promise<ChangeResult[]> {
  const isExcluded = exclusion(settings);
  if (settings.changes === 'commits') return commitChanges(history, isExcluded);
  const requests = await pullRequestChanges(history, isExcluded);
  if (settings.changes === 'pullRequests') return requests;

  const reviewed = await reviewedRepos(history);
  return requests.concat(
    await commitChanges(history, (commit) => commit.repoIds.some((id) => reviewed.has(id)) || isExcluded(commit)),
  );
}

/** By the landing commit rather than the base repository, so that a mirror's commits are not counted besides. */
export async function reviewedRepos(
  facts: Pick<Facts, 'pullRequests' | 'commits' | 'reviewedRepoIds'>,
): Promise<Set<string>> {
  const { pullRequests, commits, reviewedRepoIds } = facts;
  if (reviewedRepoIds) return new Set(reviewedRepoIds);
  const reviewed = new Set<string>();
  await forEachPaced(pullRequests, (request) => {
    for (const id of commits.get(landingShaOf(request) ?? '')?.repoIds ?? []) reviewed.add(id);
  });
  return reviewed;
}
