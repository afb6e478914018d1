import type { Arrival, Lake, Shipping } from '@leadline/lake';
import { CommitGraph } from '../graph/commit-graph';
import { candidatePairs, copiesAmong } from './copies';
import { rollbacksAmong, type Replacement } from './rollbacks';
import { traceDeployments, type Shipped } from './trace-deployments';

type Traced = Shipped & Pick<Shipping, 'rollbacks' | 'copies'>;

interface IncrementalTrace {
  projectId: number;
  repoIds: string[];
  /** The deployments that have been traced, and the new ones after them. */
  earlier: Arrival[];
  later: Arrival[];
  /** Those that `later` made. */
  replacements: Replacement[];
  /** The repositories that `earlier` deployed, and the commits that any has gained since. */
  deployedRepoIds: string[];
  addedShas: string[];
}

const shasOf = (arrivals: Arrival[]): string[] => arrivals.flatMap(({ commits }) => commits.map(({ sha }) => sha));

/** Traces later deployments and new commits through the part of the history that they affect. Undefined if it cannot. */
export async function traceIncrementally(lake: Lake, trace: IncrementalTrace): Promise<Traced | undefined> {
  const { projectId, repoIds, earlier, later, replacements, deployedRepoIds, addedShas } = trace;
  if ((await lake.links.shippers(projectId, addedShas)).size > 0) return undefined;

  // To tell whether a commit descends from a shipped one, all that has shipped since then must be loaded.
  const candidates = candidatePairs(await lake.copies.lookalikes(repoIds, addedShas));
  const mayRollBack = (await lake.links.shippers(projectId, shasOf(later))).size > 0;
  const replaced = mayRollBack ? replacements.flatMap(({ previous }) => previous) : [];
  const compared = [...shasOf(later), ...replaced, ...candidates.flat()];
  const shippers = await lake.links.shippers(projectId, compared);
  const first = earlier.findIndex(({ id }) => shippers.has(id));
  const since = first < 0 ? [] : earlier.slice(first).map(({ id }) => id);
  const shipped = await lake.links.shippedBy(projectId, since);
  const unshipped = await lake.links.unshipped(projectId, repoIds, compared);
  if (!shipped || !unshipped) return undefined;

  const graph = new CommitGraph();
  await lake.history.eachCommit(repoIds, (commit) => graph.add(commit), { shas: shipped.concat(unshipped) });
  const traced = await traceDeployments(graph, later, { deployedRepoIds, shippedShas: shipped });
  // The graph ends in the parents that had shipped before.
  const newShas = new Set(unshipped);
  return {
    commits: Array.from(traced.commits).filter(({ commitSha }) => newShas.has(commitSha)),
    deployedRepoIds: traced.deployedRepoIds,
    rollbacks: await rollbacksAmong(replacements, graph),
    copies: await copiesAmong(candidates, graph),
  };
}
