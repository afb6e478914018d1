import {
  allNodes,
  nodePage,
  optionalToolText,
  PAGE_INFO,
  type NodePage,
  type ChildFetchers,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { askProject, completeFound, globalId } from '../graphql';
import { CHILD_SOURCE, graphqlJob, graphqlSpan, type ListedPipeline, type Pipeline } from './schema';

// Trigger jobs are left out, as in REST: the job that deploys is in the pipeline that they start.
const JOBS = 'jobKind: BUILD, first: 100';
const JOB_PAGE = `{ ${PAGE_INFO} nodes { id name status createdAt startedAt finishedAt } }`;

const PARENT = 'upstream { id name } sourceJob { name }';

const batchQuery = (
  more: string,
): string => `query ($path: ID!, $source: String, $from: Time, $to: Time, $after: String) { project(fullPath: $path) {
  pipelines(source: $source, updatedAfter: $from, updatedBefore: $to, first: 100, after: $after) {
    ${PAGE_INFO} nodes { id iid startedAt finishedAt ${more} jobs(${JOBS}) ${JOB_PAGE} }
  }
} }`;

const MORE_JOBS = `query ($path: ID!, $iid: ID!, $after: String) { project(fullPath: $path) {
  pipeline(iid: $iid) { jobs(${JOBS}, after: $after) ${JOB_PAGE} }
} }`;

const node = graphqlSpan.extend({
  id: globalId,
  iid: z.string(),
  jobs: nodePage,
  upstream: z.object({ id: globalId, name: optionalToolText }).nullish(),
  sourceJob: z.object({ name: optionalToolText }).nullish(),
});
const batchAnswer = z.object({ pipelines: nodePage });
const pageAnswer = z.object({ pipeline: z.object({ jobs: nodePage }) });

/** Most servers cannot select pipelines by id. A page of the REST list is a span of update times, which all can. */
function updateSpanOf(batch: ListedPipeline[]): { from: Date; to: Date } | undefined {
  const times = batch.flatMap(({ updatedAt }) => (updatedAt === null ? [] : [Date.parse(updatedAt)]));
  // GitLab compares microseconds, and shows milliseconds.
  return times.length > 0 ? { from: new Date(Math.min(...times)), to: new Date(Math.max(...times) + 1) } : undefined;
}

export function viaGraphql(api: ToolClient, path: string): ChildFetchers<ListedPipeline, Pipeline>['graphql'] {
  async function jobsAfter(iid: string, after: string): Promise<NodePage> {
    return (await askProject(api, pageAnswer, { query: MORE_JOBS, variables: { path, iid, after } })).pipeline.jobs;
  }

  async function complete(listed: ListedPipeline, found: z.infer<typeof node>): Promise<Pipeline> {
    const nodes = await allNodes(found.jobs, (after) => jobsAfter(found.iid, after));
    const jobs = api.wellFormed(graphqlJob, nodes, `The jobs of pipeline ${listed.id}`);
    const parent = found.upstream ? { ...found.upstream, triggerName: found.sourceJob?.name ?? null } : undefined;
    return { ...listed, startedAt: found.startedAt, finishedAt: found.finishedAt, parent, jobs };
  }

  return async (batch, request) => {
    const span = updateSpanOf(batch);
    if (!span) return [];
    const areChildren = batch.some(({ isChild }) => isChild);
    // The upstream of any other pipeline is another project's.
    const query = batchQuery(areChildren ? PARENT : '');
    const variables = { path, ...span, source: areChildren ? CHILD_SOURCE : undefined };
    const page = async (after?: string): Promise<NodePage> =>
      (await askProject(api, batchAnswer, { query, variables: { ...variables, after } }, request)).pipelines;
    // The span may hold others too: those with the same time, and unchanged ones.
    return completeFound(api, { batch, nodes: await allNodes(await page(), page), node }, complete);
  };
}
