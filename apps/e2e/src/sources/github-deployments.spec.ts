import { Lake } from '@leadline/lake';
import { aDeployment, aJob, aRelease, aRun } from '@leadline/simulator';
import { column, iso, many } from './forge.fixture';
import { only, useGithub } from './github.fixture';

const { company, options, started, hosted, sizes } = useGithub();

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;
const daysAgo = (days) => new Date(company.now() - days * DAY);

let lake;

beforeAll(async () => {
  lake = await Lake.open(started.system.environment.DATABASE_URL);
});
afterAll(() => lake.close());

/** Runs whose jobs follow each other and take five minutes. With `hasEnvironment`, each creates a record in production. */
function ciOf(list, hasEnvironment = true) {
  const deployments = [];
  const runs = list.map(({ jobs: names = ['deploy'], ...fields }, index) => {
    const run = aRun(index + 1, fields);
    const after = (steps) => new Date(+run.createdAt + steps * 5 * MINUTE);
    run.jobs = names.map((name, step) =>
      aJob(run.number, step, { name, startedAt: after(step), finishedAt: after(step + 1) }),
    );
    for (const { id: jobId, startedAt: createdAt, finishedAt } of hasEnvironment ? run.jobs : []) {
      const record = { sha: run.sha, branch: run.branch, jobId, createdAt, finishedAt, updatedAt: finishedAt };
      deployments.push(aDeployment(deployments.length + 1, record));
    }
    return { ...run, updatedAt: after(names.length) };
  });
  return { runs, deployments };
}

/** A repository under these rules alone. */
async function under(rules, fields) {
  const source = await hosted(fields);
  await source.changeRules({ deploymentPattern: '', productionPattern: '', ...rules });
  const rowId = `github:GithubRepo:${source.connectionId}:${source.repository.id}`;
  const arrivals = () => lake.activity.deployments([{ table: 'cicd_scopes', rowId }]);
  return {
    ...source,
    arrivals,
    notices: () => lake.notices.of([rowId]),
    /** The numbers of the runs whose commits were deployed to production. */
    shipped: async () =>
      (await arrivals()).map(({ commits }) => fields.runs.find(({ sha }) => sha === commits[0].commitSha).number),
  };
}

const BY_NAME = { deploymentPattern: 'deploy' };
const STAGING = { workflow: 'Deploy staging', branch: 'develop' };
const PRODUCTION = { workflow: 'Deploy production' };

describe.each([
  ['jobs', BY_NAME, false],
  ['the records that runs file', {}, true],
  ['both', BY_NAME, true],
])('for %s', (_, rules, hasEnvironment) => {
  test('the workflow and the branch tell production apart, and a changed rule needs no request', async () => {
    const source = await under(rules, ciOf([STAGING, STAGING, PRODUCTION], hasEnvironment));
    await source.sync();
    expect(await source.shipped()).toEqual([1, 2, 3]);
    for (const [changes, expected] of [
      [{ pipelinePattern: '^Deploy production$' }, [3]],
      [{ branchPattern: '^develop$' }, []],
      [{ pipelinePattern: '' }, [1, 2]],
    ]) {
      await source.changeRules(changes);
      expect((await source.sync({ skipCollectors: true })).requests).toEqual([]);
      expect(await source.shipped()).toEqual(expected);
    }
  });

  test("a run-name does not hide the workflow's name", async () => {
    const runs = [
      { ...STAGING, runName: 'Deploy production' },
      { ...PRODUCTION, runName: 'Fix the basket' },
    ];
    const source = await under({ ...rules, pipelinePattern: 'production$' }, ciOf(runs, hasEnvironment));
    await source.sync();
    expect(await source.shipped()).toEqual([2]);
    expect((await source.sync()).requests.join()).not.toContain('workflows');
  });
});

test('a record that is read before its run is classified once the run is read, and one of another tool never is', async () => {
  const fields = ciOf([STAGING, PRODUCTION, {}]);
  Object.assign(fields.deployments[2], { jobId: null, branch: 'develop' });
  const source = await under({ pipelinePattern: 'production', branchPattern: 'main|develop' }, fields);
  await source.sync(only('Deployments'));
  await source.sync();
  expect(await source.shipped()).toEqual([2, 3]);
  await source.changeRules({ branchPattern: 'main' });
  await source.sync({ skipCollectors: true });
  expect(await source.shipped()).toEqual([2, 3]);
});

test('an old record is classified by its run although the first sync missed that', async () => {
  const source = await under({ pipelinePattern: 'production' }, ciOf([STAGING, PRODUCTION]));
  const [first] = source.repository.runs.splice(0, 1);
  await source.sync(only('Runs'));
  source.repository.runs.unshift(first);
  started.server.faults.inject({ when: /actions\/runs\?/, times: Infinity, answer: { status: 422, body: {} } });
  expect((await source.attempt({ fullSync: true })).status).toBe('TASK_FAILED');
  started.server.faults.clear();
  await source.sync();
  expect(await source.shipped()).toEqual([2]);
});

test('the preview lists workflows by their own names', async () => {
  const source = await under({}, ciOf([STAGING, { ...STAGING, runName: 'Try it' }, PRODUCTION]));
  await source.sync();
  const rules = { pipelinePattern: 'production$' };
  const { pipelines, environments } = await started.system.api.post(`${source.path}/scope-configs/preview`, rules);
  expect(pipelines.items).toEqual([
    { name: 'Deploy staging', count: 2, matches: false },
    { name: 'Deploy production', count: 1, matches: true },
  ]);
  expect(environments.totals).toMatchObject({ count: 3, production: 1 });
});

test("a plan on the push of a merge queue's branch deploys nothing", async () => {
  const queued = { branch: 'gh-readonly-queue/main/pr-7-abc', jobs: ['plan'] };
  const source = await under({}, ciOf([queued, { jobs: ['plan', 'apply'] }]));
  await source.sync();
  expect(await source.shipped()).toEqual([2]);
});

test('a check in production deploys nothing where its run skipped the deployment, or ran on a schedule', async () => {
  const fields = ciOf([
    { jobs: ['build'] },
    { jobs: ['plan'], isScheduled: true },
    { jobs: ['build'] },
    { isScheduled: true },
    { jobs: ['build'] },
  ]);
  const skipped = (number, name) => aJob(number, 1, { name, outcome: 'skipped', startedAt: null, finishedAt: null });
  fields.runs[0].jobs.push(skipped(1, 'deploy'));
  fields.runs[2].jobs.push(skipped(3, 'rollback'));
  fields.runs[4].jobs.push(skipped(5, 'publish-docs'));
  const source = await under({}, fields);
  await source.sync();
  expect(await source.shipped()).toEqual([3, 4, 5]);
});

test('a job that nobody approved takes nothing from the deployment before it', async () => {
  const fields = ciOf([{ jobs: ['deploy', 'rollback'] }]);
  Object.assign(fields.deployments[1], { outcome: 'failed', wasRejected: true });
  const source = await under({}, fields);
  await source.sync();
  expect(await source.shipped()).toEqual([1]);
});

test('an environment is production if its name has a word for that, and none for anything else', async () => {
  const production = [
    'prd',
    'eu-prod-1',
    'shop (Production)',
    'Production – dev-portal',
    'prod-dev-portal',
    'production-notification-service',
  ];
  const others = ['Preview – shop-prod', 'prod-preview', 'production-plan', 'prod-eu-plan', 'product'];
  const deployments = [...production, ...others].map((name, id) =>
    aDeployment(id + 1, { environment: { id, name, tier: 'other' }, jobId: null }),
  );
  const source = await under({}, { deployments });
  await source.sync();
  expect(column(await source.arrivals(), 'originalEnvironment')).toEqual(production);
});

describe.each(['run', 'commit'])("a script's record, which links only to its %s,", (scriptLinksTo) => {
  /** Each record gets a duplicate, which a step of its job creates. */
  function withScripts({ runs, deployments }) {
    const twins = deployments.map((record) => ({
      ...record,
      id: record.id + 100,
      scriptLinksTo,
      createdAt: new Date(+record.createdAt + MINUTE),
      finishedAt: new Date(+record.finishedAt - MINUTE),
    }));
    return { runs, deployments: [...deployments, ...twins].sort((one, other) => one.createdAt - other.createdAt) };
  }

  test("counts once with its job's own, and again when the job is repeated", async () => {
    const fields = withScripts(ciOf([{ jobs: ['migrate', 'deploy'] }, { jobs: ['deploy', 'deploy'] }]));
    fields.runs[1].jobs[0].retried = true;
    const source = await under({}, fields);
    await source.sync();
    expect(await source.shipped()).toEqual([1, 2, 2]);
  });

  test('finds its job once a run that was in progress has ended', async () => {
    const fields = withScripts(ciOf([{ createdAt: daysAgo(1), outcome: 'running' }]));
    const source = await under({}, fields);
    await source.sync();
    Object.assign(fields.runs[0], { outcome: 'success', updatedAt: company.now() });
    await source.sync();
    expect(await source.shipped()).toEqual([1]);
  });
});

describe('40 weekly releases, of which GitHub keeps only the last status after 90 days', () => {
  const weekly = (fields = {}) => many(40, (week) => ({ createdAt: daysAgo((40 - week) * 7 + 1), ...fields }));
  const THREE_JOBS = { jobs: ['migrate', 'deploy', 'smoke-test'] };

  beforeEach(() => {
    options.statusesExpireBefore = daysAgo(90);
  });

  test('are 40 deployments; the older finish when they were created, and a notice says so', async () => {
    const { deployments } = ciOf(weekly());
    const source = await under({}, { deployments: deployments.map((record) => ({ ...record, jobId: null })) });
    await source.sync();
    expect(column(await source.arrivals(), 'finishedAt').map(iso)).toEqual(
      deployments.map(({ createdAt, finishedAt }, index) => iso(index < 27 ? createdAt : finishedAt)),
    );
    const text = expect.stringMatching(/27 production deployments .* approximate/);
    expect(await source.notices()).toMatchObject([{ code: 'incompleteHistory', text }]);
  });

  test.each([{}, BY_NAME])('are 40 with exact finishes where their runs are left (rules: %j)', async (rules) => {
    const fields = ciOf(weekly(THREE_JOBS));
    const source = await under(rules, fields);
    await source.sync();
    expect(column(await source.arrivals(), 'finishedAt').map(iso)).toEqual(
      fields.runs.map(({ jobs }) => iso(jobs[1].finishedAt)),
    );
  });

  test('are 40 where their runs are gone too, although each created three records; the branch is still known', async () => {
    options.runsExpireBefore = daysAgo(90);
    const source = await under(BY_NAME, ciOf(weekly(THREE_JOBS).with(0, { ...STAGING, createdAt: daysAgo(300) })));
    await source.sync();
    expect(await source.shipped()).toEqual(many(40, Number));
    await source.changeRules({ branchPattern: '^main$', pipelinePattern: '^CI$' });
    await source.sync({ skipCollectors: true });
    expect(await source.shipped()).toEqual(many(40, Number).slice(1));
  });

  test.each([
    ['a recent record that was only ever inactive', daysAgo(80), daysAgo(79)],
    ['an old one that was inactive at once', daysAgo(100), daysAgo(100)],
  ])('but %s did not deploy', async (_, createdAt, inactiveAt) => {
    const source = await under({}, { deployments: [aDeployment(1, { createdAt })] });
    const body = [{ state: 'inactive', created_at: inactiveAt }];
    started.server.faults.inject({ when: /graphql/, answer: { status: 200, body: { data: { nodes: [null] } } } });
    started.server.faults.inject({ when: /statuses/, answer: { status: 200, body } });
    await source.sync(only('Deployments'));
    expect([await source.arrivals(), await source.notices()]).toEqual([[], []]);
    expect(await sizes(source, ['cicd_deployments'])).toEqual([1]);
  });
});

describe('published releases', () => {
  const ON = { releasesAsDeployments: true };
  const releases = () => [aRelease(1), aRelease(2, { isPrerelease: true }), aRelease(3, { publishedAt: null })];
  const keys = async (source) => column(await source.arrivals(), 'deploymentKey');
  const refuseGraphql = () =>
    started.server.faults.inject({ when: /graphql/, answer: { status: 200, body: { errors: [{ message: 'No' }] } } });

  test("deploy their tag's commit, unless they are drafts or prereleases, and only under the rule", async () => {
    const source = await under({}, { releases: releases() });
    expect((await source.sync(only('Releases'))).requests).toEqual([]);

    await source.changeRules(ON);
    await source.sync();
    const { tag, sha, publishedAt } = aRelease(1);
    const url = `${started.server.url}/${source.repository.path}/releases/tag/${tag}`;
    expect(await source.arrivals()).toMatchObject([{ url, finishedAt: +publishedAt, commits: [{ commitSha: sha }] }]);

    await source.changeRules({ releasesAsDeployments: false });
    await source.sync({ skipCollectors: true });
    expect(await keys(source)).toEqual([]);
  });

  test('count once they are promoted or published; one that is deleted stays, and counts once if it returns', async () => {
    const source = await under(ON, { releases: [...releases(), aRelease(4)] });
    await source.sync();
    source.repository.releases = [aRelease(2), aRelease(3), aRelease(4, { id: 1 })];
    await source.sync();
    expect(await keys(source)).toEqual(['v1.1.0', 'v1.2.0', 'v1.3.0', 'v1.4.0']);
  });

  test('are not displaced by a draft for the same tag', async () => {
    const source = await under(ON, { releases: [aRelease(1, { id: 1, publishedAt: null }), aRelease(1)] });
    await source.sync();
    expect(await keys(source)).toEqual(['v1.1.0']);
  });

  test('are read at a request a hundred, past the 1,000 at which REST ends', async () => {
    const source = await under(ON, { releases: many(1001, aRelease) });
    await source.sync(only('Repository'));
    expect((await source.sync(only('Releases'))).requests).toHaveLength(11);
    expect(await keys(source)).toHaveLength(1001);
  });

  test('come through REST where GraphQL fails: by their tag, never by their branch, and a known commit is kept', async () => {
    const source = await under(ON, { releases: [aRelease(1001)] });
    await source.sync();
    source.repository.releases = many(1002, aRelease);
    refuseGraphql();
    const { warnings } = await source.sync(only('Releases'));
    expect(warnings).toEqual([/^GraphQL failed/, /no more than 1,000/].map(expect.stringMatching));
    const commits = (await source.arrivals()).map(({ commits }) => commits[0].commitSha);
    expect(commits).toHaveLength(1000);
    expect(commits.slice(-2)).toEqual([aRelease(1001).sha, 'v1.1002.0']);
  });
});
