import type { Grouping } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { PACKED, type PackedGroups } from '../results/months';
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
  deploymentHashes: string | null;
  changeHashes: string | null;
  deploymentGroups: PackedGroups | null;
  changeGroups: PackedGroups | null;
}

/** What to read besides the numbers. */
export interface Extras {
  groupBy?: Grouping;
  /** The projects whose rows need their `hash`. */
  hashed?: number[];
}

const SUMMARIES = `
  select id, evidence,
    (select min(finished_at) from deployments where project_id = project.id) as "firstDeployedAt",
    (select max(finished_at) from deployments where project_id = project.id and finished_at < $2) as "earlierDeployedAt"
  from projects project where id = any($1)`;

const MONTHS = `
  select project_id as "projectId", date_part('epoch', starts_at) * 1000 as "startsAt", deployments, changes,
    deployment_groups -> $4::text as "deploymentGroups", change_groups -> $4::text as "changeGroups",
    case when project_id = any($5) then deployment_hashes end as "deploymentHashes",
    case when project_id = any($5) then change_hashes end as "changeHashes"
  from months where project_id = any($1) and ends_at > $2 and starts_at < $3 order by project_id, starts_at`;

function timelineOf(summary: Summary, months: Month[]): Timeline {
  const unpack = <Table extends keyof typeof PACKED>(
    table: Table,
    row: 'deployment' | 'change',
  ): Columns<Field<Table>> =>
    Columns.unpack(
      Object.keys(PACKED[table].numbers) as Field<Table>[],
      months.map((month) => ({
        startsAt: month.startsAt,
        base64: month[table],
        hashes: month[`${row}Hashes`],
        groups: month[`${row}Groups`],
      })),
    );
  return { ...summary, deployments: unpack('deployments', 'deployment'), changes: unpack('changes', 'change') };
}

export const NOT_COMPUTED = timelineOf({ evidence: null, firstDeployedAt: null, earlierDeployedAt: null }, []);

/** Visits each computed project's timeline. Only one of those is in memory at a time. */
export async function eachTimeline(
  store: Store,
  projectIds: number[],
  { from, to, groupBy, hashed = [] }: Span & Extras,
  visit: (timeline: Timeline, projectId: number) => void,
): Promise<void> {
  const rows = await store.query<Summary & { id: number }>(SUMMARIES, [projectIds, from.toISOString()]);
  const waiting = new Map(rows.map((summary) => [summary.id, summary]));
  const months: Month[] = [];
  const finish = (id: number | undefined): void => {
    const summary = id === undefined ? undefined : waiting.get(id);
    if (summary && waiting.delete(summary.id)) visit(timelineOf(summary, months.splice(0)), summary.id);
  };
  const values = [[...waiting.keys()], from.toISOString(), to.toISOString(), groupBy, hashed];
  await store.each(MONTHS, values, (month: Month) => {
    if (month.projectId !== months[0]?.projectId) finish(months[0]?.projectId);
    months.push(month);
  });
  for (const id of [months[0]?.projectId, ...waiting.keys()]) finish(id);
}

/** The timeline of each group that has rows in the span. Its first deployment stays that of the project. */
export function groupsOf(timeline: Timeline, span: Span): [key: string, timeline: Timeline][] {
  const [deployments, changes] = [timeline.deployments.groupsWithin(span), timeline.changes.groupsWithin(span)];
  return [...new Set([...deployments.keys(), ...changes.keys()])].map((key) => [
    key,
    {
      ...timeline,
      deployments: deployments.get(key) ?? NOT_COMPUTED.deployments,
      changes: changes.get(key) ?? NOT_COMPUTED.changes,
    },
  ]);
}
