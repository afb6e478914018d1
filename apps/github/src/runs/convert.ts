import { parseLakeId, type CicdPipeline } from '@leadline/lake';
import { dateOf, endOf, withJobDeployments, type Converting, type PipelineWithRun } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import type { Job, Run } from './schema';

/**
 * Re-running some of a run's jobs copies the others into the new attempt, with new ids and their old times. This
 * removes those copies. A matrix can also produce identical jobs, so one is kept for each `attempt` identical ones.
 */
export function withoutCopies({ jobs, attempt }: Pick<Run, 'jobs' | 'attempt'>): Job[] {
  const identical = new Map<string, Job[]>();
  for (const job of jobs.toSorted((a, b) => a.id.length - b.id.length || a.id.localeCompare(b.id))) {
    const key = job.startedAt === null ? job.id : JSON.stringify([job.name, job.startedAt, job.conclusion]);
    identical.set(key, [...(identical.get(key) ?? []), job]);
  }
  return [...identical.values()].flatMap((group) => group.slice(0, Math.ceil(group.length / attempt)));
}

type Progress = Omit<CicdPipeline['tasks'][number], 'id' | 'name' | 'url' | 'createdDate'>;

const PULL_REQUEST_EVENT = /^(pull_request|merge_group)/;
// A merge queue's temporary branch also triggers workflows that run on push.
const MERGE_QUEUE_BRANCH = /^gh-readonly-queue\//;
const FAILED = ['failure', 'timed_out', 'startup_failure'];
const ENDED = ['success', 'cancelled', ...FAILED];
const UNDER_WAY = ['requested', 'queued', 'pending', 'waiting', 'in_progress'];

/** Skipped, neutral, stale and unknown states are `OTHER`. */
function statusOf(state: string): Progress['status'] {
  if (ENDED.includes(state)) return 'DONE';
  return UNDER_WAY.includes(state) ? 'IN_PROGRESS' : 'OTHER';
}

function resultOf(state: string, startedAt: string | null): Progress['result'] {
  if (state === 'success') return 'SUCCESS';
  return FAILED.includes(state) || (state === 'cancelled' && startedAt !== null) ? 'FAILURE' : null;
}

function progressOf({ status, conclusion, startedAt, finishedAt }: Omit<Job, 'id' | 'name'>): Progress {
  const state = UNDER_WAY.includes(status) ? status : (conclusion ?? status);
  return {
    result: resultOf(state, startedAt),
    status: statusOf(state),
    originalStatus: state,
    startedDate: dateOf(startedAt),
    finishedDate: UNDER_WAY.includes(state) ? null : endOf(startedAt, finishedAt),
  };
}

/** GitHub has no finish time for a run, and `updatedAt` can be later than the finish. */
function finishOf({ jobs, updatedAt }: Run): string | null {
  return (
    jobs
      .flatMap(({ finishedAt }) => finishedAt ?? [])
      .sort()
      .at(-1) ?? updatedAt
  );
}

export function propertiesOf({ workflow, name, branch }: Run): { workflow: string; branch: string | null } {
  return { workflow: workflow ?? name.replace(/ #\d+$/, ''), branch };
}

export function convertRun(run: Run, { id, idOf, scope }: Converting<Github>): PipelineWithRun {
  const row = {
    id,
    cicdScopeId: scope.domainId,
    name: run.name,
    url: run.url,
    event: run.event,
    isForPullRequest: PULL_REQUEST_EVENT.test(run.event ?? '') || MERGE_QUEUE_BRANCH.test(run.branch ?? ''),
    createdDate: dateOf(run.createdAt),
    ...progressOf({ ...run, finishedAt: finishOf(run) }),
    commits: [{ commitSha: run.sha, repoUrl: run.url.replace(/\/actions\/runs\/\d+$/, ''), refName: run.branch }],
    tasks: withoutCopies(run).map((job) => ({
      id: idOf('GithubJob', job.id),
      name: job.name,
      url: `${run.url}/job/${job.id}`,
      createdDate: null,
      ...progressOf(job),
    })),
  };
  return withJobDeployments(row, scope.rules, (job) => parseLakeId(job.id)?.key ?? job.id, propertiesOf(run));
}
