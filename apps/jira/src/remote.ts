import { parse } from '@leadline/contracts';
import {
  ignoring,
  requirePermissions,
  ToolError,
  type Remote,
  type RemoteEntry,
  type RemotePage,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { explainingScope, lacksScope, readAccount, TOKEN_SCOPES, type Edition } from './api';
import { BOARDS, lacksSoftware, NO_SOFTWARE, project } from './board';
import type { Connection, Scope } from './forms';
import { SEARCH_APIS } from './search/editions';

type Entry = RemoteEntry<Scope>;

const PAGE_SIZE = 50;
const PROJECTS = { type: 'group', id: 'projects', name: 'Projects', fullName: 'Projects' } as const;

const offsetPage = z.object({ startAt: z.int(), isLast: z.boolean(), values: z.array(z.unknown()) });

const listedBoard = z
  .object({ id: z.int(), name: z.string(), location: z.object({ projectName: z.string().optional() }).optional() })
  .transform(({ id, name, location }): Entry => ({
    type: 'scope',
    id: String(id),
    name,
    fullName: location?.projectName ? `${location.projectName} / ${name}` : name,
    data: { boardId: id, name },
  }));

const listedProject = project.transform(({ key, name }): Entry => ({
  type: 'scope',
  id: key,
  name,
  fullName: `${name} (project ${key})`,
  data: { projectKey: key, name },
}));

/** A page token is an offset among the boards, or among the projects as in `projects:50`. */
const position = z.object({
  groupId: z.enum(['', PROJECTS.id], 'is not a group in Jira').optional(),
  pageToken: z
    .string()
    .regex(/^((projects:)?\d{1,9})?$/, 'is not from an earlier page')
    .default(''),
});

interface Listing {
  search?: string;
  pageToken?: string;
}

function offsetOf(pageToken = ''): number {
  return Number(pageToken.split(':').at(-1));
}

function pageOf(
  { startAt, isLast, values }: z.infer<typeof offsetPage>,
  children: Entry[],
  prefix = '',
): RemotePage<Scope> {
  return { children, nextPageToken: isLast || values.length === 0 ? undefined : `${prefix}${startAt + values.length}` };
}

/** Returns an empty page with `whyNone` if the credentials cannot list boards. */
async function boards(
  api: ToolClient,
  { search, pageToken }: Listing,
): Promise<RemotePage<Scope> & { whyNone?: string }> {
  try {
    const query = { name: search, startAt: offsetOf(pageToken), maxResults: PAGE_SIZE };
    const page = await api.read(BOARDS, offsetPage, { query });
    return pageOf(page, api.wellFormed(listedBoard, page.values, BOARDS));
  } catch (error) {
    if (lacksScope(error)) return { children: [], whyNone: `boards need the scope ${TOKEN_SCOPES.boardList}` };
    if (lacksSoftware(error)) return { children: [], whyNone: NO_SOFTWARE };
    throw error;
  }
}

/** Data Center can neither search its projects nor page them. */
async function dataCenterProjects(
  api: ToolClient,
  search: string,
  startAt: number,
): Promise<z.infer<typeof offsetPage>> {
  const found = (await api.all('/api/2/project', project)).filter(({ key, name }) =>
    [key, name].some((text) => text.toLowerCase().includes(search.toLowerCase())),
  );
  const end = startAt + PAGE_SIZE;
  return { startAt, isLast: end >= found.length, values: found.slice(startAt, end) };
}

async function projects(api: ToolClient, edition: Edition, { search, pageToken }: Listing): Promise<RemotePage<Scope>> {
  const startAt = offsetOf(pageToken);
  // Without the action, an administrator is also given the projects whose issues they cannot see.
  const query = { query: search, action: 'browse', startAt, maxResults: PAGE_SIZE };
  const page =
    edition === 'Cloud'
      ? await api.read('/api/2/project/search', offsetPage, { query }).catch(explainingScope(TOKEN_SCOPES.issues))
      : await dataCenterProjects(api, search ?? '', startAt);
  return pageOf(page, api.wellFormed(listedProject, page.values, 'The projects'), `${PROJECTS.id}:`);
}

/** Sends each kind of request that a sync does. The gateway checks scopes first, so the records need not exist. */
function requireScopes(api: ToolClient, projectKey: string, boardId: string | undefined): Promise<void> {
  const jql = `project = "${projectKey}"`;
  const probe = (path: string, body?: object): Promise<unknown> =>
    api.send(path, { body }).catch(ignoring('notFound', 'refused', 'permission'));
  return requirePermissions({
    [`the scope ${TOKEN_SCOPES.issues}`]: () =>
      Promise.all([
        api.send('/api/3/search/jql', { body: { jql, maxResults: 1 } }),
        SEARCH_APIS.Cloud.count(api, jql),
        probe('/api/3/jql/parse', { queries: [jql] }),
        ...['status', 'field', 'issuetype', 'mypermissions', 'issue/1', 'filter/1'].map((path) =>
          probe(`/api/2/${path}`),
        ),
      ]),
    ...(boardId && {
      [`the scope ${TOKEN_SCOPES.boardConfiguration}`]: () => probe(`${BOARDS}/${boardId}/configuration`),
    }),
  });
}

export const remote: Remote<Connection, Scope> = {
  async test({ api }) {
    const { name, edition } = await readAccount(api);
    const signedIn = `Signed in to Jira ${edition} as ${name}`;
    const [anyProject] = (await projects(api, edition, {})).children;
    if (!anyProject) throw new ToolError('permission', `${signedIn}, who has Browse Projects in no project.`);
    const { children, whyNone } = await boards(api, {});
    if (edition === 'Cloud') await requireScopes(api, anyProject.id, children[0]?.id);
    if (whyNone) return `${signedIn}. Only projects can be collected: ${whyNone}`;
    return children.length === 0 ? `${signedIn}, who can see no board` : signedIn;
  },

  async browse({ api }, request) {
    const { groupId, pageToken } = parse(position, request);
    if (groupId) return projects(api, (await readAccount(api)).edition, { pageToken });
    const page = await boards(api, { pageToken });
    return pageToken ? page : { ...page, children: [PROJECTS, ...page.children] };
  },

  /** All the boards that match, and then the projects. */
  async search({ api }, { search, ...request }) {
    const { pageToken } = parse(position, request);
    const isPastBoards = pageToken.startsWith(PROJECTS.id);
    const first: RemotePage<Scope> = isPastBoards ? { children: [] } : await boards(api, { search, pageToken });
    if (first.nextPageToken) return first;
    const { edition } = await readAccount(api);
    const page = await projects(api, edition, { search, pageToken: isPastBoards ? pageToken : '' });
    return { ...page, children: [...first.children, ...page.children] };
  },
};
