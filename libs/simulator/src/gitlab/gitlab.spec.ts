import { aChangeRequest, aCompany, aDeployment, aJob, anIssue, aRepository, aRun } from '../company/builders';
import { serveGitlab } from './serve-gitlab';

const upTo = (count) => Array.from({ length: count }, (_, index) => index + 1);
const BIG_ID = 9_007_199_254_740_993n;
const at = new Date('2025-01-01T01:30:00.789Z');

const checkout = aRepository(1, {
  path: 'shop/web/checkout',
  changeRequests: upTo(250).map((number) => aChangeRequest(number)),
  issues: [anIssue(1, { id: BIG_ID, type: 'Incident' })],
  runs: [
    aRun(1, { jobs: [aJob(1, 0, { retried: true }), aJob(1, 1, { finishedAt: at })], finishedAt: at }),
    aRun(2, { id: BIG_ID, parentId: aRun(1).id }),
  ],
  environments: [aDeployment(1).environment],
  deployments: [aDeployment(1, { jobId: aJob(1, 1).id }), aDeployment(2)],
});
const company = aCompany({ gitlab: [checkout, aRepository(2), aRepository(3, { path: 'reporter/notes' })] });

let server;
let options;

beforeEach(async () => {
  options = { basePath: '/gitlab', git: (request, response) => response.send(request.url) };
  server = await serveGitlab(company, options);
});
afterEach(() => server.stop());

const get = (path, headers = { Authorization: `Bearer ${server.token}` }) =>
  fetch(`${server.url}/api/v4${path}`, { headers });
const json = async (path) => (await get(path)).json();
const column = async (path, name) => (await json(path)).map((row) => row[name]);

const post = (query, variables = {}, token = server.token) =>
  fetch(`${server.url}/api/graphql`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
    body: JSON.stringify({ query, variables }),
  });
const ofProject = (fields) => `{ queryComplexity { score } project(fullPath: "${checkout.path}") { ${fields} } }`;
const ask = async (fields) => (await post(ofProject(fields))).json();
const project = async (fields) => (await ask(fields)).data.project;

describe('access', () => {
  it('takes the token in either header, and no other', async () => {
    expect((await get('/user', { 'PRIVATE-TOKEN': server.token })).status).toBe(200);
    expect((await get('/user', { 'PRIVATE-TOKEN': 'wrong' })).status).toBe(401);
    expect((await get('/user', {})).status).toBe(401);
    expect((await post(ofProject('id'), {}, 'wrong')).status).toBe(401);
  });

  it('shows a token without read_api its user, but no project', async () => {
    const headers = { 'PRIVATE-TOKEN': server.tokenWithoutReadApi };
    expect((await get('/user', headers)).status).toBe(200);
    const refused = await get('/projects/1', headers);
    expect([refused.status, (await refused.json()).error]).toEqual([403, 'insufficient_scope']);
  });

  it('hands git its requests only with the token as the password', async () => {
    const path = '/shop/web/checkout.git/info/refs?service=git-upload-pack';
    const clone = (pair) => fetch(server.url + path, { headers: { Authorization: `Basic ${btoa(pair)}` } });
    expect(await (await clone(`oauth2:${server.token}`)).text()).toBe(path);
    expect((await clone(`${server.token}:`)).headers.get('WWW-Authenticate')).toBe('Basic realm="GitLab"');
  });

  it('refuses a feature that is switched off', async () => {
    options.disabled = { 1: ['builds'] };
    expect(await json('/projects/1')).toMatchObject({ jobs_enabled: false, builds_access_level: 'disabled' });
    const answers = await Promise.all(
      ['1/pipelines', '1/issues', '2/pipelines'].map((path) => get(`/projects/${path}`)),
    );
    expect(answers.map(({ status }) => status)).toEqual([403, 200, 200]);
  });

  it('answers 429 past the rate limit', async () => {
    options.rateLimit = { requests: 1 };
    expect((await get('/user')).headers.get('RateLimit-Remaining')).toBe('0');
    const { status, headers } = await get('/user');
    expect(status).toBe(429);
    expect(Number(headers.get('Retry-After'))).toBeGreaterThan(0);
  });
});

describe('REST', () => {
  it.each([
    ['/projects/9', 404],
    ['/projects/shop/web/checkout', 404],
    ['/projects/shop%2Fweb%2Fcheckout', 200],
    ['/projects/1/merge_requests?sort=upwards', 400],
    ['/projects/1/pipelines?order_by=created_at', 400],
    ['/projects/1/issues?updated_after=2025-01-01T00:00:00+01:00', 400],
    ['/projects/1/deployments?updated_after=2025-01-01T00:00:00Z', 400],
    ['/projects/1/deployments?updated_after=2025-01-01T00:00:00Z&order_by=updated_at', 200],
    ['/projects/1/deployments?finished_after=2025-01-01T00:00:00Z&order_by=finished_at', 400],
  ])('answers %s with %d', async (path, status) => {
    expect((await get(path)).status).toBe(status);
  });

  it('finds projects by group and name', async () => {
    const [shop, ...others] = await json('/groups?top_level_only=true');
    expect([shop.full_path, others]).toEqual(['shop', []]);
    expect(await column(`/groups/${shop.id}/subgroups`, 'full_path')).toEqual(['shop/web']);
    expect(await column('/groups/shop/projects', 'id')).toEqual([2]);
    expect(await column('/groups/shop/projects?include_subgroups=true', 'id')).toEqual([2, 1]);
    expect(await column('/projects?search=web', 'id')).toEqual([]);
    expect(await column('/projects?search=web&search_namespaces=true', 'id')).toEqual([1]);
  });

  it('caps a page, and links to the next without totals if told to', async () => {
    expect(await json('/projects/1/merge_requests')).toHaveLength(20);
    expect((await get('/projects/1/merge_requests?per_page=500')).headers.get('X-Total-Pages')).toBe('3');
    options.omitTotals = true;
    const { headers } = await get('/projects/1/merge_requests?per_page=100');
    const link = (page) => `<${server.url}/api/v4/projects/1/merge_requests?per_page=100&page=${page}>`;
    expect([headers.get('X-Total'), headers.get('X-Next-Page')]).toEqual([null, '2']);
    expect(headers.get('Link')).toBe(`${link(2)}; rel="next", ${link(1)}; rel="first"`);
  });

  it('stops counting above 10,000 rows', async () => {
    const { runs } = company.gitlab[1];
    const total = async () => (await get('/projects/2/pipelines')).headers.get('X-Total');
    runs.push(...Array(10_000).fill(aRun(1)));
    expect(await total()).toBe('10000');
    runs.push(aRun(2));
    expect(await total()).toBeNull();
  });

  it('lists commits newest first, and an approval as a system note', async () => {
    const shas = aChangeRequest(1).commits.map(({ sha }) => sha);
    expect(await column('/projects/1/merge_requests/1/commits', 'id')).toEqual(shas.toReversed());
    expect(await json('/projects/1/merge_requests/1/notes')).toMatchObject([
      { system: true, body: 'approved this merge request' },
    ]);
  });

  it('hides child pipelines, retried jobs and times until they are asked for', async () => {
    const pipeline = `/projects/1/pipelines/${aRun(1).id}`;
    expect(await column('/projects/1/pipelines', 'finished_at')).toEqual([undefined]);
    expect((await json(pipeline)).finished_at).toBe(at.toISOString());
    expect(await column('/projects/1/pipelines?source=parent_pipeline', 'iid')).toEqual([2]);
    expect(await column(`${pipeline}/jobs`, 'name')).toEqual(['job-1']);
    expect(await column(`${pipeline}/jobs?include_retried=true`, 'name')).toEqual(['job-1', 'job-0']);
    expect(await column(`${pipeline}/bridges`, 'downstream_pipeline')).toMatchObject([{ iid: 2 }]);
  });

  it("keeps a deployment's finish with its job, and its tier with its environment", async () => {
    expect(await column('/projects/1/deployments', 'deployable')).toMatchObject([
      { finished_at: at.toISOString() },
      null,
    ]);
    expect(await (await get('/projects/1/deployments')).text()).not.toContain('tier');
    expect(await column('/projects/1/environments', 'tier')).toEqual(['production']);
  });

  it('sends a large id as a bare number', async () => {
    expect(await (await get('/projects/1/issues?issue_type=incident')).text()).toContain(`"id":${BIG_ID},`);
  });
});

describe('GraphQL', () => {
  const commitsAndNotes = `nodes { iid mergedAt closedAt commits { nodes { sha authoredDate } }
    notes { nodes { id system body createdAt author { username bot } } } }`;

  it.each([
    ['mergeRequests { nodes { squashCommitSha } }', /squashCommitSha/],
    ['pipelines(ids: [1]) { count }', /Unknown argument "ids"/],
    ['pipelines(updatedAfter: "yesterday") { count }', /not a valid Time/],
    ['pipelines(after: "nonsense") { count }', /valid cursor/],
    [`id ${' '.repeat(10_000)}`, /Query too large/],
    [`a: mergeRequests(iids: ["1"]) { ${commitsAndNotes} } b: mergeRequests { ${commitsAndNotes} }`, /of 299, .* 250/],
  ])('refuses bad query %#', async (fields, message) => {
    expect((await ask(fields)).errors).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  it('scores a page by its size, and higher when it is picked by iids', async () => {
    // Notes (1 + 8) × 2, commits 2 + 3, two times at 5, iid and nodes; then the list and its sort: 37.
    const score = async (given) =>
      (await ask(`mergeRequests(${given}) { ${commitsAndNotes} }`)).data.queryComplexity.score;
    expect(await score('first: 100')).toBe(3 + 37 * 2);
    expect(await score('first: 20, iids: ["1"]')).toBe(3 + 37 * 2);
    expect(await score('first: 100, iids: ["1"]')).toBe(3 + 37 * 6);
  });

  it('refuses a valid query as an old release would', async () => {
    options.refuseGraphql = true;
    expect(await ask('pipelines { count }')).toMatchObject({ errors: [{ extensions: { code: 'undefinedField' } }] });
  });

  it('gives null and no error for a missing project', async () => {
    expect(await (await post('{ project(fullPath: "shop/gone") { id } }')).json()).toEqual({ data: { project: null } });
  });

  it('gives 100 nodes a page, and skips none when a row moves', async () => {
    const page = async (after) =>
      (
        await project(`mergeRequests(first: 500, sort: UPDATED_ASC, after: ${JSON.stringify(after)}) {
        pageInfo { endCursor } nodes { iid } }`)
      ).mergeRequests;
    const first = await page(null);
    checkout.changeRequests[0].updatedAt = new Date('2026-01-01');
    const second = await page(first.pageInfo.endCursor);
    expect([...first.nodes, ...second.nodes].map(({ iid }) => iid)).toEqual(upTo(200).map(String));
  });

  it('gives the first commit last', async () => {
    const { mergeRequest } = await project('mergeRequest(iid: "2") { commits(last: 1) { nodes { sha } } }');
    expect(mergeRequest.commits.nodes).toEqual([{ sha: aChangeRequest(2).commits[0].sha }]);
  });

  it('gives global ids, whole seconds, bridges among the jobs, and a child only by its iid', async () => {
    const id = `gid://gitlab/Ci::Pipeline/${BIG_ID}`;
    const answer = await project(`byId: pipeline(id: "${id}") { id } byIid: pipeline(iid: "2") { id }
      pipelines { nodes { finishedAt jobs(retried: false) { nodes { kind } } } }`);
    const jobs = { nodes: [{ kind: 'BRIDGE' }, { kind: 'BUILD' }] };
    expect(answer).toEqual({
      byId: null,
      byIid: { id },
      pipelines: { nodes: [{ finishedAt: '2025-01-01T01:30:00Z', jobs }] },
    });
  });
});
