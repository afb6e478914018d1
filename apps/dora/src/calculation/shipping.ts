import type { Link } from '@leadline/contracts';
import { forEachPaced, mapPaced } from '@leadline/plugin-sdk';
import type { Deployment } from './deployments';
import type { History } from './history';
import { carriesOthers } from './pull-requests';

export interface Shipment {
  deployment: Deployment;
  /** It may have shipped long before, so it has no lead time. */
  inBaseline: boolean;
  linkedBy: Link;
}

/** Knows the commits that were read, pull requests' landing commits, and the commits that reverts name. */
export type ShipmentOf = (sha: string | null) => Shipment | undefined;

type Linked = Omit<History, 'shipmentOf' | 'owns'>;

interface Start {
  sha: string;
  shipment: Shipment;
}

/** The shipment of a commit that was deployed, or whose descendant was. */
export function shipmentByAncestry({ commits, deployments }: Linked, sha: string): Shipment | undefined {
  const commit = commits.get(sha);
  const found = commit && deployments.ofArrival(commit.deploymentId);
  if (!found) return undefined;
  const deployed = found.arrival.commits.find(({ repoIds }) => repoIds.some((id) => commit.repoIds.includes(id)));
  return { deployment: found.deployment, inBaseline: commit.inBaseline, linkedBy: deployed?.linkedBy ?? 'sha' };
}

/**
 * A commit ships by ancestry, with a copy or a cherry-pick of it, or with a pull request that lists it. A pull request
 * also ships when its head is deployed, or once others have shipped all that it lists. The earliest counts.
 */
export async function shipments(history: Linked): Promise<ShipmentOf> {
  const { commits, copies, pullRequests } = history;
  const indirect = new Map<string, Shipment>();
  const shipmentOf: ShipmentOf = (sha) =>
    sha === null ? undefined : (indirect.get(sha) ?? shipmentByAncestry(history, sha));

  const listed = new Map<string, string[]>();
  await forEachPaced(pullRequests, ({ landingSha, commits: own }) => {
    if (landingSha) listed.set(landingSha, own.map(({ sha }) => sha).concat(listed.get(landingSha) ?? []));
  });
  const [picks, reverted] = [new Set<string>(), new Set<string>()];
  for (const { sha, pickedShas, revertedShas } of commits.values()) {
    if (pickedShas.length > 0) picks.add(sha);
    for (const named of revertedShas) reverted.add(named);
  }
  const originalsOf = (sha: string): string[] => [...(copies.get(sha) ?? []), ...(commits.get(sha)?.pickedShas ?? [])];
  const completedBy = await completions(history, [...copies.keys(), ...[...picks].flatMap(originalsOf)]);
  // Most listed commits matter to no rule, and a million of them would take much memory.
  const isRelevant = (sha: string): boolean => commits.has(sha) || listed.has(sha) || reverted.has(sha);

  /** Ships all that follows from one shipment. */
  function spread(start: Start): void {
    const pending = [start];
    const offer = (sha: string, shipment: Shipment): void => {
      if (!isRelevant(sha) || (shipmentOf(sha)?.deployment.order ?? Infinity) <= shipment.deployment.order) return;
      indirect.set(sha, shipment);
      pending.push({ sha, shipment });
    };
    const propagate = (sha: string, shipment: Shipment): void => {
      offer(sha, shipment);
      const landingSha = completedBy(sha);
      if (landingSha) offer(landingSha, shipment);
    };
    for (let next = pending.pop(); next; next = pending.pop()) {
      for (const sha of listed.get(next.sha) ?? []) propagate(sha, next.shipment);
      for (const sha of originalsOf(next.sha))
        if (sha !== next.sha) propagate(sha, { ...next.shipment, linkedBy: 'copy' });
    }
  }

  const starts = await mapPaced(new Set([...listed.keys(), ...picks, ...copies.keys()]), (sha): Start | undefined => {
    const shipment = shipmentOf(sha);
    return shipment && { sha, shipment };
  });
  // Earliest first, so that what a start propagates is final and each link is followed once.
  await forEachPaced(starts.concat(deployedHeads(history)).sort(byShipment), (start) => {
    const known = shipmentOf(start.sha)?.deployment.order ?? Infinity;
    if (known < start.shipment.deployment.order) return;
    if (known > start.shipment.deployment.order) indirect.set(start.sha, start.shipment);
    spread(start);
  });
  return shipmentOf;
}

/** CommitRelations go by SHA, so that the result does not depend on which part of a history was read. */
function byShipment(a: Start, b: Start): number {
  const [one, other] = [a.shipment, b.shipment];
  if (one.deployment !== other.deployment) return one.deployment.order - other.deployment.order;
  return Number(other.inBaseline) - Number(one.inBaseline) || Number(a.sha > b.sha) - Number(a.sha < b.sha);
}

/** A head that is deployed is new work, even in a repository's first deployment. */
function deployedHeads({ deployments, pullRequests }: Linked): Start[] {
  const firstToDeploy = new Map<string | null, Deployment>();
  for (const deployment of deployments.inOrder.toReversed()) {
    for (const { heads } of deployment.arrivals) for (const { sha } of heads) firstToDeploy.set(sha, deployment);
  }
  return pullRequests.flatMap(({ headCommitSha, landingSha: sha }): Start | [] => {
    const deployment = firstToDeploy.get(headCommitSha);
    return deployment && sha ? { sha, shipment: { deployment, inBaseline: false, linkedBy: 'pullRequestHead' } } : [];
  });
}

/**
 * Returns a function to call with each commit that ships indirectly. If that was the last unshipped commit of a pull
 * request, it returns the request's landing commit. Only requests whose commits are all copied or listed elsewhere qualify.
 */
async function completions({ pullRequests }: Linked, copied: string[]): Promise<(sha: string) => string | undefined> {
  const shared = new Set(copied);
  await forEachPaced(pullRequests.filter(carriesOthers), ({ commits, ownCommits }) => {
    const own = new Set(ownCommits);
    for (const commit of commits) if (!own.has(commit)) shared.add(commit.sha);
  });
  const waiting = new Map<string, { landingSha: string; unshipped: number }>();
  await forEachPaced(pullRequests, (request) => {
    const { landingSha, commits } = request;
    if (!landingSha || carriesOthers(request) || !commits.every(({ sha }) => shared.has(sha))) return;
    const progress = { landingSha, unshipped: commits.length };
    for (const { sha } of commits) waiting.set(sha, progress);
  });
  return (sha) => {
    const progress = waiting.get(sha);
    waiting.delete(sha);
    return progress && --progress.unshipped === 0 ? progress.landingSha : undefined;
  };
}
