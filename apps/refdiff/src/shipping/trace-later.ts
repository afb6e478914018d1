import type { Lake } from '@leadline/lake';
import { CommitGraph } from '../graph/commit-graph';
import { traceDeployments, type Deployment, type Traced } from './trace-deployments';

export interface Sequel {
  projectId: number;
  repoIds: string[];
  /** Those that have been traced, and those that follow them all. */
  earlier: Deployment[];
  later: Deployment[];
  /** The repositories that `earlier` deployed, and the commits that any has gained since. */
  deployedRepoIds: string[];
  addedShas: string[];
}

const shasOf = (deployments: Deployment[]): string[] => deployments.flatMap(({ commitShas }) => commitShas);

/** Traces later deployments through the little of the history that bears on them. Undefined if that cannot be done. */
export async function traceLater(lake: Lake, sequel: Sequel): Promise<Traced | undefined> {
  const { projectId, repoIds, earlier, later, deployedRepoIds, addedShas } = sequel;
  if (namesAny(shasOf(earlier), addedShas) || (await lake.links.shippers(projectId, addedShas)).size > 0)
    return undefined;

  // Deploying a shipped commit may be a rollback. That shows in a replay from the deployment that first shipped it.
  const shippers = await lake.links.shippers(projectId, await lake.links.named(repoIds, shasOf(later)));
  const first = earlier.findIndex(({ id }) => shippers.has(id));
  const replayed = first < 0 ? [] : earlier.slice(first);
  const deployments = replayed.concat(later);
  const deployed = await lake.links.named(repoIds, shasOf(deployments));
  const unshipped = await lake.links.unshipped(projectId, repoIds, deployed);
  const reshipped = await lake.links.shippedBy(
    projectId,
    replayed.map(({ id }) => id),
  );
  if (!unshipped || !reshipped) return undefined;

  const graph = new CommitGraph();
  const open = new Set(unshipped.concat(reshipped));
  await lake.history.eachCommit(repoIds, (commit) => graph.add(commit), { shas: deployed.concat([...open]) });
  const shippedShas = deployed.filter((sha) => !open.has(sha));
  const traced = await traceDeployments(graph, deployments, { deployedRepoIds, shippedShas });

  // The graph ends in the parents that had shipped before.
  const [newShas, laterIds] = [new Set(unshipped), new Set(later.map(({ id }) => id))];
  return {
    commits: Array.from(traced.commits).filter(({ commitSha }) => newShas.has(commitSha)),
    rollbacks: traced.rollbacks.filter(({ deploymentId }) => laterIds.has(deploymentId)),
    deployedRepoIds: traced.deployedRepoIds,
  };
}

/** Whether one of these names, which may be shortened, could mean one of these commits. */
function namesAny(names: string[], shas: string[]): boolean {
  const prefixes = new Set(names.map((name) => name.toLowerCase()));
  const lengths = [...new Set(names.map(({ length }) => length))];
  return shas.some((sha) => lengths.some((length) => prefixes.has(sha.slice(0, length))));
}
