import { parse } from '@leadline/contracts';
import type { Remote, RemoteEntry, RemotePage, ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE } from './api';
import { testConnection } from './connection-test';
import type { Connection, Scope } from './forms';

type Entry = RemoteEntry<Scope>;

/** For projects that no visible group contains: personal ones, and those of a project access token. */
const MEMBERSHIPS = { type: 'group', id: 'memberships', name: 'Your projects', fullName: 'Your projects' } as const;

const group = z
  .object({ id: z.int(), name: z.string(), full_path: z.string() })
  .transform(({ id, name, full_path }): Entry => ({ type: 'group', id: String(id), name, fullName: full_path }));

const project = z
  .object({ id: z.int(), name: z.string(), path_with_namespace: z.string(), http_url_to_repo: z.string() })
  .transform(({ id, name, path_with_namespace: fullName, http_url_to_repo: httpUrlToRepo }): Entry => ({
    type: 'scope',
    id: String(id),
    name,
    fullName,
    data: { gitlabId: id, name, pathWithNamespace: fullName, httpUrlToRepo },
  }));

const LISTS = {
  groups: { entry: group, query: {} },
  projects: { entry: project, query: { simple: true, order_by: 'name', sort: 'asc' } },
};

const position = z.object({
  groupId: z
    .string()
    .regex(new RegExp(`^(\\d*|${MEMBERSHIPS.id})$`), 'is not a GitLab group')
    .optional(),
  pageToken: z
    .string()
    .regex(/^((groups|projects):\d+)?$/, 'is not from an earlier page')
    .optional(),
});

/** Fetches the page that a token such as `projects:2` names, or the first page if the token is for the other list. */
async function pageOf(
  api: ToolClient,
  kind: keyof typeof LISTS,
  path: string,
  { pageToken, ...filters }: Record<string, string | boolean | undefined> & { pageToken?: string },
): Promise<RemotePage<Scope>> {
  const page = pageToken?.startsWith(kind) ? Number(pageToken.slice(kind.length + 1)) : 1;
  const { entry, query } = LISTS[kind];
  const { items, next } = await api.page(path, entry, { query: { ...FULL_PAGE, ...query, ...filters, page } });
  return { children: items, nextPageToken: next && `${kind}:${page + 1}` };
}

async function topLevel(api: ToolClient, pageToken?: string): Promise<RemotePage<Scope>> {
  const groups = await pageOf(api, 'groups', '/v4/groups', { top_level_only: true, pageToken });
  return pageToken ? groups : { ...groups, children: [MEMBERSHIPS, ...groups.children] };
}

/** All its subgroups, and then its projects. */
async function insideGroup(api: ToolClient, groupId: string, pageToken?: string): Promise<RemotePage<Scope>> {
  const subgroups = pageToken?.startsWith('projects')
    ? { children: [] }
    : await pageOf(api, 'groups', `/v4/groups/${groupId}/subgroups`, { pageToken });
  if (subgroups.nextPageToken) return subgroups;
  const projects = await pageOf(api, 'projects', `/v4/groups/${groupId}/projects`, { with_shared: false, pageToken });
  return { ...projects, children: [...subgroups.children, ...projects.children] };
}

export const remote: Remote<Connection, Scope> = {
  test: ({ api }) => testConnection(api),

  browse({ api }, request) {
    const { groupId, pageToken } = parse(position, request);
    if (groupId === MEMBERSHIPS.id) return pageOf(api, 'projects', '/v4/projects', { membership: true, pageToken });
    return groupId ? insideGroup(api, groupId, pageToken) : topLevel(api, pageToken);
  },

  search({ api }, { search, ...request }) {
    const { pageToken } = parse(position, request);
    return pageOf(api, 'projects', '/v4/projects', { search, search_namespaces: true, membership: true, pageToken });
  },
};
