import { groupBy } from '@leadline/contracts';
import { deploysByName, namesOtherEnvironment, onlyChecks } from '@leadline/lake';
import type { Collecting } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import { withoutCopies } from '../runs/attempts';
import { runs } from '../runs/collect';
import { factsOf } from '../runs/convert';
import type { Run } from '../runs/schema';
import { WATCH_MS } from '../watching';
import { ACTIONS_APP, type Deployment, type FilingRun } from './schema';
import { linkOf } from './statuses';

type Context = Pick<Collecting<Github, Deployment, unknown>, 'api' | 'stored' | 'storedBy'>;

// A job waits about so long for a runner.
const QUEUE_MS = 60_000;

interface Candidate {
  run: FilingRun;
  /** From the job's start to the deployment's creation. */
  gapMs: number;
  isCheck: boolean;
}

/** One that a script filed with a personal token has no App. */
export function mayHaveRun({ statuses, hasExpired, app }: Deployment): boolean {
  return linkOf(statuses) !== undefined || app === ACTIONS_APP || (hasExpired === true && !app);
}

/** The jobs of a run of the same commit that can have filed it. */
function candidatesIn(run: Run, { createdAt }: Deployment): Candidate[] {
  if (run.createdAt > createdAt) return [];
  return withoutCopies(run).flatMap(({ id, name, conclusion, startedAt, finishedAt }) => {
    if (conclusion !== 'success' || startedAt === null || finishedAt === null || finishedAt <= createdAt) return [];
    const gapMs = Date.parse(createdAt) - Date.parse(startedAt);
    return { run: { id: run.id, ...factsOf(run), job: { id, finishedAt } }, gapMs, isCheck: onlyChecks(name) };
  });
}

/** A job files its deployment as it is queued. Tests often start at that time too, in another workflow. */
function likeliestFirst(one: Candidate, other: Candidate): number {
  const gap = ({ gapMs }: Candidate): number => Math.abs(gapMs);
  const waits = (candidate: Candidate): number => Math.floor(gap(candidate) / QUEUE_MS);
  return waits(one) - waits(other) || Number(one.isCheck) - Number(other.isCheck) || gap(one) - gap(other);
}

/** A script can file its deployment at any time during its job, so that job must be the only one that could. */
function unlinkedRun(candidates: Candidate[], { hasExpired }: Deployment): FilingRun | undefined {
  if (hasExpired) return candidates.sort(likeliestFirst)[0]?.run;
  const [running, another] = candidates.filter(({ gapMs, isCheck }) => gapMs > 0 && !isCheck);
  return another ? undefined : running?.run;
}

/** By the deployment's id. Where no status links to a run, the commit and the time must tell. */
async function candidatesOf({ storedBy }: Context, unlinked: Deployment[]): Promise<Map<string, Candidate[]>> {
  const found = new Map(unlinked.map(({ id }): [string, Candidate[]] => [id, []]));
  if (unlinked.length === 0) return found;
  const bySha = groupBy(unlinked, ({ sha }) => sha);
  const earliest = Math.min(...unlinked.map(({ createdAt }) => Date.parse(createdAt)));
  for await (const page of storedBy(runs).notBefore('createdAt', new Date(earliest - WATCH_MS))) {
    for (const run of page) {
      for (const deployment of bySha.get(run.sha) ?? [])
        found.get(deployment.id)?.push(...candidatesIn(run, deployment));
    }
  }
  return found;
}

/** A skipped job files no record, so the record of a check beside it would pass for the deployment. */
function deployedNothing({ jobs, event }: Run, jobId: string): boolean {
  const isCheck = jobs.some(({ id, name }) => id === jobId && onlyChecks(name));
  const ranInSomeAttempt = new Set(jobs.filter(({ conclusion }) => conclusion !== 'skipped').map(({ name }) => name));
  const skippedDeploying = jobs.some(
    ({ name }) => !ranInSomeAttempt.has(name) && deploysByName(name) && !namesOtherEnvironment(name),
  );
  return isCheck && (skippedDeploying || event === 'schedule');
}

/** Runs are read before deployments, so a stored one may lack the job that filed a record at this moment. */
function isBehind({ status, updatedAt }: Run, moment: string): boolean {
  return status !== 'completed' || (updatedAt ?? '') < moment;
}

/** A script's status links only to its run. Its job is certain where no other was running when the record was filed. */
function linkedRun(run: Run, { statuses, createdAt }: Deployment): FilingRun {
  const linked = { id: run.id, ...factsOf(run) };
  const jobId = linkOf(statuses)?.jobId;
  if (jobId) return { ...linked, deployedNothing: deployedNothing(run, jobId) };
  if (isBehind(run, createdAt)) return linked;
  const [job, another] = withoutCopies(run).flatMap(({ id, startedAt, finishedAt }) =>
    startedAt !== null && finishedAt !== null && startedAt < createdAt && createdAt <= finishedAt
      ? { id, finishedAt }
      : [],
  );
  return another ? linked : { ...linked, job };
}

/** Adds their stored runs to the stored deployments, so that rules can judge them without a request. */
export async function* withFilingRuns(context: Context): AsyncGenerator<{ items: Deployment[] }> {
  const storedRuns = context.storedBy(runs);
  if ((await storedRuns.count()) === 0) return;
  const hasAllRuns = await storedRuns.isComplete();
  for await (const seeking of context.stored.notBefore('seeksRunSince', new Date(0))) {
    const linked = await storedRuns.get(seeking.flatMap(({ statuses }) => linkOf(statuses)?.runId ?? []));
    const candidates = await candidatesOf(
      context,
      seeking.filter(({ statuses }) => !linkOf(statuses)),
    );
    const items = seeking.map((deployment) => {
      const own = linked.get(linkOf(deployment.statuses)?.runId ?? '');
      const run = own ? linkedRun(own, deployment) : unlinkedRun(candidates.get(deployment.id) ?? [], deployment);
      // A recent run, or the rest of it, may come with the next sync. An old one has been deleted, if all were read.
      const isRecent = context.api.now().getTime() - Date.parse(deployment.createdAt) < WATCH_MS;
      const seeksAgain = !hasAllRuns || (isRecent && (own ? isBehind(own, deployment.createdAt) : !run));
      return { ...deployment, run, seeksRunSince: seeksAgain ? deployment.createdAt : null };
    });
    yield { items };
  }
}
