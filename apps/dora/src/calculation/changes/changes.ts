import { forEachPaced } from '@leadline/plugin-sdk';
import type { DoraResult } from '../../results/result';
import type { DoraSettings } from '../../settings';
import { repoIdsOf } from '../deployments';
import { exclusion } from '../exclusions';
import type { Facts } from '../facts';
import type { History } from '../history';
import { landingShaOf } from '../pull-requests';
import { commitChange, distinctCommits } from './commit-changes';
import { bringsWork, pullRequestChange, repoIdsOfRequest, waitingRequest } from './pull-request-changes';

type Changes = Pick<DoraResult, 'changes' | 'unshipped' | 'waiting'>;

/** Where merged pull requests land in a repository, they are its changes. Elsewhere its commits are. */
export async function findChanges(history: History, settings: DoraSettings): Promise<Changes> {
  const found: Changes = { changes: [], unshipped: [], waiting: [] };
  if (settings.changes !== 'commits') await addRequests(found, history, settings);
  if (settings.changes !== 'pullRequests') await addCommits(found, history, settings);
  return found;
}

function addRequests(
  { changes, unshipped, waiting }: Changes,
  history: History,
  settings: DoraSettings,
): Promise<void> {
  const isExcluded = exclusion(settings);
  return forEachPaced(history.pullRequests, (request) => {
    const { id, landingSha: sha, mergedDate: mergedAt } = request;
    const shipment = history.shipmentOf(sha);
    if (!sha || shipment?.inBaseline || isExcluded(request) || !bringsWork(history, request, isExcluded)) return;
    if (shipment) changes.push(pullRequestChange(history, request, shipment, isExcluded));
    else {
      unshipped.push({ id, sha, mergedAt, repoId: repoIdsOfRequest(history, request)[0] ?? '' });
      waiting.push(waitingRequest(history, request, isExcluded));
    }
  });
}

async function addCommits({ changes, unshipped }: Changes, history: History, settings: DoraSettings): Promise<void> {
  const isExcluded = exclusion(settings);
  const reviewed = settings.changes === 'auto' ? await reviewedRepos(history) : new Set<string>();
  const deployed = repoIdsOf(history.arrivals);
  await forEachPaced(distinctCommits(history), (commit) => {
    const { sha, repoIds } = commit;
    if (repoIds.some((id) => reviewed.has(id)) || repoIds.every((id) => history.manifestRepoIds.has(id))) return;
    const shipment = history.shipmentOf(sha);
    if (shipment?.inBaseline || isExcluded(commit) || !history.owns.commit(sha)) return;
    if (shipment) changes.push(commitChange(history, commit, shipment));
    // In a repository that is deployed, an unshipped commit may just be on a branch that is not merged yet.
    else if (deployed.size > 0 && !repoIds.some((id) => deployed.has(id))) {
      unshipped.push({ id: sha, sha, mergedAt: new Date(commit.authoredAt), repoId: repoIds[0] ?? '' });
    }
  });
}

/** By the landing commit rather than the base repository, so that a mirror's commits are not counted as well. */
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
