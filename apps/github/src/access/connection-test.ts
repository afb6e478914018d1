import { ignoring, isToolError, requirePermissions, type RemoteContext, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Connection } from '../forms';
import { countIssues } from '../issues';
import { FULL_PAGE } from '../lists';
import { restRepository, type Repository } from '../repository';
import { hasStatus } from './api';

/** Only a 403 means a missing permission. A disabled feature returns 404 or 410, and an empty repository 409 or 422. */
async function probe(api: ToolClient, { fullName }: Repository, list: string): Promise<void> {
  await api.send(`/repos/${fullName}/${list}`, { query: { per_page: 1 } }).catch((error: unknown) => {
    if (!hasStatus(error, 404, 409, 410, 422)) throw error;
  });
}

/** Checks one private repository: permissions are the same for all, and public ones need none. */
async function checkPermissions(api: ToolClient, repository: Repository | undefined): Promise<string> {
  if (!repository) return 'It sees no private repository, so its permissions were not checked';
  await requirePermissions({
    Actions: () => probe(api, repository, 'actions/runs'),
    Contents: () => probe(api, repository, 'commits'),
    Deployments: () => probe(api, repository, 'deployments'),
    Issues: async () =>
      (await countIssues({ api, warn: () => undefined }, repository.fullName, null)) ??
      probe(api, repository, 'issues'),
    'Pull requests': () => probe(api, repository, 'pulls'),
  });
  return `Its permissions were checked on ${repository.fullName}`;
}

async function testApp(api: ToolClient): Promise<string> {
  const installation = z.object({ total_count: z.int(), repositories: z.array(restRepository) });
  const { total_count, repositories } = await api.read('/installation/repositories', installation, {
    query: FULL_PAGE,
  });
  const repository = repositories.find(({ isPrivate }) => isPrivate);
  const checked = await checkPermissions(api, repository);
  const readsChecks =
    !repository || (await probe(api, repository, 'commits/HEAD/check-suites').then(() => true, ignoring('permission')));
  const cost = readsChecks ? '' : '. Without Checks, a sync takes a request for each run';
  return `Signed in to GitHub as an App. Repositories of its installation: ${total_count}. ${checked}${cost}`;
}

async function classicTokenWarnings(api: ToolClient, scopes: string[]): Promise<string[]> {
  if (!scopes.includes('repo')) return ['Without the repo scope, it sees only public repositories'];
  const { headers } = await api.send('/user/repos', { query: { per_page: 1 } });
  return headers['x-github-sso']
    ? ["It is not authorised for some organisation's single sign-on, so it does not see those repositories"]
    : [];
}

async function testToken(api: ToolClient): Promise<string> {
  let scopes: string[] | undefined;
  const { login } = await api.read('/user', z.object({ login: z.string() }), {
    // Only a classic token has scopes.
    check: ({ headers }) => (scopes = headers['x-oauth-scopes']?.split(/,\s*/)),
  });
  const signedIn = `Signed in to GitHub as ${login}`;
  if (scopes) return [signedIn, ...(await classicTokenWarnings(api, scopes))].join('. ');
  const { items } = await api.page('/user/repos', restRepository, { query: { visibility: 'private', per_page: 1 } });
  return `${signedIn}. ${await checkPermissions(api, items[0])}`;
}

export function testConnection({ api, connection }: RemoteContext<Connection>): Promise<string> {
  return (connection.token ? testToken(api) : testApp(api)).catch((error: unknown) => {
    // An Enterprise Server's pages answer 406 to a request for JSON.
    if (isToolError(error, 'notFound', 'answer') || hasStatus(error, 406))
      error.message = `${error.message.replace(/\.$/, '')}. An Enterprise Server's endpoint ends in /api/v3.`;
    throw error;
  });
}
