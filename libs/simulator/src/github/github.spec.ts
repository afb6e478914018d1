import { sign } from 'node:crypto';
import { get as httpGet } from 'node:http';
import { aChangeRequest, aCompany, aDeployment, aJob, anIssue, aRepository, aRun } from '../company/builders';
import { serveGithub } from './serve-github';

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const BIG_ID = 9_007_199_254_740_993n;
const REPO = '/repos/shop/app';

const again = aJob(1, 2, { id: BIG_ID, name: 'deploy', startedAt: new Date('2025-01-02T00:00:00Z') });
const rerun = aRun(1, { jobs: [aJob(1, 0), aJob(1, 1, { name: 'deploy', outcome: 'failed', retried: true }), again] });
const repository = aRepository(1, {
  path: 'shop/app',
  changeRequests: [aChangeRequest(1), aChangeRequest(2, { merge: null })],
  issues: [anIssue(3, { type: 'Incident' }), anIssue(4, { type: 'Issue' })],
  runs: [
    rerun,
    ...upTo(1200)
      .slice(1)
      .map((number) => aRun(number)),
  ],
  deployments: [aDeployment(1, { jobId: BIG_ID }), aDeployment(2, { outcome: 'failed' }), aDeployment(3)],
});
const company = aCompany({ github: [repository, aRepository(2, { path: 'reporter/notes' })] });

let server, options;

beforeEach(async () => {
  options = { git: (request, response) => response.send(request.url) };
  server = await serveGithub(company, options);
});
afterEach(() => server.stop());

const call = (path, { token = server.token, headers = {}, ...init } = {}) =>
  fetch(server.url + path, { ...init, headers: { Authorization: `Bearer ${token}`, ...headers } });
const get = (path, init) => call(`/api/v3${path}`, init);
const json = async (path, init) => (await get(path, init)).json();
const column = async (path, name) => (await json(path)).map((row) => row[name]);
const post = (query, variables) =>
  call('/api/graphql', {
    method: 'POST',
    headers: { 'Content-Type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
const graphql = async (query, variables) => (await post(query, variables)).json();
const inRepository = (fields) => graphql(`{ repository(owner: "shop", name: "app") { ${fields} } }`);

describe('access', () => {
  it('requires a token, a known API version and a User-Agent', async () => {
    const headers = { Authorization: `Bearer ${server.token}` };
    const nameless = await new Promise((resolve) => httpGet(`${server.url}/api/v3/user`, { headers }, resolve));

    expect(nameless.resume().statusCode).toBe(403);
    expect(await json('/user', { token: 'other' })).toMatchObject({ status: '401', message: 'Bad credentials' });
    expect((await get('/user', { headers: { 'X-GitHub-Api-Version': '2020-01-01' } })).status).toBe(400);
    expect(await json('/user')).toMatchObject({ login: 'reporter' });
  });

  it('serves git only for the token as a password', async () => {
    const as = (pair) => call('/shop/app.git/info/refs', { headers: { Authorization: `Basic ${btoa(pair)}` } });

    expect([(await as(`git:${server.token}`)).status, (await as('git:other')).status]).toEqual([200, 401]);
  });

  it("exchanges an App's valid JWT for a token that expires", async () => {
    const { appId, installationId, secretKey } = server.app;
    const now = Math.floor(Date.now() / 1000);
    const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
    const jwt = (claims) => {
      const text = `${encode({ alg: 'RS256' })}.${encode({ iss: appId, iat: now - 60, exp: now + 540, ...claims })}`;
      return `${text}.${sign('sha256', Buffer.from(text), secretKey).toString('base64url')}`;
    };
    const trade = (token) => json(`/app/installations/${installationId}/access_tokens`, { method: 'POST', token });

    for (const bad of [
      jwt({ exp: now + 900 }),
      jwt({ exp: now - 1 }),
      jwt({ iss: 1 }),
      jwt({}).slice(0, -8),
      server.token,
    ]) {
      expect(await trade(bad)).toMatchObject({ status: '401' });
    }
    const { token } = await trade(jwt({}));
    expect(await json('/installation/repositories', { token })).toMatchObject({ total_count: 2 });
    expect([(await get('/user', { token })).status, (await get('/installation/repositories')).status]).toEqual([
      403, 403,
    ]);
    server.app.expireTokens();
    expect((await get(REPO, { token })).status).toBe(401);
  });

  it('names the permission that is missing', async () => {
    options.denied = ['issues', 'pull_requests'];
    const { status, headers } = await get(`${REPO}/issues`);

    expect([status, headers.get('X-Accepted-GitHub-Permissions')]).toEqual([403, 'issues=read']);
    expect((await inRepository('issues { totalCount }')).errors).toMatchObject([{ type: 'FORBIDDEN' }]);
  });

  it('limits REST and GraphQL separately', async () => {
    options.rateLimit = { requests: 1 };
    await get('/user');
    const { status, headers } = await get('/user');

    expect([status, headers.get('x-ratelimit-remaining')]).toEqual([403, '0']);
    expect(await inRepository('issues { totalCount }')).toEqual({
      data: { repository: { issues: { totalCount: 2 } } },
    });
    expect(await inRepository('issues { totalCount }')).toMatchObject({ errors: [{ type: 'RATE_LIMITED' }] });
  });

  it("has github.com's paths and limit by option", async () => {
    await server.stop();
    server = await serveGithub(company, { layout: 'dotcom' });

    expect((await call('/user')).headers.get('x-ratelimit-limit')).toBe('5000');
    expect([(await call('/graphql', { method: 'POST' })).status, (await get('/user')).status]).toEqual([200, 404]);
  });
});

describe('REST', () => {
  it('finds repositories', async () => {
    expect(await column('/user/orgs', 'login')).toEqual(['shop']);
    expect(await column('/orgs/shop/repos', 'full_name')).toEqual(['shop/app']);
    expect(await json('/repositories/1')).toEqual(await json(REPO));
    expect((await get('/repos/shop/other')).status).toBe(404);
  });

  it('lists pull requests among issues, and gives an open one a test merge', async () => {
    expect(await column(`${REPO}/issues?state=all`, 'number')).toEqual([4, 3, 2, 1]);
    expect(await json(`${REPO}/pulls`)).toMatchObject([
      { number: 2, merged_at: null, merge_commit_sha: expect.any(String) },
    ]);
    expect(await column(`${REPO}/pulls/1/reviews`, 'state')).toEqual(['APPROVED']);
    expect(await json(`${REPO}/pulls/1/commits`)).toHaveLength(2);
  });

  it('gives 1,000 runs at most once there is a filter', async () => {
    const page = (query) => json(`${REPO}/actions/runs?per_page=100&page=11&${query}`);

    expect((await page('')).workflow_runs).toHaveLength(100);
    expect(await page('created=>=2025-01-01')).toEqual({ total_count: 1200, workflow_runs: [] });
    expect((await page('created=2025-01-01T01:31:00Z..2025-01-01T03:31:00Z')).total_count).toBe(3);
    expect((await page('created=2025-01-02')).total_count).toBe(24);
    expect(await page('created=soon')).toMatchObject({ status: '422' });
  });

  it("shows a re-run's attempts until the run expires", async () => {
    const run = `${REPO}/actions/runs/${rerun.id}`;
    const attempts = async (filter) => (await json(`${run}/jobs?filter=${filter}`)).jobs.map((job) => job.run_attempt);

    expect(await json(run)).toMatchObject({ run_attempt: 2, run_started_at: '2025-01-02T00:00:00Z' });
    expect([await attempts('latest'), await attempts('all')]).toEqual([
      [2, 2],
      [2, 1, 2],
    ]);
    options.runsExpireBefore = new Date('2025-01-02');
    expect((await get(run)).status).toBe(404);
  });

  it('marks a replaced deployment inactive, and later forgets its success', async () => {
    const statuses = `${REPO}/deployments/${aDeployment(1).id}/statuses`;

    expect(await json(statuses)).toMatchObject([
      { state: 'inactive', created_at: '2025-01-01T03:40:00Z' },
      { state: 'success', log_url: `${server.url}/shop/app/actions/runs/${rerun.id}/job/${BIG_ID}` },
      { state: 'in_progress' },
    ]);
    options.statusesExpireBefore = new Date('2025-06-01');
    expect(await column(statuses, 'state')).toEqual(['inactive']);
  });
});

describe('GraphQL', () => {
  it('filters issues by their update time', async () => {
    const { data } = await inRepository(
      'issues(first: 9, filterBy: { since: "2025-01-01T04:00:00Z" }) { nodes { number } }',
    );

    expect(data.repository.issues.nodes).toEqual([{ number: 4 }]);
  });

  it("finds a run's jobs by its check suite, beside an id that is unknown", async () => {
    const { check_suite_node_id } = await json(`${REPO}/actions/runs/${rerun.id}`);
    const query = `query ($ids: [ID!]!) { nodes(ids: $ids) { ... on CheckSuite {
      checkRuns(last: 1, filterBy: { checkType: ALL }) { totalCount nodes { databaseId } } } } }`;
    const text = await (await post(query, { ids: [check_suite_node_id, 'CS_gone'] })).text();

    expect(text).toContain(`"totalCount":3,"nodes":[{"databaseId":${BIG_ID}}]}},null]`);
    expect(JSON.parse(text).errors).toMatchObject([{ type: 'NOT_FOUND', path: ['nodes', 1] }]);
  });

  it.each([
    ['MISSING_PAGINATION_BOUNDARIES', 'issues { nodes { number } }'],
    ['EXCESSIVE_PAGINATION', 'issues(first: 101) { nodes { number } }'],
  ])('refuses with %s', async (type, fields) => {
    expect(await inRepository(fields)).toEqual({ errors: [{ type, message: expect.any(String) }] });
  });

  it('refuses a query that could return more than 500,000 nodes', async () => {
    const lists = upTo(51).map((copy) => `c${copy}: commits(first: 100) { nodes { commit { oid } } }`);
    const query = `query ($ids: [ID!]!) { nodes(ids: $ids) { ... on PullRequest { ${lists.join(' ')} } } }`;

    expect(await graphql(query, { ids: upTo(100).map(String) })).toMatchObject({
      errors: [{ type: 'MAX_NODE_LIMIT_EXCEEDED' }],
    });
  });
});
