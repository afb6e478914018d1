import { Router } from 'express';
import { z } from 'zod';
import type { Deployment, Environment, Id, Job, Release, Run } from '../../company/model';
import { isBetween, matches, sorted, type SortKey } from '../../server/ordering';
import { direction, time } from '../../server/requests';
import { HttpError } from '../../server/responses';
import { statusOf } from '../records';
import type { Project, Site } from '../site';
import { presentJob } from './pipelines';
import { paged, parametersOf, projectOf } from './responses';

const Query = z.object({
  updated_after: time,
  updated_before: time,
  finished_after: time,
  finished_before: time,
  environment: z.string().optional(),
  status: z.enum(['created', 'running', 'success', 'failed', 'canceled', 'skipped', 'blocked']).optional(),
  order_by: z.enum(['id', 'iid', 'created_at', 'updated_at', 'finished_at']).default('id'),
  sort: direction.default('asc'),
});
type Query = z.infer<typeof Query>;

export function deploymentRoutes(site: Site): Router {
  const deployments = paged(site, (request) => {
    const query = parametersOf(request, Query);
    const project = projectOf(site, request, 'builds', 'environments');
    const problem = unsupportedCombination(query);
    if (problem) throw new HttpError(400, { message: `400 Bad request - ${problem}` });
    const wanted = project.repository.deployments.filter((deployment) => isWanted(deployment, query));
    const rows = sorted(wanted, { keyOf: (row) => sortKey(row, query), descending: query.sort === 'desc' });
    const jobs = jobsById(project.repository.runs);
    return { rows, present: (deployment: Deployment) => present(project, deployment, jobs) };
  });
  const environments = paged(site, (request) => ({
    rows: projectOf(site, request, 'builds', 'environments').repository.environments,
    present: (environment: Environment) => ({
      ...presentEnvironment(environment),
      tier: environment.tier,
      state: 'available',
    }),
  }));
  return Router()
    .get('/projects/:project/deployments', deployments)
    .get('/projects/:project/environments', environments);
}

/** GitLab refuses the combinations that it has no index for. */
function unsupportedCombination(query: Query): string | null {
  const byUpdate = query.updated_after ?? query.updated_before;
  const byFinish = query.finished_after ?? query.finished_before;
  if (byUpdate && query.order_by !== 'updated_at') return '`updated_at` filter requires `updated_at` sort';
  if (byFinish && query.order_by !== 'finished_at') return '`finished_at` filter requires `finished_at` sort';
  if (query.order_by === 'finished_at' && !byFinish && !query.status) return '`finished_at` sort requires a filter';
  if (byFinish && query.status !== 'success') return '`finished_at` filter requires the `success` status';
  return null;
}

function isWanted(deployment: Deployment, query: Query): boolean {
  return (
    isBetween(deployment.updatedAt, query.updated_after, query.updated_before) &&
    isBetween(deployment.finishedAt, query.finished_after, query.finished_before) &&
    matches(deployment.environment.name, query.environment) &&
    matches(deploymentStatus(deployment), query.status)
  );
}

function sortKey({ id, updatedAt, finishedAt }: Deployment, { order_by }: Query): SortKey {
  if (order_by === 'updated_at') return [updatedAt.getTime(), id];
  return order_by === 'finished_at' ? [finishedAt?.getTime() ?? Infinity, id] : [id];
}

function deploymentStatus(deployment: Deployment): string {
  return deployment.outcome === 'manual' ? 'blocked' : statusOf(deployment);
}

type JobsById = Map<Id | null, { run: Run; job: Job }>;

function jobsById(runs: Run[]): JobsById {
  const jobs: JobsById = new Map();
  for (const run of runs) for (const job of run.jobs) jobs.set(job.id, { run, job });
  return jobs;
}

/** It has no finish time and no tier. One whose job is gone, as when a pipeline is deleted, has no `deployable`. */
function present(project: Project, deployment: Deployment, jobs: JobsById): object {
  const deployable = jobs.get(deployment.jobId);
  return {
    id: deployment.id,
    iid: deployment.number,
    ref: deployment.branch,
    sha: deployment.sha,
    status: deploymentStatus(deployment),
    created_at: deployment.createdAt,
    updated_at: deployment.updatedAt,
    environment: presentEnvironment(deployment.environment),
    deployable: deployable ? presentJob(project, deployable.run, deployable.job) : null,
  };
}

function presentEnvironment({ id, name }: Environment): object {
  return { id, name, slug: name.toLowerCase().replace(/[^a-z0-9]+/g, '-'), external_url: null };
}

export function releaseRoutes(site: Site): Router {
  const releases = paged(site, (request) => {
    const { repository, webUrl } = projectOf(site, request, 'releases');
    return {
      rows: sorted(repository.releases, { keyOf: ({ publishedAt }) => [Number(publishedAt)], descending: true }),
      // It has no id, and no flag for a prerelease.
      present: ({ tag, sha, publishedAt }: Release) => ({
        name: tag,
        tag_name: tag,
        released_at: publishedAt,
        upcoming_release: Number(publishedAt) > Number(site.company.now()),
        commit: { id: sha },
        _links: { self: `${webUrl}/-/releases/${encodeURIComponent(tag)}` },
      }),
    };
  });
  return Router().get('/projects/:project/releases', releases);
}
