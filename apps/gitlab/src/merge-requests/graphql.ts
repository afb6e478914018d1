import {
  allNodes,
  nodePage,
  PAGE_INFO,
  type NodePage,
  type ChildFetchers,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { askProject, completeFound, globalId } from '../graphql';
import {
  graphqlCommit,
  graphqlNote,
  graphqlUser,
  isMergeNote,
  isRemark,
  type ListedMergeRequest,
  type MergeRequest,
} from './schema';

const LISTS = {
  commits: `{ ${PAGE_INFO} nodes { sha authoredDate } }`,
  notes: `{ ${PAGE_INFO} nodes { id system body createdAt author { username bot } } }`,
};
type List = keyof typeof LISTS;

const BATCH = `query ($path: ID!, $iids: [String!]) { project(fullPath: $path) {
  mergeRequests(iids: $iids, first: 100) { nodes {
    id author { username bot } commits(first: 100) ${LISTS.commits} notes(first: 100) ${LISTS.notes}
  } }
} }`;

const node = z.object({ id: globalId, author: graphqlUser, commits: nodePage, notes: nodePage });
const batchAnswer = z.object({ mergeRequests: z.object({ nodes: z.array(z.unknown()) }) });
const pageAnswer = z.object({ mergeRequest: z.object({ page: nodePage }) });

export function viaGraphql(api: ToolClient, path: string): ChildFetchers<ListedMergeRequest, MergeRequest>['graphql'] {
  async function pageAfter(list: List, iid: string, after: string): Promise<NodePage> {
    const query = `query ($path: ID!, $iid: String!, $after: String) { project(fullPath: $path) {
      mergeRequest(iid: $iid) { page: ${list}(first: 100, after: $after) ${LISTS[list]} }
    } }`;
    return (await askProject(api, pageAnswer, { query, variables: { path, iid, after } })).mergeRequest.page;
  }

  async function complete(listed: ListedMergeRequest, found: z.infer<typeof node>): Promise<MergeRequest> {
    const all = async <Item>(list: List, item: z.ZodType<Item>): Promise<Item[]> => {
      const nodes = await allNodes(found[list], (after) => pageAfter(list, listed.iid, after));
      return api.wellFormed(item, nodes, `The ${list} of !${listed.iid}`);
    };
    const commits = await all('commits', graphqlCommit);
    const notes = await all('notes', graphqlNote);
    const mergeNotedAt = notes.find(isMergeNote)?.createdAt;
    const remarks = notes.filter(isRemark).map(({ id, system, author, createdAt }) => ({
      id,
      isVerdict: system,
      authorName: author?.username ?? null,
      authorIsBot: author?.bot ?? false,
      createdAt,
    }));
    return { ...listed, authorIsBot: found.author?.bot ?? false, commits, remarks, mergeNotedAt };
  }

  return async (batch, request) => {
    const variables = { path, iids: batch.map(({ iid }) => iid) };
    const { mergeRequests } = await askProject(api, batchAnswer, { query: BATCH, variables }, request);
    return completeFound(api, { batch, nodes: mergeRequests.nodes, node }, complete);
  };
}
