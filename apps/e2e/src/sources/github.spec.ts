import { sourcePlugin } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { aChangeRequest, aDeployment, aJob, anIssue, aRepository, aRun, serveGithub } from '@leadline/simulator';
import { column, iso, many } from './forge.fixture';
import { at, history, LONG_TITLE, ONE_OF_EVERYTHING, only, useGithub } from './github.fixture';

const { company, options, edits: EDITS, started, endpoint, scopeOf, hosted, sizes } = useGithub();

let system, server, dotcom, app;

beforeAll(async () => {
  ({ system, server } = started);
  dotcom = await serveGithub(company, { layout: 'dotcom' });
  app = { appId: `${server.app.appId}`, installationId: server.app.installationId, secretKey: server.app.secretKey };
});
afterAll(() => dotcom.stop());

describe('setting up', () => {
  const tryOut = async (fields) =>
    JSON.stringify((await system.api.send('POST', '/plugins/github/test', { endpoint: endpoint(), ...fields })).body);

  test('a connection test says who is signed in, or what is wrong', async () => {
    const { token } = server;
    expect(await tryOut({ token })).toContain('"Signed in to GitHub as reporter"');
    expect(await tryOut({ token, endpoint: dotcom.url })).toContain('"Signed in to GitHub as reporter"');
    expect(await tryOut({ token: 'wrong' })).toMatch(/credentials were refused/);
    expect(await tryOut({ token, endpoint: server.url })).toMatch(/endpoint ends in \/api\/v3/);
    server.faults.inject({ answer: { status: 200, headers: { 'X-OAuth-Scopes': 'gist' }, body: { login: 'x' } } });
    expect(await tryOut({ token })).toMatch(/Without the repo scope/);

    expect(await tryOut(app)).toContain('Signed in to GitHub as an App');
    expect(await tryOut({ ...app, appId: 1 })).toMatch(/credentials were refused/);
    expect(await tryOut({ ...app, installationId: 1 })).toMatch(/no installation 1/);
    expect(await tryOut({ ...app, secretKey: 'a token' })).toMatch(/secretKey.*RSA private key/);
    expect(await tryOut({ ...app, token })).toMatch(/cannot be used together/);
    expect(await tryOut({ appId: 1 })).toMatch(/token.*is required/);
  });

  test('browsing and searching lead to every repository, page by page', async () => {
    company.github.push(...many(120, (number) => aRepository(number + 1000, { path: `bank/ledger-${number}` })));
    const { path, list, repository } = await hosted({ path: 'reporter/notes' });
    const [own, bank] = await list('remote-scopes', {});
    expect(await list('remote-scopes', { groupId: bank.id })).toHaveLength(120);
    expect(column(await list('remote-scopes', { groupId: own.id }), 'fullName')).toContain('reporter/notes');
    expect(await (await scopeOf(repository, app)).list('remote-scopes', {})).toHaveLength(121);

    const [{ data }, ...others] = await list('search-remote-scopes', { search: 'Bank/ledger-12' });
    expect(column(others, 'name')).toEqual(['ledger-120']);
    expect(data).toMatchObject({ githubId: 1012, cloneUrl: `${server.url}/bank/ledger-12.git` });
    expect(await system.api.put(`${path}/scopes`, { data: [data] })).toHaveLength(1);
    expect((await system.api.send('GET', `${path}/remote-scopes?groupId=..%2Fuser`)).status).toBe(400);
    expect((await system.api.send('PUT', `${path}/scopes`, { data: [{ ...data, fullName: 'a/..' }] })).status).toBe(
      400,
    );
  });

  test("git is given a token for the site alone: the personal one, or a fresh one of the App's", async () => {
    const bus = await Bus.connect(system.environment.NATS_URL, 'test');
    const passwordFor = async ({ connectionId, repository }, url) => {
      const repoId = `github:GithubRepo:${connectionId}:${repository.id}`;
      return (await bus.call(sourcePlugin('github'), 'gitAccess', { repoId, url })).credentials?.password;
    };
    try {
      // A personal token is handed over without a request.
      const cloud = await hosted({}, { endpoint: 'https://api.github.com/', token: 'personal' });
      expect(await passwordFor(cloud, 'https://github.com/shop/app.git')).toBe('personal');
      expect(await passwordFor(cloud, 'https://github.com.example/shop/app.git')).toBeUndefined();
      const installed = await hosted({}, app);
      expect(server.app.accepts(await passwordFor(installed, `${server.url}/shop/app.git`))).toBe(true);
      expect(await system.api.get(installed.path)).not.toHaveProperty('secretKey');
    } finally {
      await bus.close();
    }
  });
});

describe('refusals', () => {
  test('an expired App token is renewed after page 1, and every kind of rate limit is waited out', async () => {
    const source = await hosted({ changeRequests: many(101, aChangeRequest) }, app);
    const limits = [
      { status: 401, body: { message: 'Bad credentials' } },
      { status: 403, headers: { 'Retry-After': '0' }, body: { message: 'You have exceeded a secondary rate limit' } },
    ];
    for (const answer of limits) server.faults.inject({ when: /pulls\?.*&page=2/, answer });
    const headers = { 'X-RateLimit-Remaining': '0', 'X-RateLimit-Reset': `${company.now() / 1000}` };
    server.faults.inject({ when: /issues\?/, answer: { status: 403, headers, body: {} } });
    const errors = [{ type: 'RATE_LIMITED', message: 'Exceeded' }];
    server.faults.inject({ when: /graphql/, answer: { status: 200, headers, body: { errors } } });
    const { requests, warnings } = await source.sync();
    expect(requests.filter((request) => request.includes('access_tokens'))).toHaveLength(2);
    expect(warnings).toEqual([]);
    expect(await sizes(source, ['pull_requests'])).toEqual([101]);
  });

  test('a missing permission fails at once, and is named', async () => {
    options.denied = ['deployments'];
    const { status, message, requests } = await (await hosted()).attempt(only('Deployments'));
    expect([status, message]).toEqual(['TASK_FAILED', expect.stringContaining('GitHub asks for deployments=read')]);
    expect(requests).toHaveLength(2);
  });

  test('collections that fail do not stop the others, and each is named', async () => {
    options.denied = ['issues', 'actions'];
    const source = await hosted(history(2));
    expect(await source.attempt()).toMatchObject({
      status: 'TASK_FAILED',
      message: expect.stringContaining('issues=read'),
      progressDetail: { subTaskName: 'collectIssues' },
      warnings: [expect.stringMatching(/^collectRuns failed too.*actions=read/)],
    });
    expect(await sizes(source)).toEqual([0, 2, 0, 2]);
  });

  test('refused credentials end the fetching, and what was fetched is converted', async () => {
    const source = await hosted({ ...history(1), changeRequests: many(101, aChangeRequest) });
    server.faults.inject({ when: /pulls\?.*&page=2/, answer: { status: 401, body: { message: 'Bad credentials' } } });
    const { status, requests } = await source.attempt();
    expect([status, requests.at(-1)]).toEqual(['TASK_FAILED', expect.stringContaining('page=2')]);
    expect(await sizes(source)).toEqual([1, 100, 0, 0]);
  });

  test.each([
    [1, 'is asked again'],
    [100, 'is asked again in halves'],
  ])('a query for %i pull requests in which "something went wrong" %s, with no fallback', async (count) => {
    const source = await hosted({ changeRequests: many(count, aChangeRequest) });
    const errors = [
      { message: 'Something went wrong while executing your query. Please include `E7:1C` in a report.' },
    ];
    server.faults.inject({ when: /graphql/, answer: { status: 200, body: { errors } } });
    const { requests, warnings } = await source.sync(only('PullRequests'));
    expect(warnings).toEqual([]);
    expect(requests.length).toBeLessThanOrEqual(5);
    expect(await sizes(source, ['pull_requests'])).toEqual([count]);
  });
});

describe('a repository with one of everything', () => {
  let source, first, lake;
  const inRun = (number) => (row) => row.id.includes(`GithubJob:N:${1000 + number}`);
  const ofRequest = (number) => (row) => row.pull_request_id.endsWith(`:${aChangeRequest(number).id}`);
  const production = async () => column(await source.rows('production_deployments'), 'deployment_key').map(Number);

  beforeAll(async () => {
    source = await hosted(ONE_OF_EVERYTHING);
    first = await source.sync();
    lake = await source.lake();
  });

  test('is named and linked, without a warning', () => {
    const { id, path } = source.repository;
    expect(lake.repos).toMatchObject([{ id: `github:GithubRepo:N:${id}`, name: path, url: `${server.url}/${path}` }]);
    expect(first.warnings).toEqual([]);
  });

  test('pull requests have a merge commit once merged, and say what they revert and whether a bot wrote them', () => {
    expect(lake.pull_requests).toMatchObject([
      { status: 'MERGED', merge_commit_sha: aChangeRequest(1).merge.sha, author_is_bot: false, reverted_key: null },
      { status: 'OPEN', merge_commit_sha: null, author_name: 'helper[bot]', author_is_bot: true },
      { reverted_key: '1' },
      { title: expect.stringMatching(new RegExp(`^a.?${LONG_TITLE}$`)) },
    ]);
    expect(lake.pull_request_comments.filter(ofRequest(1))).toMatchObject([
      { type: 'NORMAL', author_name: 'helper[bot]', author_is_bot: true },
      { type: 'REVIEW', author_name: 'dev-2', author_is_bot: false },
    ]);
  });

  test('reviews, comments and jobs are read past their first hundred, and commits past their cap', () => {
    expect(lake.pull_request_commits.filter(ofRequest(4))).toHaveLength(260);
    expect(lake.pull_request_comments.filter(ofRequest(4))).toHaveLength(202);
    expect(lake.cicd_tasks.filter(inRun(5))).toHaveLength(130);
  });

  test('issues leave out pull requests; incidents have exact ids and no negative duration', () => {
    expect(lake.issues).toHaveLength(3);
    expect(lake.incidents).toMatchObject([
      { id: 'github:GithubIssue:N:2147483648', resolution_date: expect.any(String) },
      { id: 'github:GithubIssue:N:9007199254740993', labels: ['outage'], resolution_date: null },
    ]);
  });

  test('a deployment is a production job that ran, or a success flagged or named so; both together are one', async () => {
    expect(await production()).toEqual([500008, 500009, 500010, aJob(5, 129).id, aJob(6, 0).id]);
  });

  test('a success on Monday stands when the deployment turns inactive on Tuesday', () => {
    const [{ result, finished_date, cicd_task_id }] = lake.cicd_deployments;
    expect([result, iso(finished_date)]).toEqual(['SUCCESS', iso(at('01T12:00'))]);
    expect(cicd_task_id).toBe(`github:GithubJob:N:${aJob(8, 1).id}`);
  });

  test('a job that is carried into a later attempt deploys once, at its first finish', () => {
    expect(column(lake.cicd_deployments.filter(inRun(6)), 'finished_date').map(iso)).toEqual([iso(at('15T10:00'))]);
    expect(column(lake.cicd_tasks.filter(inRun(6)), 'result')).toEqual(['SUCCESS', 'FAILURE', 'SUCCESS']);
  });

  test('a start in the year 1 is null', () => {
    expect(lake.cicd_tasks.filter(inRun(7))).toMatchObject([{ started_date: null }]);
  });

  test('REST gives the same rows where a server refuses the queries; a pending review is no review', async () => {
    const errors = [{ message: "Field 'fullDatabaseId' doesn't exist" }];
    server.faults.inject({ when: /graphql/, times: 9, answer: { status: 200, body: { errors } } });
    const pending = [{ id: 1, state: 'PENDING', user: { login: 'dev-2' } }];
    const approval = { id: 200002, user: { login: 'dev-2' }, submitted_at: aChangeRequest(2).remarks[0].at };
    server.faults.inject({ when: /pulls\/2\/reviews/, answer: { status: 200, body: [...pending, approval] } });
    const fallback = await scopeOf(source.repository);
    expect((await fallback.sync()).warnings).toEqual([expect.stringMatching(/^GraphQL failed, so REST was used/)]);
    expect(await fallback.lake()).toEqual(lake);
  });

  test("so does github.com's layout, where a batch that times out or exceeds resource limits is halved", async () => {
    const errors = [{ type: 'RESOURCE_LIMITS_EXCEEDED', message: 'Resource limits for this query exceeded.' }];
    // The first query counts the issues.
    dotcom.faults.inject({ when: /graphql/, after: 1, answer: { status: 502, body: 'Bad Gateway' } });
    dotcom.faults.inject({ when: /graphql/, answer: { status: 200, body: { errors } } });
    const cloud = await scopeOf(source.repository, { endpoint: dotcom.url, token: dotcom.token });
    const before = dotcom.requests.length;
    expect((await cloud.sync()).warnings).toEqual([]);
    expect(JSON.parse(JSON.stringify(await cloud.lake()).replaceAll(dotcom.url, server.url))).toEqual(lake);
    // Four and then two fail, and four batches of one take the place of one of four.
    expect(dotcom.requests.slice(before)).toHaveLength(first.requests.length + 2 + 3);
  });

  test('changed rules apply without a request', async () => {
    await source.changeRules({ productionPattern: 'staging', envNamePattern: '^preprod$', issueTypeIncident: '^Bug$' });
    expect((await source.sync({ skipCollectors: true })).requests).toEqual([]);
    expect(await production()).toEqual([500011, aJob(3, 0).id]);
    expect(column(await source.rows('incidents'), 'incident_key')).toEqual(['11', '13']);
  });
});

describe('later syncs', () => {
  test('createdDateAfter leaves out what is older, until it is moved back', async () => {
    const source = await hosted(history(5));
    await source.sync({ createdDateAfter: iso(anIssue(4).createdAt) });
    expect(await sizes(source)).toEqual([2, 2, 2, 2]);
    await source.sync({ createdDateAfter: iso(anIssue(2).createdAt) });
    expect(await sizes(source)).toEqual([4, 4, 4, 4]);
  });

  test('any sync notices a deleted issue; the runs and statuses that GitHub expires stay, after a full sync too', async () => {
    const source = await hosted(history(3));
    EDITS.start(source.repository);
    await source.sync();
    const deployments = await source.rows('cicd_deployments');
    for (const list of ['issues', 'changeRequests']) source.repository[list].shift();
    Object.assign(options, { runsExpireBefore: company.now(), statusesExpireBefore: company.now() });
    expect((await source.sync()).warnings).toEqual([]);
    expect(await sizes(source)).toEqual([2, 3, 4, 3]);
    await source.sync({ fullSync: true });
    expect(await sizes(source)).toEqual([2, 2, 4, 3]);
    expect(await source.rows('cicd_deployments')).toEqual(deployments);
  });

  test('a deployment that ends behind a hundred newer ones is noticed', async () => {
    const waiting = aDeployment(1, { outcome: 'running', finishedAt: null, updatedAt: company.now() });
    const source = await hosted({
      deployments: [waiting, ...many(100, (n) => aDeployment(n + 1, { outcome: 'failed' }))],
    });
    await source.sync(only('Deployments'));
    EDITS.endDeployment(source.repository, 0);
    await source.sync(only('Deployments'));
    expect(await sizes(source, ['production_deployments'])).toEqual([1]);
  });

  test('a token that cannot read checks still notices a repeated run, and the end of an old one', async () => {
    options.denied = ['checks'];
    const runs = [aRun(1, { outcome: 'running' }), aRun(2, { createdAt: new Date(company.now() - 20 * 86_400_000) })];
    const source = await hosted({ runs });
    await source.sync(only('Runs'));
    EDITS.rerun(source.repository, 0);
    EDITS.finish(source.repository);
    expect((await source.sync(only('Runs'))).warnings).toEqual([expect.stringMatching(/^GraphQL failed/)]);
    expect(column(await source.rows('cicd_pipelines'), 'result')).toEqual(['FAILURE', 'SUCCESS']);
    expect(await sizes(source, ['cicd_tasks'])).toEqual([5]);
  });

  test('a renamed repository is followed, although another has taken its name', async () => {
    const source = await hosted(history(1));
    await source.sync();
    company.github.push(aRepository(9000, { path: source.repository.path }));
    source.repository.path = 'elsewhere/renamed';
    expect((await source.sync()).warnings).toEqual([expect.stringContaining('is now elsewhere/renamed')]);
    const links = await Promise.all(['repos', 'issues', 'pull_requests', 'cicd_deployments'].map(source.rows));
    expect(column(links.flat(), 'url')).toEqual(Array(5).fill(expect.stringContaining('/elsewhere/renamed')));
  });

  test('issues, pull requests and Actions that are switched off give warnings', async () => {
    const source = await hosted(history(1));
    const { id, path } = source.repository;
    const body = {
      id,
      name: 'app',
      full_name: path,
      html_url: server.url,
      clone_url: server.url,
      has_issues: false,
      has_pull_requests: false,
    };
    server.faults.inject({ when: new RegExp(`${path}$`), answer: { status: 200, body } });
    server.faults.inject({ when: /actions\/runs|pulls/, times: 2, answer: { status: 404, body: {} } });
    const { warnings } = await source.sync();
    expect(warnings).toEqual(
      [/issues switched off/, /pull requests switched off/, /Actions switched off/].map(expect.stringMatching),
    );
  });
});
