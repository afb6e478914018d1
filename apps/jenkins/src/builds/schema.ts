import { unescape } from 'node:querystring';
import type { CicdResult } from '@leadline/lake';
import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { actionFields, readActions, type Actions } from './actions';

/** The name of a matrix configuration, such as `ENV=prod,OS=linux`. Jenkins exports it only as part of a run's URL. */
function configurationName(url: string): string | undefined {
  const name = /\/([^/]+=[^/]+)\/\d+\/?$/.exec(url)?.[1];
  return name && unescape(name);
}

/** The value of each axis of a matrix configuration. */
export function axesOf({ name }: Stage): Map<string, string> {
  return new Map([...name.matchAll(/([^,=]+)=([^,]*)/g)].map(([, axis = '', value = '']) => [axis, value]));
}

const milliseconds = z.number().min(0).max(1e12).nullable().catch(null);

export interface ListedBuild extends Actions {
  number: number;
  building: boolean;
  result: string | null;
  scheduledAt: string;
  durationMs: number | null;
  /** The matrix configurations that ran in this build. */
  configurations?: Stage[];
  /** It was listed with `BRIEF_FIELDS` alone, so the rest is still to be read. */
  isBrief?: true;
}

/** Core fields only, which no plugin can fail to export. */
export const BRIEF_FIELDS = 'number,building,result,timestamp,duration';

const briefBuild = z.object({
  number: z.int(),
  building: z.boolean().default(false),
  result: optionalToolText,
  timestamp: toolTime,
  duration: milliseconds,
});

const matrixRun = briefBuild.extend({ url: z.string() }).nullable().catch(null);

export function statusOfBuild({ building, result }: Pick<ListedBuild, 'building' | 'result'>): string {
  return building ? 'IN_PROGRESS' : (result ?? 'UNKNOWN');
}

/** A partial rebuild of a matrix job also lists the runs of the earlier build, which are left out. */
function configurationsOf(number: number, runs: z.infer<typeof matrixRun>[]): Stage[] {
  return runs.flatMap((run) => {
    const name = run?.number === number && configurationName(run.url);
    return name
      ? { id: name, name, status: statusOfBuild(run), startedAt: run.timestamp, durationMs: run.duration }
      : [];
  });
}

/** The fields to request for a build, including the values of the `wanted` parameters, and their schema. */
export function buildQuery(wanted: string[]): { fields: string; schema: z.ZodType<ListedBuild> } {
  const schema = briefBuild
    .extend({ actions: z.array(z.unknown()).default([]), runs: z.array(matrixRun).catch([]) })
    .transform(({ timestamp, duration, actions, runs, result, ...build }) => ({
      ...build,
      // A running build may show a result, which can still get worse.
      result: build.building ? null : result,
      scheduledAt: timestamp,
      durationMs: duration,
      ...readActions(actions, wanted),
      ...(runs.length > 0 && { configurations: configurationsOf(build.number, runs) }),
    }));
  return { fields: `${BRIEF_FIELDS},actions[${actionFields(wanted)}],runs[${BRIEF_FIELDS},url]`, schema };
}
export type BuildQuery = ReturnType<typeof buildQuery>;

export const { fields: BUILD_FIELDS, schema: listedBuild } = buildQuery([]);

export interface Stage {
  id: string;
  name: string;
  /** The status as the plugin reports it, in capitals. */
  status: string;
  startedAt: string | null;
  durationMs: number | null;
  /** Absent if it comes from `wfapi`, whose list is flat. */
  children?: Stage[];
}

const stageFields = z.object({ id: toolKey, name: z.string(), startTimeMillis: optionalToolTime });

/** As `wfapi` gives it. */
export const stage: z.ZodType<Stage> = stageFields
  .extend({ status: z.string(), durationMillis: milliseconds })
  .transform(({ startTimeMillis, durationMillis, ...rest }) => ({
    ...rest,
    startedAt: startTimeMillis,
    durationMs: durationMillis,
  }));

/** As Pipeline Graph View gives it. */
export const treeStage: z.ZodType<Stage> = stageFields
  .extend({
    state: z.string(),
    totalDurationMillis: milliseconds,
    children: z.array(z.lazy(() => treeStage)).default([]),
  })
  .transform(({ state, startTimeMillis, totalDurationMillis, ...rest }) => ({
    ...rest,
    status: state.toUpperCase(),
    startedAt: startTimeMillis,
    durationMs: totalDurationMillis,
  }));

/** The checkouts and branch that a build inherits from its upstream builds. */
export type Inherited = Pick<Actions, 'checkouts' | 'branch'>;

export interface Build extends ListedBuild {
  /** The full name of its job, which in a multibranch job is a branch's. */
  job: string;
  /** Null unless a rule needed them. */
  stages: Stage[] | null;
  inherited?: Inherited;
  /** Set if its job was deleted and recreated, and a newer build has the same number. */
  superseded?: true;
}

export function keyOf({ job, number, scheduledAt, superseded }: Build): string {
  return `${job}#${number}${superseded ? `@${scheduledAt}` : ''}`;
}

const RUNNING = ['IN_PROGRESS', 'PAUSED_PENDING_INPUT', 'RUNNING', 'PAUSED', 'QUEUED'];

/** For builds and stages. An unstable one ran to its end, and Jenkins also counts it as successful. */
const RESULTS = new Map<string, CicdResult>([
  ['SUCCESS', 'SUCCESS'],
  ['UNSTABLE', 'SUCCESS'],
  ['FAILURE', 'FAILURE'],
  ['FAILED', 'FAILURE'],
  ['ABORTED', 'FAILURE'],
]);

export function resultOf({ status }: { status: string }): CicdResult | null {
  return RESULTS.get(status) ?? null;
}

export function isRunning({ status }: { status: string }): boolean {
  return RUNNING.includes(status);
}
