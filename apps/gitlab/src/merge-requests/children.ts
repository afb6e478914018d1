import {
  allNodes,
  ignoring,
  nodePage,
  PAGE_INFO,
  type ChildFetchers,
  type NodePage,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE } from '../api';
import { completeFound, globalId, queryProject } from '../graphql';
import {
  graphqlCommit,
  graphqlNote,
  graphqlUser,
  isCommentOrReview,
  isMergeNote,
  restCommit,
  restNote,
  type Comment,
  type ListedMergeRequest,
  type MergeRequest,
  type RestUser,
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
const batchResponse = z.object({ mergeRequests: z.object({ nodes: z.array(z.unknown()) }) });
const pageResponse = z.object({ mergeRequest: z.object({ page: nodePage }) });

export function viaGraphql(api: ToolClient, path: string): ChildFetchers<ListedMergeRequest, MergeRequest>['graphql'] {
  async function pageAfter(list: List, iid: string, after: string): Promise<NodePage> {
    const query = `query ($path: ID!, $iid: String!, $after: String) { project(fullPath: $path) {
      mergeRequest(iid: $iid) { page: ${list}(first: 100, after: $after) ${LISTS[list]} }
    } }`;
    return (await queryProject(api, pageResponse, { query, variables: { path, iid, after } })).mergeRequest.page;
  }

  async function complete(listed: ListedMergeRequest, found: z.infer<typeof node>): Promise<MergeRequest> {
    const all = async <Item>(list: List, item: z.ZodType<Item>): Promise<Item[]> => {
      const nodes = await allNodes(found[list], (after) => pageAfter(list, listed.iid, after));
      return api.wellFormed(item, nodes, `The ${list} of !${listed.iid}`);
    };
    const commits = await all('commits', graphqlCommit);
    const notes = await all('notes', graphqlNote);
    const mergeNotedAt = notes.find(isMergeNote)?.createdAt;
    const remarks = notes.filter(isCommentOrReview).map(({ id, system, author, createdAt }) => ({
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
    const { mergeRequests } = await queryProject(api, batchResponse, { query: BATCH, variables }, request);
    return completeFound(api, { batch, nodes: mergeRequests.nodes, node }, complete);
  };
}

const profile = z.object({ bot: z.boolean().default(false) });

/** REST reports `bot` only in a user's profile, so each profile is fetched once. */
function botCheck(api: ToolClient): (user: RestUser) => Promise<boolean> {
  const profiles = new Map<string, Promise<{ bot: boolean } | undefined>>();
  return async (user) => {
    if (!user) return false;
    const known =
      profiles.get(user.id) ??
      api.read(`/v4/users/${encodeURIComponent(user.id)}`, profile).catch(ignoring('notFound', 'permission'));
    profiles.set(user.id, known);
    return (await known)?.bot ?? false;
  };
}

/** `list` is the path of the project's merge requests. */
export function viaRest(api: ToolClient, list: string): ChildFetchers<ListedMergeRequest, MergeRequest>['rest'] {
  const isBot = botCheck(api);
  return async (listed) => {
    const path = `${list}/${encodeURIComponent(listed.iid)}`;
    const commits = await api.all(`${path}/commits`, restCommit, { query: FULL_PAGE });
    const notes = await api.all(`${path}/notes`, restNote, { query: { ...FULL_PAGE, sort: 'asc' } });
    const remarks: Comment[] = [];
    for (const { id, system, author, created_at: createdAt } of notes.filter(isCommentOrReview)) {
      const authorName = author?.username ?? null;
      remarks.push({ id, isVerdict: system, authorName, authorIsBot: await isBot(author), createdAt });
    }
    const mergeNotedAt = notes.find(isMergeNote)?.created_at;
    return { ...listed, authorIsBot: await isBot(listed.author), commits, remarks, mergeNotedAt };
  };
}
