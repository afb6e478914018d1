import {
  asPipelines,
  Children,
  ignoring,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type Page,
  type ToolClient,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { isFineGrained } from '../access/auth';
import { ChangeTracker } from '../change-tracker';
import type { Github } from '../forms';
import { viaNodes } from '../graphql/nodes';
import { CHILDREN } from '../graphql/queries';
import { FULL_PAGE } from '../lists';
import { ifFeatureEnabled, type CurrentRepository } from '../repository';
import { convertRun } from './convert';
import { listRuns } from './list';
import { graphqlJob, restJob, restRun, restWorkflow, type ListedRun, type Run } from './schema';

/** A job can end, and deploy, without its run being updated. */
function isUnderWay({ status }: Run): boolean {
  return status !== 'completed';
}

/** Keeps the jobs and the workflow name that GitHub may since have deleted. */
function keep(fresh: Run, stored: Run): Run {
  const ids = new Set(fresh.jobs.map(({ id }) => id));
  const jobs = [...fresh.jobs, ...stored.jobs.filter(({ id }) => !ids.has(id))];
  return { ...fresh, jobs, workflow: stored.workflow };
}

/** A `run-name` replaces the workflow's name in the run, so the name is looked up in the list of workflows. */
async function* withWorkflows(
  api: ToolClient,
  path: string,
  pages: AsyncIterable<Page<Run>>,
): AsyncGenerator<Page<Run>> {
  let names: Map<string, string> | undefined;
  for await (const page of pages) {
    if (!names && page.items.some(({ workflowId }) => workflowId)) {
      const all = await api
        .all(path, restWorkflow, { query: FULL_PAGE, field: 'workflows' })
        .catch(ignoring('notFound'));
      names = new Map(all?.map(({ id, name }) => [id, name]));
    }
    yield {
      ...page,
      items: page.items.map((run) => ({ ...run, workflow: names?.get(run.workflowId ?? '') ?? run.workflow })),
    };
  }
}

function collectRuns(
  context: Collecting<Github, Run, UpdateCursor>,
  repository: CurrentRepository,
): AsyncIterable<Batch<Run, UpdateCursor>> {
  const { api, connection } = context;
  const path = `${repository.path}/actions/runs`;
  const pathOf = (id: string): string => `${path}/${encodeURIComponent(id)}`;
  // GraphQL exposes runs as checks, and fine-grained tokens cannot be given the Checks permission.
  const usesGraphql = !(isFineGrained(connection) && repository.isPrivate);
  const allAttempts = { query: { ...FULL_PAGE, filter: 'all' }, field: 'jobs' };
  const children = new Children<ListedRun, Run>(context, {
    graphql: usesGraphql
      ? viaNodes(api, CHILDREN.run, async (run, all) => ({ ...run, jobs: await all('checkRuns', graphqlJob) }))
      : () => Promise.resolve([]),
    rest: async (run) => ({ ...run, jobs: await api.all(`${pathOf(run.id)}/jobs`, restJob, allAttempts) }),
    isUnderWay,
    keep,
  });
  // The basis names the fields added since the first release, so that older runs are fetched again.
  const basis = `${repository.url} event workflow`;
  // GitHub deletes old runs, but their deployments still happened.
  return walkUpdates(context, { findsDeletions: false, basis }, (walk) => {
    const tracker = new ChangeTracker<ListedRun, Run>(context, {
      list: (since, from) => listRuns(context, path, { since, from, isFull: walk.isFull }),
      read: (id) => api.read(pathOf(id), restRun),
      isUnderWay,
      usesGraphql,
    });
    const pages = children.addTo(tracker.newAndChanged(walk), walk.isFull);
    return withWorkflows(api, `${repository.path}/actions/workflows`, pages);
  });
}

export const runs: Collection<Github, Run, UpdateCursor> = {
  name: 'Runs',
  entities: ['CICD'],
  version: 3,
  keyOf: ({ id }) => id,
  collect: (context) =>
    ifFeatureEnabled(context, { name: 'Actions' }, (repository) => collectRuns(context, repository)),
  into: asPipelines('GithubRun', convertRun),
};
