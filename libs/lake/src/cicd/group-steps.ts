import { groupBy } from '@leadline/contracts';
import { onlyChecks } from './step-names';
import type { CicdResult } from './tables';

/** One attempt of a job, a stage or a record, on its way to production. Times are milliseconds since 1970. */
export interface Step {
  id: string;
  deploymentKey: string;
  /** The run at the top, if it is in a child pipeline. Null makes it a run of its own. */
  runId: string | null;
  isForPullRequest: boolean;
  /** Null where its job is unknown. */
  jobName: string | null;
  /** The job that started its child pipeline. It tells apart the jobs of sibling pipelines that share a name. */
  triggerName: string | null;
  /** Its environment, or what stands for one. */
  originalEnvironment: string | null;
  /** Null until it has run. */
  result: CicdResult | null;
  startedAt: number | null;
  finishedAt: number;
}

export interface Arrival<S> {
  /** Its first step to succeed, which later steps cannot change. */
  first: S;
  /** With failed attempts and ignored checks. */
  steps: S[];
  finishedAt: number;
  /** The id of the first step of its roll-out's first arrival. */
  rolloutId: string;
}

/** The successful arrivals among these steps. Both are in order of finish, then id. */
export function groupSteps<S extends Step>(steps: S[]): Arrival<S>[] {
  const cache = new Map<string | null, boolean>([[null, false]]);
  const isCheck = ({ jobName }: S): boolean => {
    if (!cache.has(jobName)) cache.set(jobName, onlyChecks(jobName ?? ''));
    return cache.get(jobName) === true;
  };
  return groupsOf(steps, (step) => step.runId ?? step)
    .flatMap((run) => arrivalsOfRun(run, isCheck))
    .sort(byFinish);
}

function arrivalsOfRun<S extends Step>(run: S[], isCheck: (step: S) => boolean): Arrival<S>[] {
  const [only] = run;
  // Most runs have one step, and a large project has them by the ten thousand.
  if (only && run.length === 1 && !only.isForPullRequest) {
    return succeeded(only) ? [{ first: only, steps: run, finishedAt: only.finishedAt, rolloutId: only.id }] : [];
  }
  const deploying = run.filter((step) => !isCheck(step));
  if (deploying.length === 0 && run.some((step) => step.isForPullRequest)) return [];
  // Without its job's name, nothing could tell that a failed step was retried.
  const ran = (deploying.length > 0 ? deploying : run).filter(
    ({ result, jobName }) => result === 'SUCCESS' || (result === 'FAILURE' && jobName !== null),
  );
  const arrivals = groupsOf(ran, (step) => step.originalEnvironment)
    .flatMap(arrivalsInEnvironment)
    .sort(byFinish);
  if (deploying.length > 0) for (const check of run.filter(isCheck)) nearest(arrivals, check)?.steps.push(check);
  return inRollouts(arrivals);
}

function arrivalsInEnvironment<S extends Step>(steps: S[]): Arrival<S>[] {
  const arrivals: Arrival<S>[] = [];
  let attempts: S[] = [];
  let latest: S[] = [];
  const close = (): void => {
    const first = attempts.find(succeeded);
    const finishedAt = attempts.at(-1)?.finishedAt ?? 0;
    if (first && latest.every(succeeded)) arrivals.push({ first, steps: attempts, finishedAt, rolloutId: first.id });
    [attempts, latest] = [[], []];
  };
  for (const step of steps) {
    const earlier = latest.filter((other) => repeats(step, other));
    // The stages of one Jenkins build share its key, and are one arrival even if they share a name.
    const repeated =
      earlier.find((other) => !succeeded(other)) ?? earlier.find((other) => other.deploymentKey !== step.deploymentKey);
    if (repeated && latest.every(succeeded)) close();
    latest = [...latest.filter((other) => other !== repeated), step];
    attempts.push(step);
  }
  close();
  return arrivals;
}

/** Jobs of one name that run side by side, as in a matrix, are different steps. */
function repeats(step: Step, earlier: Step): boolean {
  return (
    step.jobName !== null &&
    step.jobName === earlier.jobName &&
    step.triggerName === earlier.triggerName &&
    (step.startedAt ?? step.finishedAt) >= earlier.finishedAt
  );
}

/** A roll-out reaches each environment once, so a second arrival in any starts the next. */
function inRollouts<S extends Step>(arrivals: Arrival<S>[]): Arrival<S>[] {
  let rollout: Arrival<S>[] = [];
  for (const arrival of arrivals) {
    if (rollout.some(({ first }) => first.originalEnvironment === arrival.first.originalEnvironment)) rollout = [];
    arrival.rolloutId = (rollout[0] ?? arrival).first.id;
    rollout.push(arrival);
  }
  return arrivals;
}

/** The arrival that an ignored check belongs to. */
function nearest<S extends Step>(arrivals: Arrival<S>[], check: S): Arrival<S> | undefined {
  const there = arrivals.filter(({ first }) => first.originalEnvironment === check.originalEnvironment);
  const candidates = there.length > 0 ? there : arrivals;
  return candidates.findLast(({ first }) => first.finishedAt <= check.finishedAt) ?? candidates[0];
}

function succeeded({ result }: Step): boolean {
  return result === 'SUCCESS';
}

function byFinish(one: Arrival<Step>, other: Arrival<Step>): number {
  return one.finishedAt - other.finishedAt || (one.first.id < other.first.id ? -1 : 1);
}

function groupsOf<Item>(items: Item[], keyOf: (item: Item) => unknown): Item[][] {
  return [...groupBy(items, keyOf).values()];
}
