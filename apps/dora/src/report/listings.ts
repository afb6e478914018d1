import type {
  ChangeSort,
  CorrectedKind,
  DoraApi,
  DoraChange,
  DoraDeployment,
  DoraIncident,
  DoraRows,
  Input,
  RowsQuery,
  WaitingChange,
} from '@leadline/contracts';
import type { Snapshot } from './reader';
import type { Span } from './window';

/** One kind of row behind the numbers. In its SQL, `$1` is the project. */
export interface Listing<Item> {
  name: string;
  /** The SQL of each field. */
  fields: Record<keyof Item, string>;
  /** The `from` and `where` clauses. */
  source: string;
  /** The parameters from `$2` on. */
  values: (window: Span) => unknown[];
  /** Ends in an id, so that pages neither overlap nor skip. */
  order: string;
  /** Paths into an item. */
  csvColumns: string[];
}

function iso(column: string): string {
  return `to_char(${column} at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')`;
}

/** Joined as it is now, so that a correction shows on its row at once, and goes at once when it is undone. */
function correctable(kind: CorrectedKind): { id: string; correction: string } {
  return {
    id: 'id',
    correction: `(
      select json_build_object('id', id, 'action', action, 'reason', reason, 'status', status, 'createdAt', ${iso('created_at')})
      from corrections where project_id = $1 and kind = '${kind}' and row_id = page.id order by id desc limit 1
    )`,
  };
}

const CORRECTION_COLUMNS = ['id', 'correction.action', 'correction.reason'];

/** `[$2, $3)` is the window, `$4` the repository and `$5` the environment. */
function selecting({ repository, environment }: RowsQuery, ...more: unknown[]): Listing<object>['values'] {
  return ({ from, to }) => [from.toISOString(), to.toISOString(), repository, environment, ...more];
}

function inGroups(repositories = 'repositories'): string {
  const holds = (names: string, name: string): string =>
    `(${name}::text is null or ${name} = any(${names}) or (${name} = '' and ${names} = '{}'))`;
  return `${holds(repositories, '$4')} and ${holds('environments', '$5')}`;
}

export function deploymentListing(query: Input<DoraApi['listDeployments']>): Listing<DoraDeployment> {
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
    repositories: 'repositories',
  };
  return {
    name: 'deployments',
    fields: { ...fields, ...correctable('deployment') },
    source: `from deployments
      where project_id = $1 and finished_at >= $2 and finished_at < $3
        and ${inGroups()} and failed = coalesce($6, failed) and rework = coalesce($7, rework)`,
    values: selecting(query, query.failed, query.rework),
    order: 'finished_at desc, id desc',
    csvColumns: [...Object.keys(fields), ...CORRECTION_COLUMNS],
  };
}

const STAGE_COLUMNS = Object.entries({
  codingSeconds: 'coding_seconds',
  waitingForReviewSeconds: 'waiting_for_review_seconds',
  reviewSeconds: 'review_seconds',
  waitingForDeploymentSeconds: 'waiting_for_deployment_seconds',
});

const CHANGE_FIELDS = {
  key: 'key',
  kind: 'kind',
  title: 'title',
  url: 'url',
  author: 'author',
  repository: 'repository',
  startedAt: iso('started_at'),
};

const CHANGE_ORDERS: Record<ChangeSort, string> = {
  newest: 'deployed_at desc, started_at desc, id desc',
  slowest: 'lead_time_seconds desc, id desc',
  fastest: 'lead_time_seconds, id',
  slowestCoding: 'coding_seconds desc nulls last, id desc',
  slowestWaitingForReview: 'waiting_for_review_seconds desc nulls last, id desc',
  slowestReview: 'review_seconds desc nulls last, id desc',
  slowestWaitingForDeployment: 'waiting_for_deployment_seconds desc nulls last, id desc',
};

export function changeListing(query: Input<DoraApi['listChanges']>): Listing<DoraChange> {
  const fields = {
    ...CHANGE_FIELDS,
    deploymentKey: '(select key from deployments where project_id = $1 and id = deployment_id)',
    deployedAt: iso('deployed_at'),
    leadTimeSeconds: 'lead_time_seconds::float8',
  };
  const stages = STAGE_COLUMNS.map(([stage, column]) => `'${stage}', ${column}`).join();
  return {
    name: 'changes',
    fields: {
      ...fields,
      ...correctable('change'),
      linkedBy: 'linked_by',
      stages: `case when coding_seconds is not null then json_build_object(${stages}) end`,
    },
    source: `from changes
      where project_id = $1 and deployed_at >= $2 and deployed_at < $3
        and ${inGroups('array[repository]')} and excluded = $6
        and ($7::text is null or deployment_id in (select id from deployments where project_id = $1 and key = $7))`,
    values: selecting(query, query.excluded ?? false, query.deploymentKey),
    order: CHANGE_ORDERS[query.sort],
    csvColumns: [
      ...Object.keys(fields),
      ...STAGE_COLUMNS.map(([stage]) => `stages.${stage}`),
      'linkedBy',
      ...CORRECTION_COLUMNS,
    ],
  };
}

export function waitingListing({
  state,
  repository,
  excluded = false,
}: Input<DoraApi['listWaiting']>): Listing<WaitingChange> {
  const fields = {
    ...CHANGE_FIELDS,
    state: 'state',
    mergedAt: iso('merged_at'),
    ageSeconds: `greatest(0, round(date_part('epoch', now() - started_at)))`,
  };
  return {
    name: 'waiting',
    fields: { ...fields, ...correctable('change') },
    source: `from waiting
      where project_id = $1 and state = coalesce($2, state) and repository = coalesce($3, repository) and excluded = $4`,
    values: () => [state, repository, excluded],
    order: 'started_at, id',
    csvColumns: [...Object.keys(fields), ...CORRECTION_COLUMNS],
  };
}

export function incidentListing(query: Input<DoraApi['listIncidents']>): Listing<DoraIncident> {
  const fields = {
    key: 'key',
    title: 'title',
    url: 'url',
    createdAt: iso('created_at'),
    resolvedAt: iso('resolved_at'),
    untimed: 'untimed',
    deploymentKey: 'deployment_key',
    unknownCause: 'unknown_cause',
    deploymentId: 'deployment_id',
  };
  return {
    name: 'incidents',
    fields: { ...fields, ...correctable('incident') },
    source: `from incidents
      left join (
        select project_id, id as deployment_id, key as deployment_key, finished_at, repositories, environments from deployments
      ) failed using (project_id, deployment_id)
      where project_id = $1 and coalesce(finished_at, created_at) >= $2 and coalesce(finished_at, created_at) < $3
        and ${inGroups()} and dismissed = $6`,
    values: selecting(query, query.dismissed ?? false),
    order: 'created_at desc, id desc',
    csvColumns: [...Object.keys(fields), ...CORRECTION_COLUMNS],
  };
}

export async function readRows<Item extends object>(
  { store, project }: Snapshot,
  { fields, source, values, order }: Listing<Item>,
  window: Span,
  { limit, offset }: { limit: number; offset: number },
): Promise<DoraRows<Item>> {
  const parameters = [project?.id, ...values(window)];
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
