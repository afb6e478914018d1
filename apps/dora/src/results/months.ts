import type { Store } from '@leadline/database';

/** Encodes null. Packed numbers have 32 bits, so a duration of more than 136 years counts as just under this. */
export const NONE = 2 ** 32 - 1;

/**
 * What a report needs of each deployment and change, as SQL. A month's are packed into one row, since reading a row for
 * each of 100,000 changes takes several times as long as all else in a report.
 */
export const PACKED = {
  deployments: {
    time: 'finished_at',
    numbers: {
      baseline: 'baseline::int',
      failed: 'failed::int',
      untimed: 'untimed::int',
      rework: 'rework::int',
      recoverySeconds: 'recovery_seconds',
    },
  },
  changes: {
    time: 'deployed_at',
    numbers: {
      leadTimeSeconds: 'lead_time_seconds',
      codingSeconds: 'coding_seconds',
      waitingForReviewSeconds: 'waiting_for_review_seconds',
      reviewSeconds: 'review_seconds',
      waitingForDeploymentSeconds: 'waiting_for_deployment_seconds',
    },
  },
};

/** Column after column in base64, big-endian. The first has the milliseconds since the month began, in order. */
function packed(table: keyof typeof PACKED): string {
  const { time, numbers } = PACKED[table];
  const columns = [`(date_part('epoch', ${time} - starts_at) * 1000)::bigint`, ...Object.values(numbers)]
    .map((sql) => `case when ${sql} is null then ${NONE} else least(${sql}, ${NONE - 1}) end`)
    .map((sql) => `string_agg(substr(int8send(${sql}), 5), '')`);
  return `(
    select replace(encode(${columns.join(' || ')}, 'base64'), E'\\n', '')
    from (select * from ${table} where project_id = $1 and ${time} >= starts_at and ${time} < ends_at order by ${time}, id) rows
  )`;
}

const PACK = `
  insert into months (project_id, starts_at, ends_at, deployments, changes)
  select $1, starts_at, ends_at, ${packed('deployments')}, ${packed('changes')}
  from (select distinct date_trunc('month', instant, 'UTC') as starts_at from unnest($2::timestamptz[]) instant) month,
    lateral (select (starts_at at time zone 'UTC' + interval '1 month') at time zone 'UTC' as ends_at) ending
  on conflict (project_id, starts_at) do update set deployments = excluded.deployments, changes = excluded.changes`;

/** Repacks the months, in UTC, that these instants lie in. */
export async function packMonths(store: Store, projectId: number, instants: Date[]): Promise<void> {
  await store.query(PACK, [projectId, instants.map((instant) => instant.toISOString())]);
}
