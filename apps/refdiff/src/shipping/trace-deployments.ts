import type { Arrival, ShippedCommit, Shipping } from '@leadline/lake';
import { forEachPaced } from '@leadline/plugin-sdk';
import type { CommitGraph } from '../graph/commit-graph';

export interface Shipped extends Pick<Shipping, 'commits'> {
  deployedRepoIds: string[];
}

/** What came before the deployments that are traced. */
interface Past {
  /** The repositories that have had their baseline. */
  deployedRepoIds: string[];
  /** Those of the graph's commits that had shipped. */
  shippedShas: string[];
}

/** What each deployment shipped first. `deployments` must be in order of finish. */
export async function traceDeployments(
  graph: CommitGraph,
  deployments: Pick<Arrival, 'id' | 'commits'>[],
  past: Past = { deployedRepoIds: [], shippedShas: [] },
): Promise<Shipped> {
  const history = new DeployedHistory(graph);
  for (const node of past.shippedShas.flatMap((sha) => graph.find(sha) ?? [])) history.ship(node, '', true);
  const deployedRepos = new Set(past.deployedRepoIds);
  await forEachPaced(deployments, ({ id, commits }) => {
    const nodes = commits.flatMap(({ sha }) => graph.find(sha) ?? []);
    for (const node of nodes) history.ship(node, id, !graph.reposOf(node).some((repoId) => deployedRepos.has(repoId)));
    for (const repoId of nodes.flatMap((node) => graph.reposOf(node))) deployedRepos.add(repoId);
  });
  return { commits: history.commits(), deployedRepoIds: [...deployedRepos] };
}

type Shipment = Omit<ShippedCommit, 'commitSha'>;

/** The part of a graph that has been deployed so far. All deployments together walk each commit once. */
class DeployedHistory {
  private readonly shipments: (Shipment | undefined)[];
  private readonly inOrder: number[] = [];

  constructor(private readonly graph: CommitGraph) {
    this.shipments = new Array<Shipment | undefined>(graph.size).fill(undefined);
  }

  /**
   * Assigns a commit and its ancestors to a deployment, except those that an earlier one shipped. A commit without a
   * deployed ancestor, as when an unrelated repository is merged in, belongs to the baseline.
   */
  ship(deployed: number, deploymentId: string, isFirstOfRepository: boolean): void {
    const { graph, shipments } = this;
    const baseline = { deploymentId, inBaseline: true };
    const change = { deploymentId, inBaseline: false };
    const isImported = (node: number): boolean =>
      // The parents of a commit that is known only as a parent are unknown.
      graph.reposOf(node).length > 0 &&
      graph.parentsOf(node).every((parent) => {
        const shipment = shipments[parent];
        return shipment?.deploymentId === deploymentId && shipment.inBaseline;
      });
    graph.walk(
      deployed,
      (node) => !shipments[node],
      (node) => {
        shipments[node] = isFirstOfRepository || isImported(node) ? baseline : change;
        this.inOrder.push(node);
      },
    );
  }

  /** In the order in which they shipped. */
  *commits(): Generator<ShippedCommit> {
    for (const node of this.inOrder) {
      const shipment = this.shipments[node];
      if (shipment)
        yield {
          commitSha: this.graph.shaOf(node),
          deploymentId: shipment.deploymentId,
          inBaseline: shipment.inBaseline,
        };
    }
  }
}
