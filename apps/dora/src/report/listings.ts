import type { DoraApi, DoraChange, DoraDeployment, DoraIncident, DoraRows, Input } from '@leadline/contracts';
import type { Snapshot } from './reader';
import type { Span } from './window';

/** One kind of row behind the numbers. In its SQL, `$1` is the project and `[$2, $3)` the window. */
export interface Listing<Item> {
  name: string;
  /** The SQL of each field. */
  fields: Record<keyof Item, string>;
  /** The `from` and `where` clauses. */
  source: string;
  /** The parameters from `$4` on. */
  values: unknown[];
  /** Ends in an id, so that pages neither overlap nor skip. */
  order: string;
  /** Paths into an item. */
  csvColumns: string[];
}

function iso(column: string): string {
  return `to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}

export function deploymentListing({ failed, rework }: Input<DoraApi['listDeployments']>): Listing<DoraDeployment> {
  const fields = {
    key: 'key',
    name: 'name',
    environment: 'environment',
    finishedAt: iso('finished_at'),
    url: 'url',
    baseline: 'baseline',
    changes: 'changes',
    failed: 'failed',
    recoverySeconds: 'recovery_seconds::float8',
    untimed: 'untimed',
    rework: 'rework',
    causes: 'causes',
    linkedBy: 'linked_by',
    unresolved: 'unresolved',
    possibleFailures: 'possible_failures',
  };
  return {
    name: 'deployments',
    fields,
    source: `from deployments
      where project_id = $1 and finished_at >= $2 and finished_at < $3
        and failed = coalesce($4, failed) and rework = coalesce($5, rework)`,
    values: [failed, rework],
    order: 'finished_at desc, id desc',
    csvColumns: Object.keys(fields),
  };
}

const STAGE_COLUMNS = Object.entries({
  codingSeconds: 'coding_seconds',
  waitingForReviewSeconds: 'waiting_for_review_seconds',
  reviewSeconds: 'review_seconds',
  waitingForDeploymentSeconds: 'waiting_for_deployment_seconds',
});

const CHANGE_ORDERS = {
  newest: 'deployed_at desc, started_at desc, id desc',
  slowest: 'lead_time_seconds desc, id desc',
  fastest: 'lead_time_seconds, id',
};

export function changeListing({ sort, deploymentKey }: Input<DoraApi['listChanges']>): Listing<DoraChange> {
  const fields = {
    key: 'key',
    kind: 'kind',
    title: 'title',
    url: 'url',
    author: 'author',
    repository: 'repository',
    startedAt: iso('started_at'),
    deploymentKey: '(select key from deployments where project_id = $1 and id = deployment_id)',
    deployedAt: iso('deployed_at'),
    leadTimeSeconds: 'lead_time_seconds::float8',
  };
  const stages = STAGE_COLUMNS.map(([stage, column]) => `'${stage}', ${column}`).join();
  return {
    name: 'changes',
    fields: {
      ...fields,
      linkedBy: 'linked_by',
      stages: `case when coding_seconds is not null then json_build_object(${stages}) end`,
    },
    source: `from changes
      where project_id = $1 and deployed_at >= $2 and deployed_at < $3
        and ($4::text is null or deployment_id in (select id from deployments where project_id = $1 and key = $4))`,
    values: [deploymentKey],
    order: CHANGE_ORDERS[sort],
    csvColumns: [...Object.keys(fields), ...STAGE_COLUMNS.map(([stage]) => `stages.${stage}`), 'linkedBy'],
  };
}

export function incidentListing(): Listing<DoraIncident> {
  const fields = {
    key: 'key',
    title: 'title',
    url: 'url',
    createdAt: iso('created_at'),
    resolvedAt: iso('resolved_at'),
    untimed: 'untimed',
    deploymentKey: 'deployment_key',
    unknownCause: 'unknown_cause',
  };
  return {
    name: 'incidents',
    fields,
    source: `from incidents
      left join (select project_id, id as deployment_id, key as deployment_key, finished_at from deployments) failed
        using (project_id, deployment_id)
      where project_id = $1 and coalesce(finished_at, created_at) >= $2 and coalesce(finished_at, created_at) < $3`,
    values: [],
    order: 'created_at desc, id desc',
    csvColumns: Object.keys(fields),
  };
}

export async function readRows<Item extends object>(
  { store, project }: Snapshot,
  { fields, source, values, order }: Listing<Item>,
  { from, to }: Span,
  { limit, offset }: { limit: number; offset: number },
): Promise<DoraRows<Item>> {
  const parameters = [project?.id, from.toISOString(), to.toISOString(), ...values];
  const columns = Object.entries<string>(fields).map(([field, sql]) => `${sql} as "${field}"`);
  const [total] = await store.query<{ count: number }>(`select count(*)::int ${source}`, parameters);
  // The page is cut first, so that the rows before it are not formatted.
  const items = await store.query<Item>(
    `select ${columns.join()} from (select * ${source} order by ${order} limit ${limit} offset ${offset}) page
     order by ${order}`,
    parameters,
  );
  return { count: total?.count ?? 0, items };
}
