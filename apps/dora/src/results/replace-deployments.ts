import type { Store } from '@leadline/database';
import { fingerprint, forEachPaced } from '@leadline/plugin-sdk';
import { packMonths } from './months';
import type { ChangeResult, DeploymentResult, DoraResult } from './result';
import { changeTable, deploymentTable, type ChangeRow, type DeploymentRow } from './tables';

const STORED = 'select id, digest, shipment_digest as "shipmentDigest" from deployments where project_id = $1';

const SHIPMENTS = `
  select id, changes, shipment_digest as "shipmentDigest", array(
    select distinct repository from changes
    where project_id = $1 and deployed_at = finished_at and deployment_id = deployment.id and not excluded
  ) as repositories
  from deployments deployment where project_id = $1 and id = any($2)`;

/** Writes only the deployments that differ, and only the changes of those that shipped something else. */
export async function replaceDeployments(store: Store, projectId: number, result: DoraResult): Promise<void> {
  const stored = new Map((await store.query<StoredDigests>(STORED, [projectId])).map((row) => [row.id, row]));
  const { rewritten, changes, updated } = await differencesOf(projectId, result, stored);
  const current = new Set(result.deployments.map(({ id }) => id));
  const obsolete = [
    ...Array.from(stored.keys()).filter((id) => !current.has(id)),
    ...rewritten.map(({ id }) => id).filter((id) => stored.has(id)),
  ];

  const removed = await remove(store, projectId, obsolete);
  await store.upsert(changeTable, changes);
  const written = rewritten.concat(await withShipments(store, projectId, updated));
  await store.upsert(deploymentTable, written);
  const instants = [...removed, ...written].map(({ finishedAt }) => finishedAt);
  await packMonths(store, projectId, instants);
}

async function remove(store: Store, projectId: number, ids: string[]): Promise<Pick<DeploymentRow, 'finishedAt'>[]> {
  if (ids.length === 0) return [];
  return store.query(
    `with shipped as (delete from changes where project_id = $1 and deployment_id = any($2))
     delete from deployments where project_id = $1 and id = any($2) returning finished_at as "finishedAt"`,
    [projectId, ids],
  );
}

async function withShipments(store: Store, projectId: number, rows: Differences['updated']): Promise<DeploymentRow[]> {
  const byId = new Map(rows.map((row) => [row.id, row]));
  const shipments = await store.query<ShipmentColumns & Pick<DeploymentRow, 'id' | 'repositories'>>(SHIPMENTS, [
    projectId,
    [...byId.keys()],
  ]);
  return shipments.flatMap((shipment) => {
    const row = byId.get(shipment.id);
    return row ? { ...row, ...shipment, repositories: union(row.repositories, shipment.repositories) } : [];
  });
}

function union(some: string[], others: string[]): string[] {
  return [...new Set(some.concat(others))].sort();
}

const NO_STAGES = {
  codingSeconds: null,
  waitingForReviewSeconds: null,
  reviewSeconds: null,
  waitingForDeploymentSeconds: null,
};

type StoredDigests = Pick<DeploymentRow, 'id' | 'digest' | 'shipmentDigest'>;

/** The columns that follow from what a deployment shipped. */
type ShipmentColumns = Pick<DeploymentRow, 'changes' | 'shipmentDigest'>;

interface Differences {
  /** Deployments that are new or shipped something else, and their changes. */
  rewritten: DeploymentRow[];
  changes: ChangeRow[];
  /** Deployments that shipped the same, and differ in other columns. */
  updated: Omit<DeploymentRow, keyof ShipmentColumns>[];
}

async function differencesOf(
  projectId: number,
  { deployments, changes, reused }: DoraResult,
  stored: ReadonlyMap<string, StoredDigests>,
): Promise<Differences> {
  const changesOf = new Map(deployments.map(({ id }): [string, ChangeResult[]] => [id, []]));
  for (const change of changes) changesOf.get(change.deploymentId)?.push(change);

  const differences: Differences = { rewritten: [], changes: [], updated: [] };
  await forEachPaced(deployments, (deployment) => {
    const known = stored.get(deployment.id);
    const kept = reused?.deploymentIds.has(deployment.id) ? known : undefined;
    const digest = digestOf(deployment);
    const shipped = changesOf.get(deployment.id) ?? [];
    const shipmentDigest = kept?.shipmentDigest ?? shipmentDigestOf(deployment, shipped);
    if (shipmentDigest !== known?.shipmentDigest) {
      const { finishedAt: deployedAt, environments } = deployment;
      const counted = shipped.filter(({ excluded }) => !excluded);
      const repositories = union(
        deployment.repositories,
        counted.map(({ repository }) => repository),
      );
      differences.rewritten.push({
        projectId,
        digest,
        shipmentDigest,
        changes: counted.length,
        ...deployment,
        repositories,
      });
      for (const { stages, excluded = false, ...change } of shipped) {
        differences.changes.push({
          projectId,
          deployedAt,
          environments,
          excluded,
          ...change,
          ...(stages ?? NO_STAGES),
        });
      }
    } else if (digest !== known.digest) differences.updated.push({ projectId, digest, ...deployment });
  });
  return differences;
}

/** Every run hashes every deployment, and serialising keys and dates would be most of that work. */
function digestOf(deployment: DeploymentResult): string {
  return fingerprint(Object.values(deployment).map((value: unknown) => (value instanceof Date ? +value : value)));
}

function shipmentDigestOf({ finishedAt, environments }: DeploymentResult, changes: ChangeResult[]): string {
  return fingerprint([finishedAt, environments, changes.toSorted((a, b) => (a.id < b.id ? -1 : 1))]);
}
