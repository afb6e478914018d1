import { gitlab } from '@leadline/gitlab';
import {
  aChangeRequest,
  aCompany,
  aDeployment,
  aJob,
  anIssue,
  aRepository,
  aRun,
  REVIEWER,
  serveGitlab,
} from '@leadline/simulator';
import { startSystem } from '../support/system.fixture';
import { column, editing, expectIncrementalEqualsFull, forgeScope, iso, many, pick } from './forge.fixture';

const RULES = { deploymentPattern: 'deploy', productionPattern: 'prod', issueTypeIncident: '^outage$' };
const BOT = { id: 3, login: 'helper', isBot: true };
const PRODUCTION = { id: 1, name: 'production', tier: 'production' };
const BAD_GATEWAY = { status: 502, body: 'Bad Gateway' };

let system;
let server;
let clock = Date.parse('2026-01-01T00:00:00Z');
const company = aCompany({ now: () => new Date(clock) });
const options = { basePath: '/gitlab', disabled: {} };

beforeAll(async () => {
  [system, server] = await Promise.all([startSystem({ plugins: [gitlab] }), serveGitlab(company, options)]);
});
afterEach(() => {
  server.faults.clear();
  Object.assign(options, { omitTotals: false, refuseGraphql: false });
});
afterAll(() => Promise.all([system.stop(), server.stop()]));

/** Further than syncs overlap. */
const later = () => new Date((clock += 10 * 60_000));

const scopeOf = (repository) =>
  forgeScope({ system, server, later }, 'gitlab', repository, {
    connection: { endpoint: `${server.url}/api/v4/`, token: server.token },
    scope: { gitlabId: repository.id, pathWithNamespace: repository.path },
    options: { projectId: repository.id },
    rules: RULES,
  });

function project(fields = {}) {
  const repository = aRepository(company.gitlab.length + 1, { environments: [PRODUCTION], ...fields });
  company.gitlab.push(repository);
  return scopeOf(repository);
}

describe('setting up', () => {
  const tryOut = (fields) =>
    system.api.send('POST', '/plugins/gitlab/test', { endpoint: server.url, token: server.token, ...fields });

  test('a connection test says who is signed in, or what is wrong', async () => {
    await project();
    const complaint = async (fields) => JSON.stringify((await tryOut(fields)).body);
    expect((await tryOut({})).body).toEqual({ success: true, message: 'Signed in to GitLab as reporter' });
    expect(await complaint({ token: 'wrong' })).toMatch(/credentials were refused/);
    expect(await complaint({ token: server.tokenWithoutReadApi })).toMatch(/permission is missing.*read_api scope/);
    expect(await complaint({ endpoint: new URL(server.url).origin })).toMatch(/Nothing is at this address/);
  });

  test('browsing and searching lead to every project, page by page', async () => {
    company.gitlab.push(...many(120, (number) => aRepository(number + 1000, { path: `bank/ledger-${number}` })));
    company.gitlab.push(...many(101, (number) => aRepository(number + 2000, { path: `bank/team-${number}/app` })));
    const { path, list } = await project({ path: 'reporter/notes' });
    const [own, bank] = await list('remote-scopes', {});
    const inBank = await list('remote-scopes', { groupId: bank.id });
    expect(column(inBank, 'type')).toEqual([...Array(101).fill('group'), ...Array(120).fill('scope')]);
    expect(column(await list('remote-scopes', { groupId: own.id }), 'fullName')).toContain('reporter/notes');
    expect(await list('search-remote-scopes', { search: 'bank/ledger' })).toHaveLength(120);

    const [{ data }] = await list('search-remote-scopes', { search: 'ledger-120' });
    expect(data).toMatchObject({ gitlabId: 1120, httpUrlToRepo: `${server.url}/bank/ledger-120.git` });
    expect(await system.api.put(`${path}/scopes`, { data: [data] })).toHaveLength(1);
    expect((await system.api.send('GET', `${path}/remote-scopes?groupId=..%2Fuser`)).status).toBe(400);
  });
});

test('1,000 merge requests and 1,000 pipelines keep to their request budgets', async () => {
  const source = await project({ changeRequests: many(1000, aChangeRequest), runs: many(1000, aRun) });
  const count = async (name) => (await source.sync({ subtasks: [`collect${name}`, `convert${name}`] })).requests.length;
  expect([await count('MergeRequests'), await count('Pipelines')]).toEqual([21, 22]);
  expect(await source.rows('pull_request_commits')).toHaveLength(2000);
  expect(await source.rows('pull_request_comments')).toHaveLength(1000);
  expect(await source.rows('cicd_tasks')).toHaveLength(2000);
  await source.sync();
  expect((await source.sync()).requests).toHaveLength(8);
});

describe('a project with one of everything', () => {
  const at = (time) => new Date(`2025-12-${time}:00Z`);
  const remark = (id, kind, author) => ({ id, kind, author, at: at('01T10:00') });
  const jobs = (number, ...list) => ({ jobs: list.map((job, position) => aJob(number, position, job)) });
  const LONG_TITLE = '支'.repeat(1000);
  const fields = {
    changeRequests: [
      aChangeRequest(1, {
        remarks: [remark(1, 'event', REVIEWER), remark(2, 'comment', BOT), remark(3, 'approval', REVIEWER)],
      }),
      aChangeRequest(2, { author: BOT, merge: { at: at('01T11:00'), method: 'squash', sha: 'a'.repeat(40) } }),
      aChangeRequest(3, {
        description: 'It broke.\n\nThis reverts merge request !2',
        merge: { at: at('01T12:00'), method: 'fastForward', sha: 'b'.repeat(40) },
      }),
      aChangeRequest(4, {
        title: `a\0${LONG_TITLE}`,
        commits: many(230, (number) => ({
          sha: `${number}`.padStart(40, '0'),
          message: '',
          authoredAt: at('01T09:00'),
        })),
        remarks: many(120, (number) => remark(100 + number, number < 120 ? 'event' : 'comment', REVIEWER)),
      }),
    ],
    issues: [
      anIssue(1, { id: 2147483648, type: 'Incident', priority: 'High' }),
      anIssue(2, { id: 9007199254740993n, labels: ['outage'], resolvedAt: new Date('2020-01-01') }),
      anIssue(3, { labels: ['bug'] }),
    ],
    runs: [
      aRun(1, jobs(1, { name: 'test' })),
      aRun(2, { parentId: aRun(1).id, sha: aRun(1).sha }),
      aRun(3, jobs(3, { name: 'deploy-staging' }, { name: 'deploy-prod', outcome: 'skipped', startedAt: null })),
      aRun(4, jobs(4, { name: 'build-prod' }, { name: 'deploy-test' })),
      aRun(5, jobs(5, ...many(130, (number) => ({ name: number === 130 ? 'deploy-prod' : `test-${number}` })))),
      aRun(6, {
        finishedAt: new Date('2026-01-20'),
        ...jobs(
          6,
          { name: 'deploy-prod', finishedAt: at('15T10:00') },
          { name: 'smoke', retried: true },
          { name: 'smoke', finishedAt: new Date('2026-01-20') },
        ),
      }),
      aRun(7, { startedAt: null, ...jobs(7, { startedAt: new Date('0001-01-01T00:00:00Z') }) }),
      aRun(8),
    ],
    deployments: [aDeployment(8, { jobId: aJob(8, 1).id }), aDeployment(9)],
  };
  let source;
  let first;
  let lake;
  const inRun =
    (number) =>
    ({ id }) =>
      id.includes(`GitlabJob:N:${1000 + number}`);
  const production = async () =>
    (await source.rows('production_deployments')).map((row) => row.cicd_task_id ?? row.id).sort();

  beforeAll(async () => {
    source = await project(fields);
    first = await source.sync();
    lake = await source.lake();
  });

  test('is named and linked under the sub-path, without a warning', () => {
    const { id, path } = source.repository;
    const url = `${server.url}/${path}`;
    expect(lake.repos).toMatchObject([
      { id: `gitlab:GitlabProject:N:${id}`, name: path, url, commit_url_prefix: `${url}/-/commit/` },
    ]);
    expect(first.warnings).toEqual([]);
  });

  test('merge requests say how they landed, what they revert, and whether a bot wrote them', () => {
    expect(lake.pull_requests).toMatchObject([
      { merge_commit_sha: aChangeRequest(1).merge.sha, author_is_bot: false, reverted_key: null },
      { merge_commit_sha: null, squash_commit_sha: 'a'.repeat(40), author_is_bot: true },
      { merge_commit_sha: null, squash_commit_sha: null, head_commit_sha: 'b'.repeat(40), reverted_key: '2' },
      { title: expect.stringMatching(new RegExp(`^a.?${LONG_TITLE}$`)) },
    ]);
  });

  test("reviews tell bots from people, and leave out GitLab's own notes", () => {
    expect(lake.pull_request_comments.filter((row) => row.pull_request_id.endsWith(':100001'))).toMatchObject([
      { type: 'NORMAL', author_name: 'helper', author_is_bot: true },
      { type: 'REVIEW', author_name: 'dev-2', author_is_bot: false },
    ]);
  });

  test('commits, notes and jobs are read past their first hundred', () => {
    const ofLongRequest = (row) => row.pull_request_id.endsWith(':100004');
    expect(lake.pull_request_commits.filter(ofLongRequest)).toHaveLength(230);
    expect(lake.pull_request_comments.filter(ofLongRequest)).toHaveLength(1);
    expect(lake.cicd_tasks.filter(inRun(5))).toHaveLength(130);
  });

  test("incidents are of GitLab's own type or match the rule, with exact ids and no negative duration", () => {
    expect(lake.incidents).toMatchObject([
      { id: 'gitlab:GitlabIssue:N:2147483648', severity: 'HIGH', resolution_date: expect.any(String) },
      { id: 'gitlab:GitlabIssue:N:9007199254740993', severity: null, resolution_date: null },
    ]);
  });

  test('a deployment is a production job that ran, in a child pipeline too, or a record; both together are one', async () => {
    expect(await production()).toEqual([
      `gitlab:GitlabDeployment:N:${source.repository.id}:500009`,
      ...[aJob(2, 1), aJob(5, 129), aJob(6, 0), aJob(8, 1)].map(({ id }) => `gitlab:GitlabJob:N:${id}`),
    ]);
  });

  test('a deployment ends with its own job, whatever is repeated later', () => {
    expect(column(lake.cicd_deployments.filter(inRun(6)), 'finished_date').map(iso)).toEqual([iso(at('15T10:00'))]);
  });

  test('a missing start, and one in the year 1, are null', () => {
    expect(lake.cicd_pipelines[6]).toMatchObject({ started_date: null, result: 'SUCCESS' });
    expect(lake.cicd_tasks.filter(inRun(7))).toMatchObject([{ started_date: null }]);
  });

  test.each([
    ['refuses both queries', 2, () => (options.refuseGraphql = true)],
    ['has no GraphQL', 1, () => server.faults.inject({ when: /graphql/, times: 9, answer: { status: 404, body: '' } })],
  ])('REST gives the same rows, and one warning a cause, where a server %s', async (_, causes, breakGraphql) => {
    breakGraphql();
    const fallback = await scopeOf(source.repository);
    const { warnings, requests } = await fallback.sync();
    expect(await fallback.lake()).toEqual(lake);
    expect(warnings).toEqual(Array(causes).fill(expect.stringMatching(/^GraphQL failed, so REST was used/)));
    expect(requests.filter((request) => request.includes('graphql'))).toHaveLength(2);
  });

  test('a batch that breaks or times out is halved', async () => {
    server.faults.inject({ when: /graphql/, answer: BAD_GATEWAY });
    server.faults.inject({
      when: /graphql/,
      answer: { status: 200, body: { errors: [{ message: 'Timeout on Commit.sha' }] } },
    });
    const halved = await scopeOf(source.repository);
    const { warnings, requests } = await halved.sync();
    expect(await halved.lake()).toEqual(lake);
    expect(warnings).toEqual([]);
    // Four and then two fail, and four batches of one take the place of one of four.
    expect(requests).toHaveLength(first.requests.length + 2 + 3);
  });

  test('changed rules apply without a request', async () => {
    await source.changeRules({ productionPattern: 'staging', envNamePattern: '^live$', issueTypeIncident: '^bug$' });
    expect((await source.sync({ skipCollectors: true })).requests).toEqual([]);
    expect(await production()).toEqual([`gitlab:GitlabJob:N:${aJob(3, 0).id}`]);
    expect(column(await source.rows('incidents'), 'incident_key')).toEqual(['1', '3']);
  });
});

describe('long lists', () => {
  const secondPage = { when: /merge_requests\?(?!.*iids)/, after: 1 };

  test('need no totals, and wait out a rate limit', async () => {
    options.omitTotals = true;
    for (const [page, status] of [
      [2, 429],
      [3, 403],
    ]) {
      const answer = { status, headers: { 'Retry-After': '1' }, body: 'Retry later' };
      server.faults.inject({ when: new RegExp(`merge_requests\\?.*&page=${page}`), answer });
    }
    const source = await project({ changeRequests: many(250, aChangeRequest) });
    const { requests } = await source.sync();
    expect(requests.filter((request) => secondPage.when.test(request))).toHaveLength(3 + 2);
    expect(await source.rows('pull_requests')).toHaveLength(250);
  });

  test('go on after a short page', async () => {
    const source = await project({ issues: many(240, anIssue) });
    const answer = await fetch(`${server.url}/api/v4/projects/${source.repository.id}/issues?per_page=100&page=2`, {
      headers: { 'PRIVATE-TOKEN': server.token },
    });
    const short = { status: 200, headers: { 'X-Next-Page': '3' }, body: (await answer.json()).slice(3) };
    server.faults.inject({ when: /issues\?/, after: 1, answer: short });
    await source.sync();
    expect(await source.rows('issues')).toHaveLength(237);
  });

  test('a missing permission fails at once and is named; the sync deletes nothing, and resumes', async () => {
    const source = await project({ changeRequests: many(120, aChangeRequest) });
    await source.sync();
    source.repository.changeRequests.pop();
    server.faults.inject({ ...secondPage, answer: { status: 403, body: { message: '403 Forbidden' } } });
    const failed = await source.attempt({ fullSync: true });
    expect(failed).toMatchObject({ status: 'TASK_FAILED', message: expect.stringMatching(/read_api.*Reporter/) });
    await source.sync({ skipCollectors: true });
    expect(await source.rows('pull_requests')).toHaveLength(120);

    const { requests } = await source.sync();
    expect(requests.filter((request) => secondPage.when.test(request))).toEqual([expect.stringContaining('page=2')]);
    expect(await source.rows('pull_requests')).toHaveLength(119);
  });
});

describe('later syncs', () => {
  const history = (count) => ({
    issues: many(count, (number) => anIssue(number, { type: 'Incident' })),
    changeRequests: many(count, aChangeRequest),
    runs: many(count, aRun),
    deployments: many(count, (number) => aDeployment(number, { jobId: aJob(number, 1).id })),
  });
  const sizes = (source) =>
    Promise.all(
      ['incidents', 'pull_requests', 'cicd_pipelines', 'production_deployments'].map(
        async (table) => (await source.rows(table)).length,
      ),
    );

  test('createdDateAfter leaves out what is older, until it is moved back', async () => {
    const source = await project(history(5));
    await source.sync({ createdDateAfter: iso(anIssue(4).createdAt) });
    expect(await sizes(source)).toEqual([2, 2, 2, 2]);
    await source.sync({ createdDateAfter: iso(anIssue(2).createdAt) });
    expect(await sizes(source)).toEqual([4, 4, 4, 4]);
  });

  test('any sync notices a deleted issue and a full one a deleted merge request; what was deployed stays, once', async () => {
    const source = await project(history(3));
    await source.sync();
    for (const list of ['issues', 'changeRequests', 'runs']) source.repository[list].shift();
    await source.sync();
    expect(await sizes(source)).toEqual([2, 3, 3, 3]);
    await source.sync({ fullSync: true });
    expect(await sizes(source)).toEqual([2, 2, 3, 3]);
  });

  test('a project that has moved is followed, links and all', async () => {
    const source = await project(history(2));
    await source.sync();
    source.repository.path = 'elsewhere/renamed';
    expect((await source.sync()).warnings).toEqual([expect.stringContaining('has moved to elsewhere/renamed')]);
    expect(await source.lake()).toEqual(await source.freshLake());
  });

  test('features that are switched off give warnings', async () => {
    const source = await project(history(1));
    options.disabled[source.repository.id] = ['issues', 'merge_requests', 'builds'];
    const { warnings } = await source.sync();
    expect(warnings.map((warning) => /has (.*) switched off/.exec(warning)[1])).toEqual([
      'issues',
      'merge requests',
      'pipelines',
      'deployments',
    ]);
  });

  const { touch, add, requestEdits } = editing(company);
  const EDITS = {
    ...requestEdits,
    report: ({ issues }) => add(issues, anIssue, { labels: ['outage'] }),
    reopenIssue: ({ issues }, choice) => touch(pick(issues, choice), { status: 'open', resolvedAt: null }),
    retype: ({ issues }, choice) => touch(pick(issues, choice), { type: 'Bug', labels: [] }),
    deleteIssue: ({ issues }, choice) => issues.splice(choice % issues.length, 1),
    start: ({ runs }, choice) =>
      add(runs, aRun, { outcome: 'running', finishedAt: null, parentId: choice % 2 ? runs[0].id : null }),
    finish: ({ runs }) => touch(runs.at(-1), { outcome: 'failed', finishedAt: company.now() }),
    retry: ({ runs }, choice) => {
      const { number, jobs } = touch(pick(runs, choice), {});
      jobs.push(aJob(number, jobs.length, { name: Object.assign(jobs.at(-1), { retried: true }).name }));
    },
    deploy: ({ deployments, environments: [environment] }) =>
      add(deployments, aDeployment, { environment, outcome: 'running' }),
    endDeployment: ({ deployments }) => touch(deployments.at(-1), { outcome: 'success' }),
    retier: ({ environments }, choice) => (environments[0].tier = pick(['production', 'development', 'other'], choice)),
  };

  test('any series of edits and incremental syncs ends in the rows of one full sync', async () => {
    const examples = [
      [
        ['open', 'review', 'merge', 'open'],
        ['close', 'reopen', 'merge'],
      ],
    ];
    const start = () => project({ ...history(2), environments: [{ ...PRODUCTION }] });
    await expectIncrementalEqualsFull({ start, later, edits: EDITS, examples, numRuns: 6 });
  });
});
