import { forEachPaced } from '@leadline/plugin-sdk';
import type { ShippedRevert } from '../../results/result';
import { commitUrl } from '../commit-url';
import type { Deployment } from '../deployments';
import type { History } from '../history';
import type { Failure, InWindow } from './failure';

interface Revert extends Omit<ShippedRevert, 'deploymentId' | 'revertedDeploymentId'> {
  /** Both it and what it undoes are the project's own. */
  isOwn: boolean;
}

/** A revert fails the deployment that shipped what it undoes. */
export function revertFailures({ deployments }: History, reverts: ShippedRevert[], inWindow: InWindow): Failure[] {
  return reverts.flatMap(({ deploymentId, revertedDeploymentId, key, title, url }): Failure | [] => {
    const [failed, clearedBy] = [deployments.get(revertedDeploymentId), deployments.get(deploymentId)];
    if (!failed || !clearedBy || !inWindow(failed, clearedBy.finishedAt)) return [];
    return { signal: 'reverts', key, title, url, failed, clearedAt: clearedBy.finishedAt, clearedBy };
  });
}

/** In the order in which they shipped. A revert of a revert is none. */
export async function shippedReverts(history: History): Promise<ShippedRevert[]> {
  const reverts = revertingRequests(history).concat(revertingCommits(history));
  const revertShas = await shasOfReverts(history);

  // One commit may be reverted on several branches, or by a pull request and by its commit. The first to ship counts.
  const firstReverts = new Map<string, Revert & { clearedBy: Deployment }>();
  for (const revert of reverts) {
    const clearedBy = history.shipmentOf(revert.sha)?.deployment;
    if (!clearedBy || !revert.isOwn || revertShas.has(revert.revertedSha)) continue;
    if (clearedBy.order < (firstReverts.get(revert.revertedSha)?.clearedBy.order ?? Infinity)) {
      firstReverts.set(revert.revertedSha, { ...revert, clearedBy });
    }
  }

  const found = Array.from(firstReverts.values()).flatMap(({ clearedBy, isOwn, ...revert }): ShippedRevert | [] => {
    const failed = history.shipmentOf(revert.revertedSha)?.deployment;
    if (!failed || failed.order >= clearedBy.order) return [];
    return { ...revert, deploymentId: clearedBy.id, revertedDeploymentId: failed.id };
  });
  const orderOf = ({ deploymentId }: ShippedRevert): number => history.deployments.get(deploymentId)?.order ?? 0;
  return found
    .concat(history.otherReverts ?? [])
    .sort((a, b) => orderOf(a) - orderOf(b) || (a.revertedSha < b.revertedSha ? -1 : 1));
}

/** The commits with git's line, and those of a pull request that a forge opened as a revert or that holds nothing else. */
async function shasOfReverts({ commits, pullRequests }: History): Promise<Set<string>> {
  const hasLine = ({ sha }: { sha: string }): boolean => Boolean(commits.get(sha)?.revertedShas.length);
  const shas = new Set<string>();
  for (const { sha, revertedShas } of commits.values()) if (revertedShas.length > 0) shas.add(sha);
  await forEachPaced(pullRequests, ({ revertedKey, landingSha, ownCommits }) => {
    if (!revertedKey && !(ownCommits.length > 0 && ownCommits.every(hasLine))) return;
    for (const { sha } of ownCommits) shas.add(sha);
    if (landingSha) shas.add(landingSha);
  });
  return shas;
}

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

function revertingCommits({ commits, repos, owns }: History): Revert[] {
  const reverts: Revert[] = [];
  for (const { sha, repoIds, revertedShas } of commits.values()) {
    for (const revertedSha of revertedShas) {
      const url = commitUrl(repos.get(repoIds[0] ?? ''), sha);
      const isOwn = owns.commit(sha) && owns.commit(revertedSha);
      reverts.push({ sha, revertedSha, isOwn, key: sha, title: `Revert of ${revertedSha.slice(0, 8)}`, url });
    }
  }
  return reverts;
}
