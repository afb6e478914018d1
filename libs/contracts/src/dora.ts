import { IANAZone } from 'luxon';
import { z } from 'zod';
import { correctionApi } from './corrections';
import { doraChange, doraDeployment, doraIncident, stages, waitingChange, type DoraRows } from './dora-rows';
import { attachment, http } from './endpoint';
import { isoTime, name, paging, text } from './fields';
import { LIMITS } from './limits';
import { pipelineSummary, syncFailure } from './pipelines';
import { projectSearch } from './projects';

export { FAILURE_SIGNALS } from './dora-rows';
export type * from './dora-rows';

const band = z.enum(['elite', 'high', 'medium', 'low']);
export type Band = z.infer<typeof band>;

const seconds = z.number().nullable();
const rate = z.number().min(0).max(1).nullable();
/** Why the values beside it are null; null when they are known. */
const reason = z.string().nullable();

const doraMetrics = z.object({
  window: z.object({ from: isoTime, to: isoTime, tz: z.string() }),
  deploymentFrequency: z.object({
    deployments: z.int(),
    deploymentDays: z.int(),
    perWeek: z.number().nullable(),
    band: band.nullable(),
    reason,
  }),
  leadTime: z.object({
    changes: z.int(),
    p50Seconds: seconds,
    p90Seconds: seconds,
    /** The median of each stage, over the changes that are pull requests. */
    stages: stages.nullable(),
    stagesReason: reason,
    band: band.nullable(),
    reason,
  }),
  changeFailureRate: z.object({ failedDeployments: z.int(), rate, band: band.nullable(), reason }),
  recoveryTime: z.object({
    recovered: z.int(),
    /** Failed deployments that are over, at an unknown time. */
    untimed: z.int(),
    open: z.int(),
    p50Seconds: seconds,
    p90Seconds: seconds,
    band: band.nullable(),
    reason,
  }),
  reworkRate: z.object({ reworkDeployments: z.int(), rate, reason }),
});
export type DoraMetrics = z.infer<typeof doraMetrics>;

const doraBucket = z.object({
  /** The first day of its week or month in the report's zone, even where the window cuts `from` or `to` short. */
  date: z.iso.date(),
  from: isoTime,
  to: isoTime,
  deployments: z.int(),
  deploymentDays: z.int(),
  changes: z.int(),
  leadTimeP50Seconds: seconds,
  stages: stages.nullable(),
  failedDeployments: z.int(),
  changeFailureRate: rate,
  recoveryP50Seconds: seconds,
  reworkDeployments: z.int(),
  reworkRate: rate,
});
export type DoraBucket = z.infer<typeof doraBucket>;

const interval = z.enum(['day', 'week', 'month']);
export type Interval = z.infer<typeof interval>;

const blocks = doraMetrics.omit({ window: true });

const metricName = blocks.keyof();
export const METRIC_NAMES = metricName.options;
export type MetricName = z.infer<typeof metricName>;

const caveatCode = z.enum([
  'noIncidentSource',
  'untracedDeployments',
  'untracedIncidents',
  'unshippedChanges',
  'possibleFailures',
  'staleData',
  'incompleteHistory',
  'releaseTags',
]);
export type CaveatCode = z.infer<typeof caveatCode>;

/** Why a number may be wrong. One that concerns several metrics comes once for each, with the same text. */
const caveat = z.object({ metric: metricName, code: caveatCode, text: z.string() });
export type Caveat = z.infer<typeof caveat>;

const grouping = z.enum(['repository', 'environment']);
export type Grouping = z.infer<typeof grouping>;

/** The key is null for the deployments that name no repository of the project, or no environment. */
const doraGroup = z.object({ key: z.string().nullable(), ...blocks.shape });
export type DoraGroup = z.infer<typeof doraGroup>;

const doraReport = doraMetrics.extend({
  caveats: z.array(caveat),
  computedAt: isoTime.nullable(),
  /** Only from a failed or partial sync until one succeeds. */
  syncFailure: syncFailure.optional(),
  previous: doraMetrics,
  interval,
  series: z.array(doraBucket),
  /** Only with `groupBy`. */
  groups: z.array(doraGroup).optional(),
});
export type DoraReport = z.infer<typeof doraReport>;

/** A metric's headline value against that of the previous period. */
const metricChange = z.object({
  value: z.number().nullable(),
  previous: z.number().nullable(),
  /** In the value's own unit. Null unless both are known. */
  difference: z.number().nullable(),
  /** The difference as a share of the previous value. Null also where that is 0. */
  relative: z.number().nullable(),
});
export type MetricChange = z.infer<typeof metricChange>;

/** A metric over the rows of many projects together. */
const metricTotal = metricChange.extend({
  /** The deployments, changes or recoveries behind the value. */
  rows: z.int(),
  /** How many projects have a value, and how many of those got better and worse. */
  projects: z.int(),
  better: z.int(),
  worse: z.int(),
});
export type MetricTotal = z.infer<typeof metricTotal>;

const overviewSort = z.enum(['name', ...METRIC_NAMES, ...METRIC_NAMES.map((metric) => `${metric}Change` as const)]);
export type OverviewSort = z.infer<typeof overviewSort>;

const projectOverview = z.object({
  name: z.string(),
  description: z.string(),
  blueprintId: z.int(),
  metrics: blocks,
  change: z.record(metricName, metricChange),
  caveats: z.array(caveat),
  /** By week. */
  series: z.array(doraBucket.pick({ date: true, deployments: true })),
  lastSync: pipelineSummary.nullable(),
});
export type ProjectOverview = z.infer<typeof projectOverview>;

const doraOverview = z.object({
  count: z.int(),
  window: doraMetrics.shape.window,
  previousWindow: doraMetrics.shape.window,
  /** Over all the projects that match, on any page. */
  totals: z.record(metricName, metricTotal),
  projects: z.array(projectOverview),
});
export type DoraOverview = z.infer<typeof doraOverview>;

/** The projects of all pages of an overview. The pages are large, since each one calculates every project. */
export async function allProjectOverviews(
  read: (paging: { page: number; pageSize: number }) => Promise<DoraOverview>,
): Promise<ProjectOverview[]> {
  const { pageSize } = LIMITS;
  const found = new Map<number, ProjectOverview>();
  for (let page = 1; ; page++) {
    const { count, projects } = await read({ page, pageSize });
    for (const project of projects) found.set(project.blueprintId, project);
    if (page * pageSize >= count) return [...found.values()];
  }
}

// Not an `instant`: a date stays a date until the zone is known.
const dateOrTime = z
  .union(
    [z.iso.datetime({ offset: true }), z.iso.date()],
    'must be an ISO 8601 date or time, such as 2026-01-31 or 2026-01-31T09:00:00Z',
  )
  .refine((value) => /^[1-8]/.test(value), 'must lie between the years 1000 and 8999');

// Node also takes offsets such as +02:00, and abbreviations such as IST, which mean different zones to different people.
const NO_ZONE_NAME = /^([^a-z]|(?!UTC|UCT|GMT|[CEMW]ET|[EHM]ST|PRC|RO[CK])[a-z]{3}$)/i;
const timeZone = z
  .string()
  .refine(
    (tz) => !NO_ZONE_NAME.test(tz) && IANAZone.isValidZone(tz),
    'must be an IANA time zone, such as Europe/Berlin',
  );

const windowQuery = z.object({
  name,
  from: dateOrTime.optional(),
  to: dateOrTime.optional(),
  tz: timeZone.default('UTC'),
});
export type WindowQuery = z.infer<typeof windowQuery>;

const listQuery = z.object({
  name,
  ...paging,
  format: z.enum(['json', 'csv']).default('json'),
  part: z.string().optional(),
});
export type ListQuery = z.infer<typeof listQuery>;

/** Each keeps the rows of one group. An empty one means the group without a key. */
const groupKey = text().optional().meta({ allowEmptyValue: true });
const groupFilters = { repository: groupKey, environment: groupKey };

const rowsQuery = windowQuery.extend({ ...listQuery.shape, ...groupFilters });
export type RowsQuery = z.infer<typeof rowsQuery>;

const changeSort = z.enum([
  'newest',
  'slowest',
  'fastest',
  'slowestCoding',
  'slowestWaitingForReview',
  'slowestReview',
  'slowestWaitingForDeployment',
]);
export const CHANGE_SORTS = changeSort.options;
export type ChangeSort = z.infer<typeof changeSort>;

const flag = z.union([z.boolean(), z.stringbool()], 'must be true or false').optional();

function rowsOf<Item>(item: z.ZodType<Item>): z.ZodType<DoraRows<Item> | z.infer<typeof attachment>> {
  return z.union([z.object({ count: z.int(), items: z.array(item) }), attachment]);
}

const viewer = { access: 'viewer' } as const;

const api = {
  getOverview: {
    route: http('GET', '/dora/overview', 'Read the DORA metrics of many projects', viewer),
    input: windowQuery.omit({ name: true }).extend({
      ...projectSearch.shape,
      sort: overviewSort.default('name'),
      order: z.enum(['asc', 'desc']).default('asc'),
    }),
    output: doraOverview,
  },
  getReport: {
    route: http('GET', '/projects/:name/dora', "Read a project's DORA metrics", viewer),
    input: windowQuery.extend({ interval: interval.default('week'), groupBy: grouping.optional() }),
    output: doraReport,
  },
  listDeployments: {
    route: http('GET', '/projects/:name/dora/deployments', 'List the deployments behind the metrics', viewer),
    input: rowsQuery.extend({ failed: flag, rework: flag }),
    output: rowsOf(doraDeployment),
  },
  listChanges: {
    route: http('GET', '/projects/:name/dora/changes', 'List the changes behind the lead time', viewer),
    input: rowsQuery.extend({ sort: changeSort.default('newest'), deploymentKey: text().optional(), excluded: flag }),
    output: rowsOf(doraChange),
  },
  listIncidents: {
    route: http('GET', '/projects/:name/dora/incidents', 'List the incidents behind the metrics', viewer),
    input: rowsQuery.extend({ dismissed: flag }),
    output: rowsOf(doraIncident),
  },
  listWaiting: {
    route: http('GET', '/projects/:name/dora/waiting', 'List the changes that have not shipped, oldest first', viewer),
    input: listQuery.extend({
      state: waitingChange.shape.state.optional(),
      repository: text().optional(),
      excluded: flag,
    }),
    output: rowsOf(waitingChange),
  },
  ...correctionApi,
};

export const doraService = { name: 'dora', api };
export type DoraApi = typeof api;
