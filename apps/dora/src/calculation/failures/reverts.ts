import { forEachPaced } from '@leadline/plugin-sdk';
import type { ShippedRevert, ShippedSignal, ShippedSignals } from '../../results/result';
import { changeIdOf, commitUrl } from '../commits';
import type { Deployment } from '../deployments';
import type { History } from '../history';
import type { PullRequest } from '../pull-requests';
import { clearedFailure, type Failure, type InWindow } from './failure';
import type { DescribedRevert } from './revert-messages';

/** A commit, or a pull request by its landing commit, and one thing that it undoes. */
interface Revert extends Omit<ShippedRevert, 'deploymentId' | 'revertedDeploymentId'> {
  /** Both it and what it undoes pass the `paths` filters. */
  isOwn: boolean;
}

/** A revert fails the deployment that shipped what it undoes. */
export function revertFailures({ deployments }: History, reverts: ShippedRevert[], inWindow: InWindow): Failure[] {
  return reverts.flatMap(({ deploymentId, revertedDeploymentId, key, title, url }) => {
    const [failed, by] = [revertedDeploymentId, deploymentId].map((id) => deployments.ofArrival(id)?.deployment);
    return clearedFailure({ signal: 'reverts', key, title, url }, failed, by, inWindow);
  });
}

/** The reverts that shipped after what they undo, and those of which it is unknown what they undo. */
export async function shippedReverts(history: History): Promise<Pick<ShippedSignals, 'reverts' | 'untracedReverts'>> {
  const { described, byRequest } = await describedAmong(history);
  const reverts = [
    ...revertingRequests(history),
    ...revertingByMessage(history, described),
    ...revertingCommits(history),
  ];
  const revertIds = await idsOfReverts(history, reverts, described);
  return {
    reverts: firstToShip(
      history,
      reverts.filter(({ isOwn, revertedSha }) => isOwn && !revertIds.has(changeIdOf(history.copies, revertedSha))),
    ),
    untracedReverts: untraced(history, reverts, described, byRequest),
  };
}

/** The described reverts among what was read, pull requests first, and the pull request that each belongs to. */
async function describedAmong({ describedReverts, commits, pullRequests }: History): Promise<{
  described: DescribedRevert[];
  byRequest: Map<string, PullRequest>;
}> {
  const shas = new Set(describedReverts.map(({ sha }) => sha));
  const byRequest = new Map<string, PullRequest>();
  await forEachPaced(shas.size > 0 ? pullRequests : [], (request) => {
    for (const sha of [request.landingSha ?? '', ...request.ownCommits.map((commit) => commit.sha)]) {
      if (shas.has(sha) && !byRequest.has(sha)) byRequest.set(sha, request);
    }
  });
  const described = describedReverts.filter(({ sha }) => commits.has(sha) || byRequest.has(sha));
  return { described: described.sort((a, b) => Number(!a.request) - Number(!b.request)), byRequest };
}

/** One change may be reverted on several branches, or by a pull request and by its commit. The first to ship counts. */
function firstToShip({ shipmentOf, copies }: History, reverts: Revert[]): ShippedRevert[] {
  const firsts = new Map<string, Revert & { clearedBy: Deployment }>();
  for (const revert of reverts) {
    const clearedBy = shipmentOf(revert.sha)?.deployment;
    const id = changeIdOf(copies, revert.revertedSha);
    if (clearedBy && clearedBy.order < (firsts.get(id)?.clearedBy.order ?? Infinity)) {
      firsts.set(id, { ...revert, clearedBy });
    }
  }
  return Array.from(firsts.values()).flatMap(({ clearedBy, isOwn, ...revert }): ShippedRevert | [] => {
    const failed = shipmentOf(revert.revertedSha)?.deployment;
    if (!failed || failed.order >= clearedBy.order) return [];
    return { ...revert, deploymentId: clearedBy.id, revertedDeploymentId: failed.id };
  });
}

/**
 * The changes that are reverts themselves, since reverting one is not a failure. They include the commits of a pull
 * request that is a revert or holds only reverts, but not a squash that only quotes reverts made on its own branch.
 */
async function idsOfReverts(history: History, reverts: Revert[], described: DescribedRevert[]): Promise<Set<string>> {
  const { pullRequests, commits, copies, shipmentOf } = history;
  const traced = new Set(reverts.filter(({ revertedSha }) => shipmentOf(revertedSha)).map(({ sha }) => sha));
  const claimed = new Set(described.map(({ sha }) => sha));
  const isRevert = ({ sha }: { sha: string }): boolean => traced.has(sha) || claimed.has(sha);
  const shas = new Set([...traced, ...claimed]);
  await forEachPaced(pullRequests, ({ revertedKey, landingSha, ownCommits }) => {
    if (!landingSha) return;
    if (revertedKey || claimed.has(landingSha) || (ownCommits.length > 0 && ownCommits.every(isRevert))) {
      for (const { sha } of [...ownCommits, { sha: landingSha }]) shas.add(sha);
    } else if (commits.get(landingSha)?.revertedShas.every((named) => ownCommits.some(({ sha }) => sha === named))) {
      shas.delete(landingSha);
    }
  });
  return new Set(Array.from(shas, (sha) => changeIdOf(copies, sha)));
}

/** A commit within a pull request mostly takes back a step of that request, so only the request itself is listed. */
function untraced(
  history: History,
  reverts: Revert[],
  described: DescribedRevert[],
  byRequest: Map<string, PullRequest>,
): ShippedSignal[] {
  const { commits, copies, shipmentOf, owns } = history;
  const isKnown = (sha: string): boolean => commits.has(sha) || shipmentOf(sha) !== undefined;
  const traced = reverts.filter(({ revertedSha }) => isKnown(revertedSha));
  const seen = new Set(traced.map(({ sha }) => changeIdOf(copies, sha)));
  return described.flatMap((revert): ShippedSignal | [] => {
    const { sha, revertedShas, isReapplication } = revert;
    const request = byRequest.get(sha);
    const shipment = shipmentOf(sha);
    const parts = [sha, ...(request?.ownCommits.map((commit) => commit.sha) ?? [])];
    if (revertedShas.length > 0 || isReapplication || !shipment || shipment.inBaseline) return [];
    if (parts.some((part) => seen.has(changeIdOf(copies, part)))) return [];
    if (request ? request.landingSha !== sha || !owns.request(request) : !owns.commit(sha)) return [];
    seen.add(changeIdOf(copies, sha));
    return { sha, deploymentId: shipment.deployment.id, ...labelOf(history, revert) };
  });
}

function labelOf(history: History, { sha, title, request }: DescribedRevert): Pick<Revert, 'key' | 'title' | 'url'> {
  return request ? { key: `#${request.key}`, title, url: request.url } : { key: sha, title, url: urlOf(history, sha) };
}

function urlOf({ commits, repos }: History, sha: string): string | null {
  return commitUrl(repos.get(commits.get(sha)?.repoIds[0] ?? ''), sha);
}

/** Those that a forge opened as reverts. */
function revertingRequests({ pullRequests, owns }: History): Revert[] {
  const reverting = pullRequests.filter(({ revertedKey }) => revertedKey);
  const keys = new Set(reverting.map(({ revertedKey }) => revertedKey));
  const named = pullRequests.filter(({ pullRequestKey }) => keys.has(pullRequestKey));
  const byKey = new Map(named.map((it) => [`${it.baseRepoId}#${it.pullRequestKey}`, it]));
  return reverting.flatMap((request): Revert | [] => {
    const { baseRepoId, pullRequestKey, revertedKey, landingSha, title, url } = request;
    const reverted = revertedKey ? byKey.get(`${baseRepoId}#${revertedKey}`) : undefined;
    if (!landingSha || !reverted?.landingSha) return [];
    const isOwn = owns.request(request) && owns.request(reverted);
    return { sha: landingSha, revertedSha: reverted.landingSha, isOwn, key: `#${pullRequestKey}`, title, url };
  });
}

function revertingByMessage(history: History, described: DescribedRevert[]): Revert[] {
  const { owns } = history;
  return described.flatMap((revert) =>
    revert.revertedShas.map((revertedSha) => {
      const isOwn = owns.commit(revert.sha) && owns.commit(revertedSha);
      return { sha: revert.sha, revertedSha, isOwn, ...labelOf(history, revert) };
    }),
  );
}

/** Those with git's own line. */
function revertingCommits(history: History): Revert[] {
  const { commits, owns } = history;
  const reverting = [];
  for (const commit of commits.values()) if (commit.revertedShas.length > 0) reverting.push(commit);
  return reverting
    .sort((a, b) => (a.sha < b.sha ? -1 : 1))
    .flatMap(({ sha, revertedShas }) =>
      revertedShas.map((revertedSha) => {
        const isOwn = owns.commit(sha) && owns.commit(revertedSha);
        const title = `Revert of ${revertedSha.slice(0, 8)}`;
        return { sha, revertedSha, isOwn, key: sha, title, url: urlOf(history, sha) };
      }),
    );
}
