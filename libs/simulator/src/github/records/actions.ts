import { crc32 } from 'node:zlib';
import type { Job, Outcome, Run } from '../../company/model';
import { isBetween } from '../../server/ordering';
import type { Hosted } from '../site';

export const PROGRESS: Record<Outcome, { status: string; conclusion: string | null }> = {
  running: { status: 'in_progress', conclusion: null },
  manual: { status: 'waiting', conclusion: null },
  success: { status: 'completed', conclusion: 'success' },
  failed: { status: 'completed', conclusion: 'failure' },
  cancelled: { status: 'completed', conclusion: 'cancelled' },
  skipped: { status: 'completed', conclusion: 'skipped' },
};

export function workflowOf({ workflow: name = 'CI' }: Run): { id: number; name: string; path: string } {
  return { id: crc32(name), name, path: `.github/workflows/${name.toLowerCase().replace(/\W+/g, '-')}.yml` };
}

export function keptRuns({ site, repository }: Hosted): Run[] {
  return repository.runs.filter(({ createdAt }) => isBetween(createdAt, site.options.runsExpireBefore));
}

export function jobsOf({ jobs }: Run, filter: 'latest' | 'all'): Job[] {
  return filter === 'all' ? jobs : jobs.filter(({ retried }) => !retried);
}

function occurrenceOf({ jobs }: Run, job: Job): number {
  return jobs.filter(({ name }) => name === job.name).indexOf(job) + 1;
}

/** A re-run keeps the run's id, and starts its clock again. */
export function latestAttemptOf(run: Run): { attempt: number; startedAt: Date } {
  const retried = run.jobs.filter((job) => job.retried);
  const attempt = 1 + Math.max(0, ...retried.map((job) => occurrenceOf(run, job)));
  const repeat = retried.length > 0 ? run.jobs.find((job) => occurrenceOf(run, job) === attempt) : undefined;
  return { attempt, startedAt: repeat?.startedAt ?? run.startedAt ?? run.createdAt };
}

/** The jobs that a re-run did not repeat are carried into it. */
export function attemptOf(run: Run, job: Job): number {
  return job.retried ? occurrenceOf(run, job) : latestAttemptOf(run).attempt;
}

/** Even a job that never ran has a start time, and an end time once it has a conclusion. */
export function timesOf(run: Run, job: Job): { startedAt: Date; completedAt: Date | null } {
  const startedAt = job.startedAt ?? job.finishedAt ?? run.updatedAt;
  return { startedAt, completedAt: PROGRESS[job.outcome].conclusion ? (job.finishedAt ?? startedAt) : null };
}

export function runUrl({ webUrl }: Hosted, run: Run): string {
  return `${webUrl}/actions/runs/${run.id}`;
}

export function jobUrl(repo: Hosted, run: Run, job: Pick<Job, 'id'>): string {
  return `${runUrl(repo, run)}/job/${job.id}`;
}
