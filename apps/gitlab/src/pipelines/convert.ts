import { parseLakeId, type CicdPipeline } from '@leadline/lake';
import { dateOf, endOf, withJobDeployments, type Converting, type PipelineWithRun } from '@leadline/plugin-sdk';
import type { Gitlab } from '../forms';
import { workflowOf, type Job, type Pipeline } from './schema';

const ENDED = ['success', 'failed', 'canceled'];
const UNDER_WAY = [
  'created',
  'waiting_for_resource',
  'preparing',
  'waiting_for_callback',
  'pending',
  'running',
  'canceling',
];

/** For pipelines, jobs and deployments. Skipped, manual and unknown states are `OTHER`. */
export function statusOf(status: string): CicdPipeline['status'] {
  if (ENDED.includes(status)) return 'DONE';
  return UNDER_WAY.includes(status) ? 'IN_PROGRESS' : 'OTHER';
}

export function resultOf(status: string, startedAt: string | null): 'SUCCESS' | 'FAILURE' | null {
  if (status === 'success') return 'SUCCESS';
  return status === 'failed' || (status === 'canceled' && startedAt !== null) ? 'FAILURE' : null;
}

type Progress = Omit<CicdPipeline['tasks'][number], 'id' | 'name' | 'url'>;

const PULL_REQUEST_SOURCES = ['merge_request_event', 'external_pull_request_event'];

function progressOf({ status, createdAt, startedAt, finishedAt }: Job | Pipeline): Progress {
  return {
    result: resultOf(status, startedAt),
    status: statusOf(status),
    originalStatus: status,
    createdDate: dateOf(createdAt),
    startedDate: dateOf(startedAt),
    finishedDate: endOf(startedAt, finishedAt),
  };
}

export function convertPipeline(pipeline: Pipeline, { id, idOf, scope }: Converting<Gitlab>): PipelineWithRun {
  const projectUrl = pipeline.url.replace(/(\/-)?\/pipelines\/\d+$/, '');
  const row = {
    id,
    cicdScopeId: scope.domainId,
    name: pipeline.name ?? `Pipeline #${pipeline.id}`,
    url: pipeline.url,
    parentId: pipeline.parent && idOf('GitlabPipeline', pipeline.parent.id),
    triggerName: pipeline.parent?.triggerName,
    event: pipeline.source,
    // A child pipeline has a source of its own, and its parent's ref.
    isForPullRequest:
      PULL_REQUEST_SOURCES.includes(pipeline.source ?? '') || /^refs\/merge-requests\//.test(pipeline.ref ?? ''),
    ...progressOf(pipeline),
    commits: [{ commitSha: pipeline.sha, repoUrl: projectUrl, refName: pipeline.ref }],
    tasks: pipeline.jobs.map((job) => ({
      id: idOf('GitlabJob', job.id),
      name: job.name,
      url: `${projectUrl}/-/jobs/${job.id}`,
      ...progressOf(job),
    })),
  };
  const run = { workflow: workflowOf(pipeline), branch: pipeline.ref };
  return withJobDeployments(row, scope.rules, (job) => parseLakeId(job.id)?.key ?? job.id, run);
}
