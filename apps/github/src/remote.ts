import { parse } from '@leadline/contracts';
import { ignoring, type Remote, type RemoteContext, type RemoteEntry, type RemotePage } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { testConnection } from './access/connection-test';
import { FULL_NAME, type Connection, type Scope } from './forms';
import { FULL_PAGE } from './lists';
import { restRepository } from './repository';

type Entry = RemoteEntry<Scope>;

const PAGES_PER_SEARCH = 5;

/** Personal repositories belong to no organisation, and fine-grained tokens cannot list organisations. */
const OWN = { type: 'group', id: '@me', name: 'Your repositories', fullName: 'Your repositories' } as const;

const organisation = z
  .object({ login: z.string() })
  .transform(({ login }): Entry => ({ type: 'group', id: login, name: login, fullName: login }));

const repository = restRepository.transform(({ githubId, name, fullName, cloneUrl }): Entry => ({
  type: 'scope',
  id: String(githubId),
  name,
  fullName,
  data: { githubId, name, fullName, cloneUrl },
}));

const position = z.object({
  groupId: z
    .string()
    .regex(new RegExp(`^([\\w-]*|${OWN.id})$`), 'is not a GitHub organisation')
    .optional(),
  pageToken: z.string().regex(/^\d*$/, 'is not from an earlier page').optional(),
});

interface List {
  path: string;
  entry: z.ZodType<Entry>;
  field?: string;
}

/** The list of all repositories that the credentials can access. */
function accessibleRepositories({ token }: Connection): List {
  return token
    ? { path: '/user/repos', entry: repository }
    : { path: '/installation/repositories', entry: repository, field: 'repositories' };
}

async function pageOf(
  { api }: RemoteContext<Connection>,
  { path, entry, field }: List,
  pageToken?: string,
): Promise<RemotePage<Scope>> {
  const page = Number(pageToken) || 1;
  const { items, next } = await api.page(path, entry, { query: { ...FULL_PAGE, page }, field });
  return { children: items, nextPageToken: next && String(page + 1) };
}

async function topLevel(context: RemoteContext<Connection>, pageToken?: string): Promise<RemotePage<Scope>> {
  const page = await pageOf(context, { path: '/user/orgs', entry: organisation }, pageToken).catch(
    ignoring('permission'),
  );
  return { ...page, children: [...(pageToken ? [] : [OWN]), ...(page?.children ?? [])] };
}

export const remote: Remote<Connection, Scope> = {
  test: testConnection,

  browse(context, request) {
    const { groupId, pageToken } = parse(position, request);
    if (groupId === OWN.id || !context.connection.token)
      return pageOf(context, accessibleRepositories(context.connection), pageToken);
    if (!groupId) return topLevel(context, pageToken);
    return pageOf(context, { path: `/orgs/${groupId}/repos`, entry: repository }, pageToken);
  },

  /** Filters the accessible repositories, because GitHub's search would mix in everyone's public ones. */
  async search(context, { search, ...request }) {
    let { pageToken } = parse(position, request);
    const wanted = search.trim().toLowerCase();
    const isFullName = FULL_NAME.test(wanted);
    const exact = isFullName
      ? await context.api.read(`/repos/${wanted}`, repository).catch(ignoring('notFound'))
      : undefined;
    const children = exact && !pageToken ? [exact] : [];
    for (let pages = 0; pages === 0 || (pageToken && pages < PAGES_PER_SEARCH); pages++) {
      const page = await pageOf(context, accessibleRepositories(context.connection), pageToken);
      children.push(
        ...page.children.filter(({ id, fullName }) => id !== exact?.id && fullName.toLowerCase().includes(wanted)),
      );
      pageToken = page.nextPageToken;
    }
    return { children, nextPageToken: pageToken };
  },
};
