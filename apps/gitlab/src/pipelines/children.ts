import {
  allNodes,
  ignoring,
  nodePage,
  optionalToolText,
  PAGE_INFO,
  toolKey,
  type ChildFetchers,
  type NodePage,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE } from '../api';
import { completeFound, globalId, queryProject } from '../graphql';
import {
  CHILD_SOURCE,
  graphqlJob,
  graphqlTimeRange,
  restJob,
  restPipeline,
  restTimeRange,
  type ListedPipeline,
  type Parent,
  type Pipeline,
} from './schema';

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

const node = graphqlTimeRange.extend({
  id: globalId,
  iid: z.string(),
  jobs: nodePage,
  upstream: z.object({ id: globalId, name: optionalToolText }).nullish(),
  sourceJob: z.object({ name: optionalToolText }).nullish(),
});
const batchResponse = z.object({ pipelines: nodePage });
const pageResponse = z.object({ pipeline: z.object({ jobs: nodePage }) });

/** Most GitLab versions cannot filter pipelines by id, so a page of the REST list is selected by its update times. */
function updateRangeOf(batch: ListedPipeline[]): { from: Date; to: Date } | undefined {
  const times = batch.flatMap(({ updatedAt }) => (updatedAt === null ? [] : [Date.parse(updatedAt)]));
  // GitLab compares microseconds, and shows milliseconds.
  return times.length > 0 ? { from: new Date(Math.min(...times)), to: new Date(Math.max(...times) + 1) } : undefined;
}

export function viaGraphql(api: ToolClient, path: string): ChildFetchers<ListedPipeline, Pipeline>['graphql'] {
  async function jobsAfter(iid: string, after: string): Promise<NodePage> {
    return (await queryProject(api, pageResponse, { query: MORE_JOBS, variables: { path, iid, after } })).pipeline.jobs;
  }

  async function complete(listed: ListedPipeline, found: z.infer<typeof node>): Promise<Pipeline> {
    const nodes = await allNodes(found.jobs, (after) => jobsAfter(found.iid, after));
    const jobs = api.wellFormed(graphqlJob, nodes, `The jobs of pipeline ${listed.id}`);
    const parent = found.upstream ? { ...found.upstream, triggerName: found.sourceJob?.name ?? null } : undefined;
    return { ...listed, startedAt: found.startedAt, finishedAt: found.finishedAt, parent, jobs };
  }

  return async (batch, request) => {
    const range = updateRangeOf(batch);
    if (!range) return [];
    const areChildren = batch.some(({ isChild }) => isChild);
    // The upstream of any other pipeline is another project's.
    const query = batchQuery(areChildren ? PARENT : '');
    const variables = { path, ...range, source: areChildren ? CHILD_SOURCE : undefined };
    const page = async (after?: string): Promise<NodePage> =>
      (await queryProject(api, batchResponse, { query, variables: { ...variables, after } }, request)).pipelines;
    // The range may also contain unchanged pipelines and others with the same update time.
    return completeFound(api, { batch, nodes: await allNodes(await page(), page), node }, complete);
  };
}

const restBridge = z.object({ name: z.string(), downstream_pipeline: z.object({ id: toolKey }).nullish() });

/** `list` is the path of the project's pipelines. */
export function viaRest(api: ToolClient, list: string): ChildFetchers<ListedPipeline, Pipeline>['rest'] {
  const pathOf = (id: string): string => `${list}/${encodeURIComponent(id)}`;

  /** REST lists a pipeline's children but not its parent. This searches earlier pipelines of the same commit. */
  async function parentOf(child: ListedPipeline): Promise<Parent | undefined> {
    for (const source of [undefined, CHILD_SOURCE]) {
      const query = { ...FULL_PAGE, sha: child.sha, source };
      const earlier = (await api.all(list, restPipeline, { query })).filter(({ id }) => Number(id) < Number(child.id));
      for (const { id, name } of earlier) {
        const bridges = await api
          .all(`${pathOf(id)}/bridges`, restBridge, { query: FULL_PAGE })
          .catch(ignoring('notFound'));
        const trigger = bridges?.find((bridge) => bridge.downstream_pipeline?.id === child.id);
        if (trigger) return { id, name, triggerName: trigger.name };
      }
    }
    return undefined;
  }

  return async (listed) => {
    const path = pathOf(listed.id);
    const range = await api.read(path, restTimeRange);
    const jobs = await api.all(`${path}/jobs`, restJob, { query: { ...FULL_PAGE, include_retried: true } });
    return { ...listed, ...range, parent: listed.isChild ? await parentOf(listed) : undefined, jobs };
  };
}
