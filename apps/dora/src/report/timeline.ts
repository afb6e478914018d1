import type { Store } from '@leadline/database';
import { PACKED } from '../results/months';
import type { Evidence } from '../results/result';
import { Columns } from './columns';
import type { Span } from './window';

type Field<Table extends keyof typeof PACKED> = keyof (typeof PACKED)[Table]['numbers'] & string;

interface Summary {
  /** Null until the project has been computed. */
  evidence: Evidence | null;
  firstDeployedAt: Date | null;
  /** The last deployment before the span that was read. */
  earlierDeployedAt: Date | null;
}

/** All that a report needs of a project, over at least the span that was read. */
export interface Timeline extends Summary {
  deployments: Columns<Field<'deployments'>>;
  changes: Columns<Field<'changes'>>;
}

interface Month {
  projectId: number;
  startsAt: number;
  deployments: string | null;
  changes: string | null;
}

const SUMMARIES = `
  select id, evidence,
    (select min(finished_at) from deployments where project_id = project.id) as "firstDeployedAt",
    (select max(finished_at) from deployments where project_id = project.id and finished_at < $2) as "earlierDeployedAt"
  from projects project where id = any($1)`;

const MONTHS = `
  select project_id as "projectId", date_part('epoch', starts_at) * 1000 as "startsAt", deployments, changes
  from months where project_id = any($1) and ends_at > $2 and starts_at < $3 order by project_id, starts_at`;

function timelineOf(summary: Summary, months: Month[]): Timeline {
  const unpack = <Table extends keyof typeof PACKED>(table: Table): Columns<Field<Table>> =>
    Columns.unpack(
      Object.keys(PACKED[table].numbers) as Field<Table>[],
      months.map((month) => ({ startsAt: month.startsAt, base64: month[table] })),
    );
  return { ...summary, deployments: unpack('deployments'), changes: unpack('changes') };
}

export const NOT_COMPUTED = timelineOf({ evidence: null, firstDeployedAt: null, earlierDeployedAt: null }, []);

/** What `reduce` makes of each computed project's timeline. Only one of those is in memory at a time. */
export async function readTimelines<Reduced>(
  store: Store,
  projectIds: number[],
  { from, to }: Span,
  reduce: (timeline: Timeline) => Reduced,
): Promise<Map<number, Reduced>> {
  const rows = await store.query<Summary & { id: number }>(SUMMARIES, [projectIds, from.toISOString()]);
  const waiting = new Map(rows.map((summary) => [summary.id, summary]));
  const reduced = new Map<number, Reduced>();
  const months: Month[] = [];
  const finish = (id: number | undefined): void => {
    const summary = id === undefined ? undefined : waiting.get(id);
    if (summary && waiting.delete(summary.id)) reduced.set(summary.id, reduce(timelineOf(summary, months.splice(0))));
  };
  await store.each(MONTHS, [[...waiting.keys()], from.toISOString(), to.toISOString()], (month: Month) => {
    if (month.projectId !== months[0]?.projectId) finish(months[0]?.projectId);
    months.push(month);
  });
  for (const id of [months[0]?.projectId, ...waiting.keys()]) finish(id);
  return reduced;
}
