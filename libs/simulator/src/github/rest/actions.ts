import { Router, type Request } from 'express';
import { z } from 'zod';
import type { Job, Run } from '../../company/model';
import { isBetween, matches, sorted } from '../../server/ordering';
import { one } from '../../server/responses';
import {
  attemptOf,
  jobsOf,
  jobUrl,
  keptRuns,
  latestAttemptOf,
  PROGRESS,
  runUrl,
  timesOf,
  workflowOf,
} from '../records/actions';
import { nodeId, timestampOf, wholeSecond } from '../records/common';
import { byTime } from '../records/issues';
import type { Hosted, Site } from '../site';
import { DateRange } from './date-filter';
import { found, MAX_RESULTS, paged, Paging, parametersOf, httpError, repositoryOf } from './responses';

const text = z.string();
const Filters = z.object({ created: DateRange, branch: text, event: text, status: text, head_sha: text }).partial();
const JobsQuery = z.object({ filter: z.enum(['latest', 'all']).default('latest') });

export function actionRoutes(site: Site): Router {
  const repoOf = (request: Request): Hosted => repositoryOf(site, request, 'actions');
  const runOf = (request: Request): Run =>
    found(keptRuns(repoOf(request)).find(({ id }) => `${id}` === request.params.run));
  const runs = paged(site, (request) => {
    const repo = repoOf(request);
    const filters = parametersOf(request, Filters);
    const isFiltered = Object.keys(filters).length > 0;
    const until = isFiltered ? site.options.runsIndexedUntil : undefined;
    const wanted = sorted<Run>(
      keptRuns(repo).filter((run) => passes(run, filters) && isBetween(run.createdAt, undefined, until)),
      byTime('createdAt', true),
    );
    return {
      rows: isFiltered ? wanted.slice(0, MAX_RESULTS) : wanted,
      present: (run: Run) => presentRun(repo, run),
      wrap: (workflow_runs) => ({ total_count: wanted.length, workflow_runs }),
    };
  });
  const jobs = paged(site, (request) => {
    const run = runOf(request);
    const rows = jobsOf(run, parametersOf(request, JobsQuery).filter);
    const size = Math.min(rows.length, parametersOf(request, Paging).per_page);
    if (size > (site.options.maxJobsPerPage ?? Infinity)) throw httpError(502, 'Server Error');
    const present = (job: Job): object => presentJob(repoOf(request), run, job);
    return { rows, present, wrap: (page) => ({ total_count: rows.length, jobs: page }) };
  });
  const workflows = paged(site, (request) => {
    const all = repoOf(request).repository.runs.map(workflowOf);
    const rows = [...new Map(all.map((workflow) => [workflow.id, workflow])).values()];
    return { rows, present: (row: object) => row, wrap: (page) => ({ total_count: rows.length, workflows: page }) };
  });
  return Router({ mergeParams: true })
    .get('/actions/workflows', workflows)
    .get('/actions/runs', runs)
    .get(
      '/actions/runs/:run',
      one((request) => presentRun(repoOf(request), runOf(request))),
    )
    .get('/actions/runs/:run/jobs', jobs);
}

function eventOf({ changeRequest, isScheduled }: Run): string {
  if (isScheduled) return 'schedule';
  return changeRequest ? 'pull_request' : 'push';
}

function passes(run: Run, { created, branch, event, status, head_sha }: z.infer<typeof Filters>): boolean {
  const progress = PROGRESS[run.outcome];
  return (
    isBetween(wholeSecond(run.createdAt), created?.from, created?.to) &&
    matches(run.branch, branch) &&
    matches(run.sha, head_sha) &&
    matches(eventOf(run), event) &&
    (matches(progress.status, status) || progress.conclusion === status)
  );
}

/** It has no time of completion, and a `run-name` takes the place of its workflow's name. */
function presentRun(repo: Hosted, run: Run): object {
  const { attempt, startedAt } = latestAttemptOf(run);
  const workflow = workflowOf(run);
  return {
    id: run.id,
    node_id: nodeId('WFR', repo, run.id),
    name: run.runName ?? workflow.name,
    display_title: run.runName ?? `Change ${run.number}`,
    path: workflow.path,
    workflow_id: workflow.id,
    head_branch: run.branch,
    head_sha: run.sha,
    run_number: run.number,
    run_attempt: attempt,
    event: eventOf(run),
    ...PROGRESS[run.outcome],
    check_suite_id: run.id,
    check_suite_node_id: nodeId('CS', repo, run.id),
    html_url: runUrl(repo, run),
    pull_requests: [],
    created_at: timestampOf(run.createdAt),
    updated_at: timestampOf(run.updatedAt),
    run_started_at: timestampOf(startedAt),
  };
}

function presentJob(repo: Hosted, run: Run, job: Job): object {
  const { startedAt, completedAt } = timesOf(run, job);
  return {
    id: job.id,
    node_id: nodeId('CR', repo, job.id),
    run_id: run.id,
    run_attempt: attemptOf(run, job),
    name: job.name,
    head_sha: run.sha,
    html_url: jobUrl(repo, run, job),
    ...PROGRESS[job.outcome],
    started_at: timestampOf(startedAt),
    completed_at: timestampOf(completedAt),
    steps: [],
  };
}
