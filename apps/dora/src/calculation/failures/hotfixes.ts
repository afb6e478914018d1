import { append, matcher } from '@leadline/contracts';
import { forEachPaced, mapPaced } from '@leadline/plugin-sdk';
import type { ShippedHotfix } from '../../results/result';
import type { DoraSettings } from '../../settings';
import { bringsWork, concernsProject, repoIdsOfRequest } from '../changes/pull-request-changes';
import { changeIdOf } from '../commits';
import { repoIdsOf, type Deployment } from '../deployments';
import { exclusion, hasLabelOf } from '../exclusions';
import type { History } from '../history';
import { carriesOthers, type PullRequest } from '../pull-requests';
import { clearedFailure, type Failure, type InWindow } from './failure';
import type { Outage } from './incidents';

/** A hotfix brings work of its own, or brings that of an ordinary pull request early. A back-merge does neither. */
export async function shippedHotfixes(history: History, settings: DoraSettings): Promise<ShippedHotfix[]> {
  const isHotfixBranch = matcher(settings.hotfixPattern);
  const hasHotfixLabel = hasLabelOf(settings.hotfixLabels);
  const isExcluded = exclusion(settings);
  const marked = await mapPaced(history.pullRequests, (request) =>
    hasHotfixLabel(request.labels) || (request.headRef && isHotfixBranch?.(request.headRef)) ? request : undefined,
  );
  const carried = await carriedRequests(history, marked);
  return marked.flatMap((request): ShippedHotfix | [] => {
    const { landingSha: sha, pullRequestKey, title, url } = request;
    const shipment = history.shipmentOf(sha);
    if (!sha || !shipment || shipment.inBaseline || !concernsProject(history, request)) return [];
    const isWaiting = ({ landingSha }: PullRequest): boolean =>
      (history.shipmentOf(landingSha)?.deployment.order ?? Infinity) >= shipment.deployment.order;
    if (!bringsWork(history, request, isExcluded) && !carried.get(request)?.some(isWaiting)) return [];
    const repoIds = repoIdsOfRequest(history, request);
    return { sha, deploymentId: shipment.deployment.id, repoIds, key: `#${pullRequestKey}`, title, url };
  });
}

/** For each of the `marked`, the ordinary pull requests whose work it carries and no earlier marked one did. */
async function carriedRequests(
  { pullRequests, commits, copies }: History,
  marked: PullRequest[],
): Promise<Map<PullRequest, PullRequest[]>> {
  const firstToList = new Map<string, PullRequest>();
  for (const request of marked.toReversed()) {
    const shas = request.commits.flatMap(({ sha }) => [sha, ...(commits.get(sha)?.pickedShas ?? [])]);
    for (const sha of shas) firstToList.set(changeIdOf(copies, sha), request);
  }
  const carried = new Map<PullRequest, PullRequest[]>();
  const isMarked = new Set(marked);
  await forEachPaced(marked.some(carriesOthers) ? pullRequests : [], (owner) => {
    if (isMarked.has(owner)) return;
    for (const sha of [owner.landingSha ?? '', ...owner.ownCommits.map((commit) => commit.sha)]) {
      const hotfix = firstToList.get(changeIdOf(copies, sha));
      if (hotfix) append(carried, hotfix, owner);
    }
  });
  return carried;
}

/** Failures that are already counted, and that a hotfix may be fixing. */
interface KnownFailures {
  /** The deployments that clear a rollback or a revert. */
  fixes: ReadonlySet<Deployment | undefined>;
  /** Of the incidents that failed a deployment. */
  outages: Outage[];
}

/** A hotfix fails its repository's previous deployment, unless another signal has already counted what it fixes. */
export function hotfixFailures(
  { deployments }: History,
  hotfixes: ShippedHotfix[],
  { fixes, outages }: KnownFailures,
  inWindow: InWindow,
): Failure[] {
  return hotfixes.flatMap(({ deploymentId, repoIds, key, title, url }) => {
    const fix = deployments.ofArrival(deploymentId)?.deployment;
    if (!fix || fixes.has(fix)) return [];
    const previous = previousOf(fix, repoIds, deployments.inOrder);
    if (!previous || outages.some(({ from, to }) => from <= fix.finishedAt && to > previous.finishedAt)) return [];
    return clearedFailure({ signal: 'hotfixes', key, title, url }, previous, fix, inWindow);
  });
}

function previousOf({ order }: Deployment, repoIds: readonly string[], inOrder: Deployment[]): Deployment | undefined {
  for (let index = order - 1; index >= 0; index--) {
    const deployment = inOrder[index];
    const deployed = repoIdsOf(deployment?.arrivals ?? []);
    if (repoIds.some((id) => deployed.has(id))) return deployment;
  }
  return undefined;
}
