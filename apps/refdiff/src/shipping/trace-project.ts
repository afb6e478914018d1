import { randomUUID } from 'node:crypto';
import type { ProjectState } from '@leadline/contracts';
import { scopeIds, type Arrival, type Lake } from '@leadline/lake';
import { fingerprint, type TaskContext } from '@leadline/plugin-sdk';
import { loadGraph } from '../graph/commit-graph';
import type { Checkpoint, Checkpoints } from './checkpoints';
import { candidatePairs, copiesAmong } from './copies';
import { findReplacements, rollbacksAmong, type Replacement } from './rollbacks';
import { traceDeployments } from './trace-deployments';
import { traceIncrementally } from './trace-incrementally';

/** Continues from the checkpoint if all that is new comes after it, and otherwise walks the whole history. */
export async function traceProject(
  lake: Lake,
  checkpoints: Checkpoints,
  task: TaskContext,
  { project, scopes }: ProjectState,
): Promise<void> {
  const [projectId, repoIds] = [project.id, scopeIds(scopes, 'repos')];
  const [revision, last] = await Promise.all([lake.revisions.of(repoIds), checkpoints.find(projectId)]);
  const arrivals = await lake.versions.arrivals(scopes);
  const replacements = await findReplacements(arrivals);
  const digest = digestOf(arrivals, replacements);

  async function continueFrom(checkpoint: Checkpoint): Promise<Checkpoint | undefined> {
    const { deployments, pass } = checkpoint.trace;
    const [earlier, later] = [arrivals.slice(0, deployments), arrivals.slice(deployments)];
    const laterIds = new Set(later.map(({ id }) => id));
    const earlierReplacements = replacements.filter(({ deploymentId }) => !laterIds.has(deploymentId));
    if (checkpoint.digest !== digestOf(earlier, earlierReplacements)) return undefined;
    const delta = await lake.revisions.between(checkpoint.trace.revision, revision);
    if (!delta) return undefined;
    const traced = await traceIncrementally(lake, {
      ...{ projectId, repoIds, earlier, later },
      replacements: replacements.filter(({ deploymentId }) => laterIds.has(deploymentId)),
      deployedRepoIds: checkpoint.deployedRepoIds,
      addedShas: delta.addedShas,
    });
    const trace = { pass, revision, deployments: arrivals.length };
    if (!traced || !(await lake.shipments.extend(projectId, checkpoint.trace, { ...traced, trace }))) return undefined;
    return { trace, digest, deployedRepoIds: traced.deployedRepoIds };
  }

  async function traceAll(): Promise<Checkpoint> {
    const readIds = arrivals.length > 0 ? repoIds : [];
    const [graph, lookalikes] = await Promise.all([loadGraph(lake, task, readIds), lake.copies.lookalikes(readIds)]);
    const { commits, deployedRepoIds } = await traceDeployments(graph, arrivals);
    const rollbacks = await rollbacksAmong(replacements, graph);
    const copies = await copiesAmong(candidatePairs(lookalikes), graph);
    const trace = { pass: randomUUID(), revision, deployments: arrivals.length };
    await lake.shipments.replace(projectId, { commits, rollbacks, copies, trace }, () =>
      checkpoints.requireNotDeleted(projectId),
    );
    return { trace, digest, deployedRepoIds };
  }

  // A pass without deployments reads no commits, so there is nothing to continue from.
  const canContinue = last && last.trace.deployments > 0 && !task.sync.fullSync;
  const continued = canContinue ? await continueFrom(last) : undefined;
  await checkpoints.save(projectId, continued ?? (await traceAll()));
}

function digestOf(arrivals: Arrival[], replacements: Replacement[]): string {
  return fingerprint([arrivals.map(({ id, commits }) => [id, commits.map(({ sha }) => sha)]), replacements]);
}
