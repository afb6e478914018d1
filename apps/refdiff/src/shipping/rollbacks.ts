import { unknownVersionsOf, type Arrival, type Rollback } from '@leadline/lake';
import { forEachPaced, mapPaced } from '@leadline/plugin-sdk';
import type { CommitGraph } from '../graph/commit-graph';

export type Deployment = Pick<Arrival, 'id' | 'cicdScopeId' | 'origin' | 'originalEnvironment' | 'commits' | 'unknown'>;

/** A deployment that replaced one version of a repository or service with another, in one environment. */
export interface Replacement extends Rollback {
  /** Full SHAs, or else the names that git does not know. A job may check one repository out twice, say for its scripts. */
  version: string[];
  previous: string[];
  /** The version first went live there before the previous one did. */
  isReturn: boolean;
}

/** For each source that deployments name, the repositories that its commits are in, unless those vary. */
function repositoriesBySource(deployments: Deployment[]): Map<string | null, readonly string[] | null> {
  const bySource = new Map<string | null, readonly string[] | null>();
  for (const { source, repoIds } of deployments.flatMap(({ commits }) => commits)) {
    const known = bySource.get(source);
    bySource.set(source, known === undefined || known?.join() === repoIds.join() ? repoIds : null);
  }
  return bySource;
}

/** By repository. A name that git does not know goes to the repository of its source, or else to the source itself. */
function versionsOf(
  { commits, unknown }: Deployment,
  bySource: ReturnType<typeof repositoriesBySource>,
): Map<string, string[]> {
  const versions = new Map<string, string[]>();
  const add = (part: string, name: string): unknown => versions.set(part, [...(versions.get(part) ?? []), name].sort());
  for (const { sha, repoIds } of commits) for (const repoId of repoIds) add(repoId, sha);
  const inGit = new Set(versions.keys());
  for (const { name, source } of unknownVersionsOf({ unknown })) {
    for (const part of bySource.get(source) ?? [`source ${source}`]) if (!inGit.has(part)) add(part, name);
  }
  return versions;
}

/** `deployments` must be all of a project's, in order. A release tag replaces nothing: older lines are released too. */
export async function findReplacements(deployments: Deployment[]): Promise<Replacement[]> {
  const untagged = deployments.filter(({ origin }) => origin !== 'TAG');
  const bySource = repositoriesBySource(untagged);
  const targets = new Map<string, { id: string; version: string[]; order: number; liveOrder: Map<string, number> }>();
  const replacements: Replacement[] = [];
  await forEachPaced(untagged, (deployment) => {
    const { id, cicdScopeId, originalEnvironment } = deployment;
    for (const [part, version] of versionsOf(deployment, bySource)) {
      const target = JSON.stringify([part, cicdScopeId, originalEnvironment]);
      const running = targets.get(target);
      const liveOrder = running?.liveOrder ?? new Map<string, number>();
      const order = liveOrder.get(version.join()) ?? liveOrder.size;
      targets.set(target, { id, version, order, liveOrder: liveOrder.set(version.join(), order) });
      if (!running || running.order === order) continue;
      const isReturn = order < running.order;
      replacements.push({ deploymentId: id, rolledBackId: running.id, version, previous: running.version, isReturn });
    }
  });
  return replacements;
}

/** Those that go to an ancestor or return to an earlier version, unless that descends from the one that it replaces. */
export async function rollbacksAmong(replacements: Replacement[], graph: CommitGraph): Promise<Rollback[]> {
  const descends = (sha: string, ancestor: string): boolean => {
    const [node, other] = [graph.find(sha), graph.find(ancestor)];
    return node !== undefined && other !== undefined && graph.descendsFrom(node, other);
  };
  const contains = (version: string[], other: string[]): boolean =>
    other.every((held) => version.some((sha) => sha === held || descends(sha, held)));
  return mapPaced(replacements, ({ deploymentId, rolledBackId, version, previous, isReturn }) =>
    (isReturn || contains(previous, version)) && !contains(version, previous)
      ? { deploymentId, rolledBackId }
      : undefined,
  );
}
