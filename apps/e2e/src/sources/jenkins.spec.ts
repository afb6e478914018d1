import { aRun } from '@leadline/simulator';
import fc from 'fast-check';
import { editorOf, editSeries, REPOSITORY, runs, stageRequests, staged, useJenkins } from './jenkins.fixture';

const BY_STAGE = { deploymentPattern: 'deploy', productionPattern: 'prod' };

const { world, company, settings, addJob, scopeOf } = useJenkins();
let system, server, connection;
beforeAll(() => void ({ system, server, connection } = world));

describe('setting up', () => {
  async function tested(changes = {}) {
    const { body } = await system.api.send('POST', '/plugins/jenkins/test', { ...connection, ...changes });
    return body.message ?? JSON.stringify(body);
  }

  it('tests a connection, and says what is wrong', async () => {
    addJob('app', 'freestyle');
    expect(await tested()).toBe('Signed in as ci-reader');
    expect(await tested({ password: 'wrong' })).toContain('credentials were refused');
    expect(await tested({ endpoint: new URL(server.url).origin })).toContain('Nothing is at this address');
    server.faults.inject({ when: /jenkins\/api/, answer: { status: 403, body: '<html></html>' } });
    expect(await tested()).toContain('Overall/Read');
    server.faults.inject({ answer: { status: 200, body: { name: 'anonymous', anonymous: true } } });
    expect(await tested()).toContain('anonymous user');
  });

  it('names the permission that a sync would lack', async () => {
    const refusal = async () => {
      const { status, body } = await system.api.send('POST', '/plugins/jenkins/test', connection);
      return [status, body.detail];
    };
    expect(await refusal()).toEqual([400, expect.stringMatching(/ci-reader, who sees no job.*Job\/Read/)]);
    const job = Object.assign(addJob('shop/app', 'pipeline'), { isHidden: true });
    expect(await refusal()).toEqual([400, expect.stringContaining('Job/Read')]);
    job.isHidden = false;
    expect(await tested()).toBe('Signed in as ci-reader');
    settings.withoutOverallRead = true;
    expect(await refusal()).toEqual([400, expect.stringContaining('a sync also needs Overall/Read.')]);
  });

  it('browses folders page by page, and searches them to any depth', async () => {
    for (let number = 100; number < 220; number++) addJob(`many/job-${number}`, 'freestyle');
    addJob('a/b c/d/e/f/Deploy', 'pipeline');
    const { path } = await scopeOf(addJob('web-deploy', 'multibranch', runs(1, { branch: 'deploy' })));
    const browse = (query = {}) => system.api.get(`${path}/remote-scopes?${new URLSearchParams(query)}`);

    expect((await browse()).children).toMatchObject([
      { type: 'group', id: 'a' },
      { type: 'group', id: 'many' },
      { type: 'scope', data: { fullName: 'web-deploy' } },
    ]);
    expect((await browse({ groupId: 'a/b c' })).children).toMatchObject([{ id: 'a/b c/d', name: 'd' }]);
    const first = await browse({ groupId: 'many' });
    const second = await browse({ groupId: 'many', pageToken: first.nextPageToken });
    expect([first.children.length, second.children.length, second.nextPageToken]).toEqual([100, 20, '']);

    const { children } = await system.api.get(`${path}/search-remote-scopes?search=deploy`);
    expect(children.map(({ id }) => id)).toEqual(['a/b c/d/e/f/Deploy', 'web-deploy']);
  });

  it("finds the repositories of an organisation folder, a subgroup's too, and syncs one", async () => {
    const job = Object.assign(addJob('acme/shop%2Fweb', 'multibranch', runs(1)), { isInOrganisation: true });
    const scope = await scopeOf(job, BY_STAGE);
    expect((await system.api.get(`${scope.path}/remote-scopes`)).children).toMatchObject([{ type: 'group' }]);
    const { children } = await system.api.get(`${scope.path}/search-remote-scopes?search=shop/web`);
    expect(children).toMatchObject([{ type: 'scope', name: 'shop/web', data: { fullName: job.fullName } }]);
    await scope.synced();
    expect(await scope.deployed()).toEqual(['acme/shop%2Fweb/main#1']);
  });

  it('refuses a folder as a scope', async () => {
    addJob('shop/app', 'freestyle');
    expect((await (await scopeOf({ fullName: 'shop' })).sync()).message).toContain('shop is a folder');
  });
});

describe('builds', () => {
  it.each(['app', 'a/b c/deploy'])('of the job %s are collected from under a sub-path', async (fullName) => {
    const scope = await scopeOf(addJob(fullName, 'freestyle', runs(1), REPOSITORY.replace('//', '//ci:token@')));
    await scope.synced();
    const url = `${server.url}/job/${encodeURI(fullName).replaceAll('/', '/job/')}/`;
    const id = `jenkins:JenkinsBuild:N:${fullName}#1`;
    expect(await scope.lake()).toMatchObject({
      cicd_scopes: [{ name: fullName, url }],
      cicd_pipelines: [{ id, url: `${url}1/`, result: 'SUCCESS' }],
      cicd_tasks: [{ pipeline_id: id, name: fullName }],
      cicd_pipeline_commits: [{ commit_sha: aRun(1).sha, repo_url: REPOSITORY, ref_name: 'main' }],
      cicd_deployments: [],
    });
  });

  it('take 7 requests for 1,000, and 2 when nothing is new', async () => {
    const scope = await scopeOf(addJob('deploy-prod', 'pipeline', runs(1000)), BY_STAGE);
    expect((await scope.synced()).requests).toHaveLength(7);
    expect(await scope.deployed()).toHaveLength(1000);
    expect((await scope.synced()).requests).toHaveLength(2);
  });

  it('take 3 requests for 1,000 on 125 branches', async () => {
    const builds = runs(1000).map((run) => ({ ...run, branch: `feature/${run.number % 125}` }));
    const scope = await scopeOf(addJob('web', 'multibranch', builds));
    expect((await scope.synced()).requests).toHaveLength(3);
    expect(await scope.names()).toHaveLength(1000);
    expect((await scope.synced()).requests).toHaveLength(3);
  });

  it.each([
    ['new ones', (job) => job.builds.push(aRun(251), aRun(252))],
    ['deleted ones', (job) => job.builds.splice(100, 30)],
  ])('resume after a failed first sync, though %s have shifted the list', async (_, shift) => {
    const job = addJob('app', 'freestyle', runs(250));
    const scope = await scopeOf(job);
    server.faults.inject({ when: /allBuilds/, after: 1, answer: { status: 403 } });
    expect((await scope.sync()).message).toContain('Job/Read');
    shift(job);
    const count = Math.max(250, job.builds.length);
    expect(decodeURIComponent((await scope.synced()).requests[2])).toContain('{199,399}');
    expect(await scope.names()).toHaveLength(count);
  });

  it('are read around one that Jenkins cannot export, and so are other branches', async () => {
    const job = addJob('deploy', 'multibranch', [...runs(60), ...runs(2, { branch: 'next' })]);
    job.builds[9].isBroken = true;
    const scope = await scopeOf(job, { deploymentPattern: 'deploy' });
    const task = await scope.synced();
    expect(task.warnings).toEqual([expect.stringMatching(/skipped.*\/10\/api/)]);
    expect(task.requests.length).toBeLessThan(50);
    expect(await scope.rows('cicd_pipeline_commits')).toHaveLength(job.builds.length - 1);
    job.builds[9].isBroken = false;
    expect((await scope.synced()).warnings).toEqual([]);
    expect(await scope.rows('cicd_pipeline_commits')).toHaveLength(job.builds.length);
  });

  it('are read from createdDateAfter on, and earlier ones when it moves back', async () => {
    const scope = await scopeOf(addJob('app', 'freestyle', runs(300)));
    const from = (number) => ({ createdDateAfter: aRun(number).createdAt.toISOString() });
    expect((await scope.synced(from(299))).requests).toHaveLength(2);
    expect(await scope.names()).toEqual(['app #299', 'app #300']);
    await scope.synced(from(291));
    expect(await scope.names()).toHaveLength(10);
  });

  it('are read again while they run, and end as unknown if they vanish', async () => {
    const job = addJob('app', 'freestyle', runs(30));
    job.builds[0].outcome = job.builds[1].outcome = 'running';
    const scope = await scopeOf(job);
    await scope.synced();
    job.builds.splice(0, 2, aRun(2, { outcome: 'failed' }));
    await scope.synced();
    expect((await scope.rows('cicd_pipelines')).filter(({ result }) => result !== 'SUCCESS')).toMatchObject([
      { name: 'app #1', status: 'OTHER', result: null, finished_date: null },
      { name: 'app #2', status: 'DONE', result: 'FAILURE' },
    ]);
  });

  it('with an invalid date are reported, and fail nothing', async () => {
    const builds = [aRun(1), aRun(2, { createdAt: new Date('0001-01-01') }), staged(3, { 'deploy\0-prod': 'success' })];
    const scope = await scopeOf(addJob('app', 'pipeline', builds), BY_STAGE);
    expect((await scope.synced()).warnings).toEqual([expect.stringContaining('1 record was left out')]);
    expect(await scope.deployed()).toEqual(['app#1', 'app#3']);
  });

  it('of branches are told apart, found automatically, and kept when the branch goes', async () => {
    const fe = addJob('fe', 'multibranch', runs(1));
    addJob('be', 'multibranch', runs(1));
    const scope = await scopeOf(fe, BY_STAGE);
    await system.api.put(`${scope.path}/scopes`, { data: [{ fullName: 'be' }] });
    await scope.synced();
    await scope.synced({ fullName: 'be' });
    fe.builds.push(aRun(1, { branch: 'feature/x' }));
    expect(stageRequests(await scope.synced())).toEqual(['GET /jenkins/job/fe/job/feature%252Fx/wfapi/runs']);
    server.faults.inject({ when: /feature%252Fx/, times: 2, answer: { status: 404 } });
    expect((await scope.synced({ fullSync: true })).warnings).toEqual([]);
    fe.builds.pop();
    expect((await scope.synced({ fullSync: true })).warnings).toEqual([]);
    expect(await scope.names()).toEqual(['be/main #1', 'fe/feature/x #1', 'fe/main #1']);
  });

  it('stay when their job is recreated and counts from 1', async () => {
    const job = addJob('deploy-prod', 'freestyle', runs(3));
    const scope = await scopeOf(job, BY_STAGE);
    await scope.synced();
    job.builds = [aRun(10, { number: 1 })];
    await scope.synced();
    expect(await scope.deployed()).toEqual(
      ['#1', '#1@2025-01-01T01:31:00.000Z', '#2', '#3'].map((key) => `deploy-prod${key}`),
    );
  });
});

describe('discarded builds', () => {
  const RULES = { deploymentPattern: 'deploy' };

  it('leave a notice though the first build was kept forever', async () => {
    const scope = await scopeOf(addJob('deploy', 'freestyle', runs(30).toSpliced(1, 19)), RULES);
    await scope.synced();
    expect(await scope.missingUntil()).toEqual([aRun(21).createdAt]);
  });

  it('leave a notice if they came and went between two syncs, which a full sync keeps', async () => {
    const job = addJob('deploy', 'freestyle', runs(5));
    const scope = await scopeOf(job, RULES);
    await scope.synced();
    job.builds = runs(20).slice(15);
    for (const fullSync of [false, false, true]) {
      await scope.synced({ fullSync });
      expect(await scope.missingUntil()).toEqual([aRun(16).createdAt]);
    }
  });

  it('leave none if a user deleted one, or if their branch does not deploy', async () => {
    const builds = [...runs(9).toSpliced(3, 1), ...runs(9, { branch: 'feature/x' }).slice(5)];
    const scope = await scopeOf(addJob('deploy', 'multibranch', builds), { ...RULES, branchPattern: '^main$' });
    await scope.synced();
    expect(await scope.missingUntil()).toEqual([]);
  });
});

describe('deployments', () => {
  it('are the stages that ran and match both patterns, once a build', async () => {
    const late = staged(6, { 'deploy-prod': 'success', report: 'success' }, { finishedAt: new Date('2025-02-20') });
    const builds = [
      staged(1, { 'deploy-staging': 'success', 'deploy-prod': 'skipped' }),
      staged(2, { 'build-prod': 'success', 'deploy-test': 'success' }),
      staged(3, { test: 'failed', 'deploy-prod': 'skipped' }, { outcome: 'failed' }),
      staged(4, { 'deploy-prod-eu': 'success', 'deploy-prod-us': 'success' }),
      staged(5, { 'deploy-prod': 'success', smoke: 'failed' }, { outcome: 'failed' }),
      late,
    ];
    settings.sharedLibrary = 'first';
    const scope = await scopeOf(addJob('app', 'pipeline', builds), BY_STAGE);
    await scope.synced();
    const production = (await scope.rows('cicd_deployments')).filter(({ environment }) => environment === 'PRODUCTION');
    expect(await scope.deployed()).toEqual(['app#4', 'app#5', 'app#6']);
    expect(production).toMatchObject([4, 4, 5, 6].map((n) => ({ deployment_key: `app#${n}`, result: 'SUCCESS' })));
    expect(new Date(production[3].finished_date)).toEqual(late.jobs[0].finishedAt);
    expect(await scope.rows('cicd_deployment_commits')).toContainEqual(
      expect.objectContaining({ cicd_deployment_id: production[3].id, commit_sha: late.sha }),
    );
  });

  it("go by a multibranch job's name, while a branch's name only says what is production", async () => {
    const builds = ['main', 'fix-deploy'].map((branch) => aRun(1, { branch, jobs: [] }));
    const rules = { deploymentPattern: 'deploy$' };
    const web = await scopeOf(addJob('web', 'multibranch', builds), rules);
    const deploy = await scopeOf(addJob('deploy', 'multibranch', builds), { ...rules, productionPattern: '/main$' });
    await web.synced();
    expect(stageRequests(await deploy.synced())).toEqual([]);
    expect([await web.deployed(), await deploy.deployed()]).toEqual([[], ['deploy/main#1']]);
  });

  it('follow a change of rules, and stages are fetched once unless a sync is full', async () => {
    const scope = await scopeOf(addJob('app', 'pipeline', runs(15)));
    expect(stageRequests(await scope.synced())).toEqual([]);
    await scope.changeRules(BY_STAGE);
    expect((await scope.synced({ skipCollectors: true })).requests).toEqual([]);
    expect(await scope.deployed()).toEqual([]);
    expect(stageRequests(await scope.synced())).toHaveLength(1 + 5);
    expect(await scope.deployed()).toHaveLength(15);
    expect((await scope.synced()).requests).toHaveLength(2);
    expect(stageRequests(await scope.synced({ fullSync: true }))).toHaveLength(1 + 5);
    await scope.changeRules({ deploymentPattern: '^test$', productionPattern: '' });
    await scope.synced({ skipCollectors: true });
    expect((await scope.rows('production_deployments')).map(({ name }) => name)).toEqual(Array(15).fill('test'));
  });

  it('wait with a warning for the plugin that serves stages', async () => {
    settings.withoutStageView = true;
    const scope = await scopeOf(addJob('app', 'pipeline', runs(12)), BY_STAGE);
    const without = await scope.synced();
    expect(without.warnings).toEqual([expect.stringContaining('REST API plugin')]);
    expect(stageRequests(without)).toHaveLength(1);
    settings.withoutStageView = false;
    await scope.synced();
    expect(await scope.deployed()).toHaveLength(12);
  });
});

it('ends any series of edits and syncs in the rows of one full sync, plus the builds that Jenkins has dropped', async () => {
  const converges = async (series) => {
    company.jenkins = [];
    const job = addJob('web', 'multibranch');
    const applyEdit = editorOf(job);
    const scope = await scopeOf(job, BY_STAGE);
    await scope.synced();
    for (const { edits, deploymentPattern } of series) {
      edits.forEach(applyEdit);
      await scope.changeRules({ deploymentPattern });
      await scope.synced();
    }

    const fresh = await scopeOf(job, { ...BY_STAGE, deploymentPattern: series.at(-1).deploymentPattern });
    await fresh.synced();
    const keys = new Set(job.builds.map(({ branch, number }) => `web/${encodeURIComponent(branch)}#${number}`));
    const isUpstream = (row) => keys.has(/web\/[^#]+#\d+(@[^"]*Z)?/.exec(JSON.stringify(row))[0]);
    expect(await fresh.names()).toHaveLength(keys.size);
    for (const table of ['pipelines', 'tasks', 'pipeline_commits', 'deployments', 'deployment_commits']) {
      expect((await scope.rows(`cicd_${table}`)).filter(isUpstream)).toEqual(await fresh.rows(`cicd_${table}`));
    }
  };

  await fc.assert(fc.asyncProperty(editSeries, converges), { seed: 7, numRuns: 5, endOnFailure: true });
});
