import { aChangeRequest, aJob, anIssue, aRelease, aRun } from '@leadline/simulator';
import { many } from './forge.fixture';
import { history, only, useGithub } from './github.fixture';

const { company, options, started, endpoint, hosted, sizes } = useGithub();

const fineGrained = () => ({ token: started.server.fineGrainedToken });

describe('the connection test', () => {
  const app = () => {
    const { appId, installationId, secretKey } = started.server.app;
    return { appId, installationId, secretKey };
  };
  const tryOut = (fields) =>
    started.system.api.send('POST', '/plugins/github/test', { endpoint: endpoint(), ...fields });

  beforeEach(() => {
    for (const repository of company.github) repository.isPublic = true;
  });

  describe.each([
    ['a fine-grained token', fineGrained],
    ['an App', app],
  ])('of %s', (_, credentials) => {
    test.each([
      [['contents'], 'Contents'],
      [['issues'], 'Issues'],
      [['pull_requests'], 'Pull requests'],
      [['actions', 'deployments'], 'Actions and Deployments'],
    ])('names a missing %j, which a public repository would not show', async (denied, names) => {
      await hosted({ isPublic: true });
      await hosted();
      options.denied = denied;
      const { status, body } = await tryOut(credentials());
      expect([status, JSON.stringify(body)]).toEqual([400, expect.stringContaining(`a sync also needs ${names}.`)]);
    });

    test('passes on an empty repository whose features are switched off', async () => {
      const { repository } = await hosted({ isEmpty: true, switchedOff: ['issues', 'changeRequests', 'runs'] });
      const { body } = await tryOut(credentials());
      expect(body).toEqual({ success: true, message: expect.stringMatching(`checked on ${repository.path}$`) });
    });

    test('says so where it sees no private repository', async () => {
      expect((await tryOut(credentials())).body.message).toMatch(/sees no private repository/);
    });
  });

  test('of a classic token says that single sign-on hides repositories', async () => {
    const headers = { 'X-GitHub-SSO': 'partial-results; organizations=21955855' };
    started.server.faults.inject({ when: /user\/repos/, answer: { status: 200, headers, body: [] } });
    expect((await tryOut({ token: started.server.token })).body.message).toMatch(/single sign-on/);
  });

  test("names the API's path when an Enterprise Server's pages answer", async () => {
    started.server.faults.inject({ answer: { status: 406 } });
    expect((await tryOut({ token: started.server.token })).body.detail).toMatch(/ends in \/api\/v3/);
  });

  test('of an App without Checks passes, and says what that costs', async () => {
    await hosted();
    options.denied = ['checks'];
    expect((await tryOut(app())).body).toEqual({ success: true, message: expect.stringMatching(/Without Checks/) });
  });
});

describe('a run of 88 jobs, which GitHub serves 30 at a time but not 100', () => {
  const large = () => ({
    runs: [aRun(1, { jobs: many(88, (n) => aJob(1, n, { name: n === 88 ? 'deploy-prod' : `test-${n}` })) }), aRun(2)],
  });

  test('is read with a fine-grained token, without a warning about Checks', async () => {
    options.maxJobsPerPage = 30;
    const source = await hosted(large(), fineGrained());
    expect((await source.sync()).warnings).toEqual([]);
    expect(await sizes(source, ['cicd_tasks', 'production_deployments'])).toEqual([90, 2]);
    const { requests, warnings } = await source.sync(only('Runs'));
    expect([requests.filter((request) => request.includes('graphql')), warnings]).toEqual([[], []]);
  });

  test('is skipped while no page of it is served, and read by the next sync', async () => {
    const source = await hosted(large(), fineGrained());
    const when = new RegExp(`runs/${aRun(1).id}/jobs`);
    started.server.faults.inject({ when, times: Infinity, answer: { status: 422, body: {} } });
    expect((await source.sync()).warnings).toEqual([expect.stringContaining('skipped')]);
    expect(await sizes(source, ['production_deployments'])).toEqual([1]);
    started.server.faults.clear();
    await source.sync();
    expect(await sizes(source, ['production_deployments'])).toEqual([2]);
  });
});

test('runs that the index behind filtered lists lacks are read by a first sync and by a later one', async () => {
  const source = await hosted({ runs: many(2, aRun) });
  options.runsIndexedUntil = aRun(1).createdAt;
  await source.sync(only('Runs'));
  expect(await sizes(source, ['cicd_pipelines'])).toEqual([2]);
  source.repository.runs.push(...many(1100, (n) => aRun(n + 2, { createdAt: company.now(), jobs: [] })));
  await source.sync(only('Runs'));
  expect(await sizes(source, ['cicd_pipelines'])).toEqual([1102]);
});

test('"something went wrong", once in 500 pull requests, costs a few requests', async () => {
  const source = await hosted({ changeRequests: many(500, aChangeRequest) });
  const body = { errors: [{ message: 'Something went wrong while executing your query.' }] };
  started.server.faults.inject({ when: /graphql/, answer: { status: 200, body } });
  const { requests, warnings } = await source.sync(only('PullRequests'));
  expect([warnings, await sizes(source, ['pull_requests'])]).toEqual([[], [500]]);
  expect(requests.length).toBeLessThan(20);
});

describe('absence from a list', () => {
  const BOTH = ['incidents', 'pull_requests'];
  const emptyLists = () =>
    started.server.faults.inject({ when: /(issues|pulls)\?/, times: Infinity, answer: { status: 200, body: [] } });

  test('of issues, caused by a missing permission, fails the sync and loses neither them nor their updates', async () => {
    const source = await hosted(history(2), fineGrained());
    await source.sync();
    Object.assign(source.repository.issues[0], { title: 'Edited', updatedAt: company.now() });
    options.denied = ['issues'];
    for (const how of [{}, { fullSync: true }]) {
      expect(await source.attempt(how)).toMatchObject({ message: expect.stringContaining('issues=read') });
      expect(await sizes(source, BOTH)).toEqual([2, 2]);
    }
    options.denied = [];
    await source.sync();
    expect((await source.rows('issues'))[0].title).toBe('Edited');
  });

  test('removes only what GitHub confirms as deleted or transferred', async () => {
    const source = await hosted(history(4));
    await source.sync();
    for (const list of ['issues', 'changeRequests']) source.repository[list].shift();
    emptyLists();
    const transferred = { html_url: `${started.server.url}/${source.repository.path}-2/issues/1` };
    started.server.faults.inject({ when: /issues\/502$/, answer: { status: 200, body: transferred } });
    started.server.faults.inject({ when: /issues\/503$/, answer: { status: 422, body: {} } });
    const { warnings } = await source.sync({ fullSync: true });
    expect([warnings, await sizes(source, BOTH)]).toEqual([[expect.stringContaining('#503 is kept')], [2, 3]]);
  });

  test('because a record is unreadable keeps the stored one, and the others', async () => {
    const source = await hosted({ issues: many(2, (number) => anIssue(number, { type: 'Incident' })) });
    await source.sync(only('Issues'));
    source.repository.issues[0].title = null;
    const { warnings } = await source.sync({ ...only('Issues'), fullSync: true });
    expect([warnings, await sizes(source, ['incidents'])]).toEqual([[expect.stringContaining('unreadable')], [2]]);
  });
});

describe('a sync completes with a warning', () => {
  test.each([
    ['issues', 'issues', [0, 1, 1, 1]],
    ['changeRequests', 'pull requests', [1, 0, 1, 1]],
    ['runs', 'Actions', [1, 1, 0, 1]],
    ['deployments', 'deployments', [1, 1, 1, 1]],
  ])('where %s are switched off, and removes nothing that it had read', async (feature, name, expected) => {
    const source = await hosted({ ...history(1), switchedOff: [feature] });
    const warnings = [expect.stringContaining(`${name} switched off`)];
    expect(await source.sync()).toMatchObject({ warnings });
    expect(await sizes(source)).toEqual(expected);

    source.repository.switchedOff = [];
    await source.sync();
    source.repository.switchedOff = [feature];
    expect(await source.sync({ fullSync: true })).toMatchObject({ warnings });
    expect(await sizes(source)).toEqual([1, 1, 1, 1]);
  });

  test.each(['issues', 'changeRequests'])(
    'where %s were switched off after the repository was read',
    async (feature) => {
      const source = await hosted(history(1));
      await source.sync(only('Repository'));
      source.repository.switchedOff = [feature];
      const { warnings } = await source.sync({ subtasks: ['collectIssues', 'collectPullRequests'] });
      expect(warnings).toEqual([expect.stringContaining('switched off')]);
    },
  );

  test('for an archived repository, which is read all the same', async () => {
    const source = await hosted({ ...history(1), isArchived: true });
    expect((await source.sync()).warnings).toEqual([expect.stringContaining('is archived')]);
    expect(await sizes(source)).toEqual([1, 1, 1, 1]);
  });

  test('for an empty repository', async () => {
    const source = await hosted({ isEmpty: true, releases: [aRelease(1, { publishedAt: null })] });
    await source.changeRules({ releasesAsDeployments: true });
    expect((await source.sync()).warnings).toEqual([expect.stringContaining('has no commits yet')]);
  });
});
