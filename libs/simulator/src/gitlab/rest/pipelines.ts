import { Router, type Request } from 'express';
import { z } from 'zod';
import type { Job, Run } from '../../company/model';
import { matches, NEWEST_FIRST, sorted, type SortKey } from '../../server/ordering';
import { direction, flag } from '../../server/requests';
import { one } from '../../server/responses';
import {
  bridgeTo,
  childrenOf,
  pipelinesFrom,
  refOf,
  secondsOf,
  sourceOf,
  stageOf,
  statusOf,
  wholeSecondsOf,
  type Bridge,
} from '../records';
import type { Project, Site } from '../site';
import { found, paged, parametersOf, passesTimeFilters, projectOf, TimeFilters } from './responses';

const Query = TimeFilters.extend({
  ref: z.string().optional(),
  sha: z.string().optional(),
  status: z.enum(['created', 'pending', 'running', 'success', 'failed', 'canceled', 'skipped', 'manual']).optional(),
  source: z.enum(['push', 'web', 'schedule', 'api', 'pipeline', 'merge_request_event', 'parent_pipeline']).optional(),
  order_by: z.enum(['id', 'status', 'ref', 'updated_at', 'user_id']).default('id'),
  sort: direction.default('desc'),
});

const SORT_KEYS: Record<z.infer<typeof Query>['order_by'], (run: Run) => SortKey> = {
  id: (run) => [run.id],
  user_id: (run) => [run.id],
  status: (run) => [statusOf(run), run.id],
  ref: (run) => [run.branch, run.id],
  updated_at: (run) => [run.updatedAt.getTime(), run.id],
};

const JobsQuery = z.object({ include_retried: flag });

export function pipelineRoutes(site: Site): Router {
  const pipelineOf = (request: Request): { project: Project; run: Run } => {
    const project = projectOf(site, request, 'builds');
    return { project, run: found(project.repository.runs.find(({ id }) => `${id}` === request.params.id)) };
  };
  const pipelines = paged(site, (request) => {
    const query = parametersOf(request, Query);
    const project = projectOf(site, request, 'builds');
    const wanted = pipelinesFrom(project.repository.runs, query.source)
      .filter((run) => passesTimeFilters(run, query) && matches(statusOf(run), query.status))
      .filter((run) => matches(refOf(run), query.ref) && matches(run.sha, query.sha));
    const rows = sorted(wanted, { keyOf: SORT_KEYS[query.order_by], descending: query.sort === 'desc' });
    return { rows, present: (run: Run) => ({ ...presentPipeline(project, run), name: run.workflow ?? null }) };
  });
  const pipeline = one((request) => {
    const { project, run } = pipelineOf(request);
    const times = { started_at: run.startedAt, finished_at: run.finishedAt, duration: wholeSecondsOf(run) };
    return { ...presentPipeline(project, run), ...times, name: run.workflow ?? null, tag: false };
  });
  const jobs = paged(site, (request) => {
    const { include_retried } = parametersOf(request, JobsQuery);
    const { project, run } = pipelineOf(request);
    const rows = include_retried ? run.jobs : run.jobs.filter(({ retried }) => !retried);
    return { rows: sorted(rows, NEWEST_FIRST), present: (job: Job) => presentJob(project, run, job) };
  });
  const allJobs = paged(site, (request) => {
    const project = projectOf(site, request, 'builds');
    const rows = project.repository.runs.flatMap((run) => run.jobs.map((job) => ({ run, job }))).reverse();
    return { rows, present: ({ run, job }: (typeof rows)[number]) => presentJob(project, run, job) };
  });
  const bridges = paged(site, (request) => {
    const { project, run } = pipelineOf(request);
    return {
      rows: childrenOf(project.repository.runs, run).map(bridgeTo).reverse(),
      present: (bridge: Bridge) => ({
        ...presentJob(project, run, bridge),
        downstream_pipeline: presentPipeline(project, bridge.downstream),
      }),
    };
  });
  return Router()
    .get('/projects/:project/jobs', allJobs)
    .get('/projects/:project/pipelines', pipelines)
    .get('/projects/:project/pipelines/:id', pipeline)
    .get('/projects/:project/pipelines/:id/jobs', jobs)
    .get('/projects/:project/pipelines/:id/bridges', bridges);
}

/** As a list shows it: without its start, finish or duration. */
function presentPipeline({ repository, webUrl }: Project, run: Run): object {
  return {
    id: run.id,
    iid: run.number,
    project_id: repository.id,
    sha: run.sha,
    ref: refOf(run),
    status: statusOf(run),
    source: sourceOf(run),
    created_at: run.createdAt,
    updated_at: run.updatedAt,
    web_url: `${webUrl}/-/pipelines/${run.id}`,
  };
}

/** Unlike GraphQL's, it does not say whether it was retried. */
export function presentJob(project: Project, run: Run, job: Job): object {
  return {
    id: job.id,
    name: job.name,
    stage: stageOf(job),
    status: statusOf(job),
    ref: refOf(run),
    tag: false,
    allow_failure: job.outcome === 'manual',
    created_at: run.createdAt,
    started_at: job.startedAt,
    finished_at: job.finishedAt,
    duration: secondsOf(job),
    commit: { id: run.sha, short_id: run.sha.slice(0, 8) },
    pipeline: presentPipeline(project, run),
    web_url: `${project.webUrl}/-/jobs/${job.id}`,
  };
}
