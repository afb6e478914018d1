import type { Grouping } from '@leadline/contracts';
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
    counted: 'true',
    groups: { repository: 'repositories', environment: 'environments' },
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
    counted: 'not excluded',
    groups: { repository: 'array[repository]', environment: 'environments' },
    numbers: {
      leadTimeSeconds: 'lead_time_seconds',
      codingSeconds: 'coding_seconds',
      waitingForReviewSeconds: 'waiting_for_review_seconds',
      reviewSeconds: 'review_seconds',
      waitingForDeploymentSeconds: 'waiting_for_deployment_seconds',
    },
  },
};

type Table = keyof typeof PACKED;

/** For each group's key, or '' for none, the packed positions of its rows in a month, in any order. */
export type PackedGroups = Record<string, string>;

/** Column after column in base64. Each is SQL for four bytes, big-endian. */
function base64(columns: string[]): string {
  return `replace(encode(${columns.map((sql) => `string_agg(${sql}, '')`).join(' || ')}, 'base64'), E'\\n', '')`;
}

/**
 * The first column of `numbers` has the milliseconds since the month began, in order. `hashes`, of the ids, tell which rows
 * another project has too. They and the groups are columns of their own, since most reports need neither.
 */
function packed(table: Table): string {
  const { time, counted, numbers, groups } = PACKED[table];
  const columns = [`(date_part('epoch', ${time} - starts_at) * 1000)::bigint`, ...Object.values(numbers)]
    .map((sql) => `case when ${sql} is null then ${NONE} else least(${sql}, ${NONE - 1}) end`)
    .map((sql) => `substr(int8send(${sql}), 5)`);
  // By the whole list of names first, which leaves few lists to take apart.
  const groupsBy = (grouping: Grouping): string => `'${grouping}', (
    select jsonb_object_agg(name, positions) from (
      select coalesce(name, '') as name, ${base64(['positions'])} as positions
      from (select by_${grouping} as names, string_agg(int4send(position), '') as positions from rows group by 1) listed
      left join unnest(names) name on true group by 1
    ) grouped
  )`;
  return `lateral (
    with rows as materialized (
      select ${columns.map((sql, index) => `${sql} as number_${index}`).join()}, hashtext(id) as hash,
        ${groups.repository} collate "C" as by_repository, ${groups.environment} collate "C" as by_environment,
        (row_number() over (order by ${time}, id))::int - 1 as position
      from ${table}
      where project_id = $1 and ${time} >= starts_at and ${time} < ends_at and ${counted} order by ${time}, id
    )
    select ${base64(columns.map((_, index) => `number_${index}`))} as numbers, ${base64(['int4send(hash)'])} as hashes,
      jsonb_build_object(${groupsBy('repository')}, ${groupsBy('environment')}) as groups
    from rows
  )`;
}

const COLUMNS = ['deployments', 'deployment_hashes', 'deployment_groups', 'changes', 'change_hashes', 'change_groups'];

const PACK = `
  insert into months (project_id, starts_at, ends_at, ${COLUMNS.join()})
  select $1, starts_at, ends_at, deployed.*, shipped.*
  from (select distinct date_trunc('month', instant, 'UTC') as starts_at from unnest($2::timestamptz[]) instant) month,
    lateral (select (starts_at at time zone 'UTC' + interval '1 month') at time zone 'UTC' as ends_at) ending,
    ${packed('deployments')} deployed, ${packed('changes')} shipped
  on conflict (project_id, starts_at) do update set ${COLUMNS.map((name) => `${name} = excluded.${name}`).join()}`;

/** Repacks the months, in UTC, that these instants lie in. */
export async function packMonths(store: Store, projectId: number, instants: Date[]): Promise<void> {
  await store.query(PACK, [projectId, instants.map((instant) => instant.toISOString())]);
}
