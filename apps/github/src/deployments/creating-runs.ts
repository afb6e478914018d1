import { groupBy } from '@leadline/contracts';
import { deploysByName, namesOtherEnvironment, onlyChecks } from '@leadline/lake';
import type { Collecting } from '@leadline/plugin-sdk';
import { CHANGE_WINDOW_MS } from '../change-tracker';
import type { Github } from '../forms';
import { runs } from '../runs/collect';
import { propertiesOf, withoutCopies } from '../runs/convert';
import type { Run } from '../runs/schema';
import { ACTIONS_APP, type Deployment, type CreatingRun } from './schema';
import { linkOf } from './statuses';

type Context = Pick<Collecting<Github, Deployment, unknown>, 'api' | 'stored' | 'storedBy'>;

// The typical time that a job waits for a runner.
const QUEUE_MS = 60_000;

interface Candidate {
  run: CreatingRun;
  /** From the job's start to the deployment's creation. */
  gapMs: number;
  isCheck: boolean;
}

/** Whether a workflow run may have created the deployment. One created with a personal token has no App. */
export function mayHaveRun({ statuses, hasExpired, app }: Deployment): boolean {
  return linkOf(statuses) !== undefined || app === ACTIONS_APP || (hasExpired === true && !app);
}

/** The jobs of a run of the same commit that could have created the deployment. */
function candidatesIn(run: Run, { createdAt }: Deployment): Candidate[] {
  if (run.createdAt > createdAt) return [];
  return withoutCopies(run).flatMap(({ id, name, conclusion, startedAt, finishedAt }) => {
    if (conclusion !== 'success' || startedAt === null || finishedAt === null || finishedAt <= createdAt) return [];
    const gapMs = Date.parse(createdAt) - Date.parse(startedAt);
    return { run: { id: run.id, ...propertiesOf(run), job: { id, finishedAt } }, gapMs, isCheck: onlyChecks(name) };
  });
}

/** A job creates its deployment when it is queued. Test jobs often start at the same time, so checks rank lower. */
function likeliestFirst(one: Candidate, other: Candidate): number {
  const gap = ({ gapMs }: Candidate): number => Math.abs(gapMs);
  const queuePeriods = (candidate: Candidate): number => Math.floor(gap(candidate) / QUEUE_MS);
  return (
    queuePeriods(one) - queuePeriods(other) || Number(one.isCheck) - Number(other.isCheck) || gap(one) - gap(other)
  );
}

/** A script can create a deployment at any time during its job, so a match must be unambiguous. */
function unlinkedRun(candidates: Candidate[], { hasExpired }: Deployment): CreatingRun | undefined {
  if (hasExpired) return candidates.sort(likeliestFirst)[0]?.run;
  const [running, another] = candidates.filter(({ gapMs, isCheck }) => gapMs > 0 && !isCheck);
  return another ? undefined : running?.run;
}

/** Candidates by deployment id. These deployments have no link to a run, so they are matched by commit and time. */
async function candidatesOf({ storedBy }: Context, unlinked: Deployment[]): Promise<Map<string, Candidate[]>> {
  const found = new Map(unlinked.map(({ id }): [string, Candidate[]] => [id, []]));
  if (unlinked.length === 0) return found;
  const bySha = groupBy(unlinked, ({ sha }) => sha);
  const earliest = Math.min(...unlinked.map(({ createdAt }) => Date.parse(createdAt)));
  for await (const page of storedBy(runs).notBefore('createdAt', new Date(earliest - CHANGE_WINDOW_MS))) {
    for (const run of page) {
      for (const deployment of bySha.get(run.sha) ?? [])
        found.get(deployment.id)?.push(...candidatesIn(run, deployment));
    }
  }
  return found;
}

/** A skipped job creates no deployment record, so the record of a check in the same run would be mistaken for one. */
function deployedNothing({ jobs, event }: Run, jobId: string): boolean {
  const isCheck = jobs.some(({ id, name }) => id === jobId && onlyChecks(name));
  const ranInSomeAttempt = new Set(jobs.filter(({ conclusion }) => conclusion !== 'skipped').map(({ name }) => name));
  const skippedDeploying = jobs.some(
    ({ name }) => !ranInSomeAttempt.has(name) && deploysByName(name) && !namesOtherEnvironment(name),
  );
  return isCheck && (skippedDeploying || event === 'schedule');
}

/** Runs are collected before deployments, so the stored run may not have the job that was running at `moment` yet. */
function isStale({ status, updatedAt }: Run, moment: string): boolean {
  return status !== 'completed' || (updatedAt ?? '') < moment;
}

/** A status set by a script links only to the run. The job is known if it was the only one running at the time. */
function linkedRun(run: Run, { statuses, createdAt }: Deployment): CreatingRun {
  const linked = { id: run.id, ...propertiesOf(run) };
  const jobId = linkOf(statuses)?.jobId;
  if (jobId) return { ...linked, deployedNothing: deployedNothing(run, jobId) };
  if (isStale(run, createdAt)) return linked;
  const [job, another] = withoutCopies(run).flatMap(({ id, startedAt, finishedAt }) =>
    startedAt !== null && finishedAt !== null && startedAt < createdAt && createdAt <= finishedAt
      ? { id, finishedAt }
      : [],
  );
  return another ? linked : { ...linked, job };
}

/** Adds to each stored deployment the run that created it, so that rules can be applied without a request. */
export async function* withCreatingRuns(context: Context): AsyncGenerator<{ items: Deployment[] }> {
  const storedRuns = context.storedBy(runs);
  if ((await storedRuns.count()) === 0) return;
  const hasAllRuns = await storedRuns.isComplete();
  for await (const unmatched of context.stored.notBefore('seeksRunSince', new Date(0))) {
    const linked = await storedRuns.get(unmatched.flatMap(({ statuses }) => linkOf(statuses)?.runId ?? []));
    const candidates = await candidatesOf(
      context,
      unmatched.filter(({ statuses }) => !linkOf(statuses)),
    );
    const items = unmatched.map((deployment) => {
      const linkedStoredRun = linked.get(linkOf(deployment.statuses)?.runId ?? '');
      const run = linkedStoredRun
        ? linkedRun(linkedStoredRun, deployment)
        : unlinkedRun(candidates.get(deployment.id) ?? [], deployment);
      // A recent run may be missing or incomplete until the next sync. An old one that is missing was deleted.
      const isRecent = context.api.now().getTime() - Date.parse(deployment.createdAt) < CHANGE_WINDOW_MS;
      const retriesLater =
        !hasAllRuns || (isRecent && (linkedStoredRun ? isStale(linkedStoredRun, deployment.createdAt) : !run));
      return { ...deployment, run, seeksRunSince: retriesLater ? deployment.createdAt : null };
    });
    yield { items };
  }
}
