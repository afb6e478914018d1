import { unknownVersionsOf, type Arrival, type Rollback } from '@leadline/lake';
import type { DoraSettings } from '../settings';
import type { Facts } from './facts';

/** One or more arrivals in production. It has the id, the name and the finish of the first. */
export interface Deployment extends Pick<Arrival, 'id' | 'deploymentKey' | 'url' | 'finishedAt'> {
  title: string;
  /** Its place among the project's deployments, which tells apart two that finished together. */
  order: number;
  arrivals: Arrival[];
}

export interface Deployments {
  inOrder: Deployment[];
  ofArrival: (id: string | null) => { arrival: Arrival; deployment: Deployment } | undefined;
}

/** What an arrival deploys, whichever way it names it. Empty if it names nothing. */
function versionOf({ commits, unknown }: Arrival): string {
  return [...commits.map(({ sha }) => sha), ...unknownVersionsOf({ unknown }).map(({ name }) => name)].sort().join();
}

/** For arrivals in order: finds the deployment that is taking the same commits to the other environments. */
function sameCommits(rollbacks: Rollback[]): {
  find: (arrival: Arrival) => Deployment | undefined;
  record: (arrival: Arrival, deployment: Deployment) => void;
} {
  const rollingBack = new Set(rollbacks.map(({ deploymentId }) => deploymentId));
  const latest = new Map<string, Deployment>();
  const running = new Map<string | null, string>();
  return {
    find(arrival) {
      const version = versionOf(arrival);
      const deployment = version ? latest.get(version) : undefined;
      if (!deployment || running.get(arrival.originalEnvironment) === version) return undefined;
      const hasReachedEnvironment = deployment.arrivals.some(
        (one) => one.originalEnvironment === arrival.originalEnvironment,
      );
      // A rollback is no part of the roll-out that first brought its commits.
      return hasReachedEnvironment || (rollingBack.has(arrival.id) && !rollingBack.has(deployment.id))
        ? undefined
        : deployment;
    },
    record(arrival, deployment) {
      latest.set(versionOf(arrival), deployment);
      running.set(arrival.originalEnvironment, versionOf(arrival));
    },
  };
}

/** `arrivals` must be in order of finish. */
export function groupArrivals(
  arrivals: Arrival[],
  rollbacks: Rollback[],
  unit: DoraSettings['deploymentUnit'],
): Deployments {
  const inOrder: Deployment[] = [];
  const byArrival = new Map<string | null, { arrival: Arrival; deployment: Deployment }>();
  const byRollout = new Map<string, Deployment>();
  const byCommits = unit === 'commit' ? sameCommits(rollbacks) : undefined;
  for (const arrival of arrivals) {
    const { id, deploymentKey, url, finishedAt, displayTitle, name, rolloutId } = arrival;
    const existing = unit === 'environment' ? undefined : (byRollout.get(rolloutId) ?? byCommits?.find(arrival));
    const title = displayTitle ?? name;
    const deployment = existing ?? { id, deploymentKey, url, finishedAt, title, order: inOrder.length, arrivals: [] };
    if (!existing) inOrder.push(deployment);
    deployment.arrivals.push(arrival);
    byArrival.set(id, { arrival, deployment });
    byRollout.set(rolloutId, deployment);
    byCommits?.record(arrival, deployment);
  }
  return { inOrder, ofArrival: (id) => byArrival.get(id) };
}

/** The repositories that these deploy. */
export function repoIdsOf(arrivals: Arrival[]): Set<string> {
  const deployed = new Set<string>();
  for (const { commits, heads } of arrivals) {
    for (const { repoIds } of [...commits, ...heads]) for (const id of repoIds) deployed.add(id);
  }
  return deployed;
}

/** Those that are the first to deploy a commit of some repository. A mirror shares its original's baseline. */
export function baselinesOf(arrivals: Arrival[], { ofArrival }: Deployments): Set<Deployment | undefined> {
  const baselines = new Set<Deployment | undefined>();
  const deployed = new Set<string>();
  for (const { id, commits } of arrivals) {
    if (commits.some(({ repoIds }) => !repoIds.some((repoId) => deployed.has(repoId)))) {
      baselines.add(ofArrival(id)?.deployment);
    }
    for (const { repoIds } of commits) for (const repoId of repoIds) deployed.add(repoId);
  }
  return baselines;
}

export function environmentsOf({ arrivals }: Deployment): string[] {
  return [...new Set(arrivals.map(({ originalEnvironment }) => originalEnvironment ?? ''))].filter(Boolean);
}

/** By name. A commit that a mirror has too belongs to the first repository, as it does when it is a change. */
export function repositoriesOf({ arrivals }: Deployment, { repos, manifestRepoIds }: Facts): string[] {
  const names = new Set<string>();
  for (const { commits, heads } of arrivals) {
    for (const { repoIds } of [...commits, ...heads]) {
      const id = repoIds.find((one) => !manifestRepoIds.has(one));
      if (id !== undefined) names.add(repos.get(id)?.name ?? id);
    }
  }
  return [...names].sort();
}

export function unresolvedNamesOf({ arrivals }: Deployment): string[] {
  const names = arrivals.flatMap(({ unknown, heads }) =>
    unknown.map(({ name }) => name).filter((name) => !heads.some(({ sha }) => sha.startsWith(name.toLowerCase()))),
  );
  return [...new Set(names)];
}
