import { PLUGINS } from '@leadline/cli';
import { jenkins } from '@leadline/jenkins';
import {
  aCompany,
  aDeployment,
  aJob,
  anIssue,
  aRelease,
  aRepository,
  aRun,
  serveGitlab,
  serveJenkins,
  serveJira,
} from '@leadline/simulator';
import { eventually, GitRepository } from '@leadline/testing';
import { nightCalls } from './examples/night-calls';
import { staged } from './sources/jenkins.fixture';
import { apiAt, VIEWER_TOKEN } from './support/api.fixture';
import { sourceScope } from './support/source.fixture';
import { startSystem } from './support/system.fixture';

const NEEDED = ['gitlab', 'jira', 'webhook', 'gitextractor', 'refdiff', 'dora'];
const STAGING = { id: 2, name: 'staging', tier: 'staging' };
const LIVE = { id: 3, name: 'live', tier: 'other' };

const company = aCompany();
let system, api, forge, ci, tracker, runningJenkins, runningNightCalls;

beforeAll(async () => {
  [system, forge, ci, tracker] = await Promise.all([
    startSystem({ plugins: PLUGINS.filter(({ name }) => NEEDED.includes(name)) }),
    serveGitlab(company),
    serveJenkins(company),
    serveJira(company),
  ]);
  api = system.api;
  // Started apart, so that tests can stop them.
  [runningJenkins, runningNightCalls] = await Promise.all(
    [jenkins, nightCalls].map((own) => own.start(system.settings)),
  );
});
afterAll(async () => {
  await Promise.all([runningJenkins?.stop(), runningNightCalls?.stop()]);
  await Promise.all([system.stop(), forge.stop(), ci.stop(), tracker.stop()]);
});

/** The report as a viewer reads it, with each check under its name. */
async function report(name) {
  const { ready, checks } = await apiAt(api.url, VIEWER_TOKEN).get(`/projects/${name}/readiness`);
  // Only a service that is down has no control.
  const withoutControl = checks.filter(
    ({ ok, controls, found }) => !ok && !controls?.length && !found.includes('is not running'),
  );
  expect(withoutControl).toEqual([]);
  return { ready, ...Object.fromEntries(checks.map((check) => [check.check, check])) };
}

const failed = (found, fix = '') => ({
  ok: false,
  found: expect.stringContaining(found),
  fix: expect.stringContaining(fix),
});

const run = (number, outcomes) =>
  aRun(number, {
    jobs: Object.entries(outcomes).map(([name, outcome], position) => aJob(number, position, { name, outcome })),
  });

function gitlabScope(fields, rules = {}) {
  const repository = aRepository(company.gitlab.length + 1, fields);
  company.gitlab.push(repository);
  return sourceScope(system, 'gitlab', {
    connection: { endpoint: forge.url, token: forge.token },
    scope: { gitlabId: repository.id, pathWithNamespace: repository.path },
    options: { projectId: repository.id },
    rules: { entities: ['CICD', 'TICKET'], ...rules },
  }).then((scope) => ({ ...scope, scopeId: repository.id }));
}

function jenkinsScope(fullName, builds, rules = {}) {
  company.jenkins.push({ fullName, kind: 'multibranch', repositoryUrl: 'https://git.example.com/shop/web', builds });
  const connection = { endpoint: ci.url, username: ci.username, password: ci.password };
  return sourceScope(system, 'jenkins', { connection, scope: { fullName }, options: { fullName }, rules });
}

const holding = (pluginName, { connectionId }, scopeId, filter?) => [
  { pluginName, connectionId, scopes: [{ scopeId, filter }] },
];
const reconnect = (name, connections) => api.patch(`/projects/${name}`, { blueprint: { connections } });

describe('the readiness report', () => {
  it('says that an empty project has no metric and no scopes', async () => {
    await api.post('/projects', { name: 'empty' });
    expect(await report('empty')).toEqual({
      ready: false,
      metrics: {
        plugin: null,
        check: 'metrics',
        entity: null,
        optional: false,
        controls: [{ kind: 'metrics' }],
        ...failed('No metric is enabled'),
      },
      scopes: expect.objectContaining(failed('has no scopes')),
    });
    await api.post('/projects/empty/metrics', { pluginName: 'dora' });
    expect(await report('empty')).toMatchObject({
      deployments: { plugin: 'dora', entity: 'cicd_deployments', optional: false, ...failed('no CI/CD scope', 'CICD') },
      commits: failed('no repository'),
      incidents: { entity: 'incidents', optional: true, ...failed('No scope can yield incidents', 'TICKET') },
    });
    expect((await api.send('GET', '/projects/nothing/readiness')).status).toBe(404);
  });

  it('leads from builds to deployments and from issues to incidents, a fault at a time', async () => {
    const scope = await gitlabScope({
      runs: [
        run(1, { test: 'success', 'deploy-prod': 'success', 'deploy-eu': 'failed' }),
        run(2, { test: 'success', 'deploy-prod': 'success' }),
        run(3, { test: 'failed' }),
      ],
      issues: [anIssue(1, { labels: ['outage', 'cart'] }), anIssue(2, { labels: ['cart'] })],
    });
    await api.createProject('shop', holding('gitlab', scope, scope.scopeId));
    const under = async (rules) => {
      await scope.changeRules(rules);
      await scope.sync({ skipCollectors: true, subtasks: ['convertPipelines', 'convertIssues'] });
      return report('shop');
    };
    expect(await report('shop')).toMatchObject({
      lastSync: failed('never been synced'),
      deployments: failed('No builds or deployments have been collected', 'Sync'),
      incidents: failed('No issues have been collected'),
    });

    await api.sync('shop');
    const names = 'the commonest names are test (3), deploy-prod (2), deploy-eu (1).';
    expect(await report('shop')).toMatchObject({
      lastSync: { ok: true, fix: null },
      deployments: failed(`6 builds collected, and no deploymentPattern is set; ${names}`),
      incidents: failed(
        '2 issues collected, none is an incident; the commonest types are issue (2); the commonest labels are cart (2), outage (1).',
        'issueTypeIncident',
      ),
    });
    expect(await under({ deploymentPattern: 'release', issueTypeIncident: 'sev1' })).toMatchObject({
      deployments: failed(`6 builds collected, none matches deploymentPattern \`release\`; ${names}`),
      incidents: failed('none is an incident under issueTypeIncident `sev1`'),
    });
    await scope.changeRules({ deploymentPattern: 'deploy' });
    expect((await report('shop')).deployments).toMatchObject(
      failed('although deploymentPattern `deploy` matches', 'sync'),
    );
    expect((await under({ productionPattern: 'live' })).deployments).toMatchObject(
      failed(
        '3 deployments collected, none to production; the jobs are deploy-prod (2), deploy-eu (1), and the rule is productionPattern `live`.',
      ),
    );
    const { deployments: onNoBranch } = await under({ productionPattern: 'prod', branchPattern: '^trunk$' });
    expect(onNoBranch).toMatchObject(
      failed('only what matches branchPattern `^trunk$` can count', 'Preview `branchPattern`'),
    );
    expect(onNoBranch.fix).not.toContain('productionPattern');
    expect((await under({ productionPattern: 'eu', branchPattern: '' })).deployments).toMatchObject(
      failed('none succeeded: deploy-eu (1)'),
    );
    expect(await under({ productionPattern: 'prod', issueTypeIncident: 'outage' })).toMatchObject({
      deployments: { ok: true, found: '2 successful deployments to production.' },
      incidents: { ok: true, found: '1 incident collected.' },
    });

    await reconnect('shop', holding('gitlab', scope, scope.scopeId, { deployments: 'api', labels: ['search'] }));
    expect(await report('shop')).toMatchObject({
      deployments: failed(
        'filter `api` leaves none of 2 successful deployments to production; they go to deploy-prod (2)',
      ),
      incidents: failed('labels `search` leaves none of 1 incident; their labels are cart (1), outage (1)'),
    });
  });

  it('says that prereleases do not count', async () => {
    const scope = await gitlabScope(
      { releases: [aRelease(1, { tag: 'v1.0.0-rc.1' })] },
      { releasesAsDeployments: true },
    );
    await api.createProject('candidates', holding('gitlab', scope, scope.scopeId));
    await scope.sync();
    expect((await report('candidates')).deployments).toMatchObject(
      failed('the releases are v1.0.0-rc.1, and a prerelease does not count', 'Publish a release'),
    );
  });

  it('names the environments, and the task that made a sync partial or fail, past any recomputation', async () => {
    const deployments = [1, 2].map((number) => aDeployment(number, { environment: STAGING }));
    const scope = await gitlabScope({ environments: [STAGING], deployments }, { envNamePattern: '^live$' });
    await api.createProject('staged', holding('gitlab', scope, scope.scopeId));
    await scope.sync();
    expect((await report('staged')).deployments).toMatchObject(
      failed('the environments are staging (2), and the rule is envNamePattern `^live$`', 'envNamePattern'),
    );

    await api.patch(scope.path, { token: 'revoked' });
    await api.sync('staged');
    const { lastSync } = await report('staged');
    expect(lastSync).toMatchObject({ ok: false, found: expect.stringMatching(/was partial.*gitlab: .*refused/) });

    await api.patch('/projects/staged', { blueprint: { skipOnFail: false } });
    const { id, blueprintId } = await api.sync('staged');
    await api.patch('/projects/staged/metrics/dora', { pluginOption: { includeBots: true } });
    await eventually(async () => {
      const { pipelines } = await api.get(`/blueprints/${blueprintId}/pipelines`);
      expect(pipelines[0]).toMatchObject({ trigger: 'change', status: 'TASK_COMPLETED' });
    });
    expect((await report('staged')).lastSync).toMatchObject(
      failed(`The last sync failed (run ${id}`, `Run ${id} lists`),
    );
  });

  it('follows a webhook from silence to ready, and shows no credential', async () => {
    const repository = await GitRepository.create();
    const first = await repository.commit({ message: 'Begin', date: '2026-01-05T08:00:00Z' });
    const second = await repository.commit({ message: 'Add a cart', date: '2026-01-06T08:00:00Z' });
    await repository.tag('nightly', first);
    const { id: connectionId } = await api.post('/plugins/webhook/connections', { name: 'pipeline' });
    const webhook = { pluginName: 'webhook', connectionId };
    const deploy = (day, commitSha, repoUrl = 'https://ci:s3cret@git.example.com/team/api.git') =>
      api.post(`/plugins/webhook/connections/${connectionId}/deployments`, {
        id: `d${day}`,
        startedDate: `2026-02-0${day}T08:00:00Z`,
        finishedDate: `2026-02-0${day}T09:00:00Z`,
        deploymentCommits: commitSha ? [{ commitSha, repoUrl }] : [],
      });
    const reaches = (expected) => eventually(async () => expect(await report('api')).toMatchObject(expected));

    await api.createProject('api', [webhook]);
    const silent = await report('api');
    expect(silent).toMatchObject({
      deployments: failed('“pipeline” has received no deployment'),
      deliveries: { optional: true, ...failed('has received nothing') },
    });
    expect(silent.lastSync).toBeUndefined();

    const git = await api.connect('gitextractor', {}, [{ name: 'api', url: repository.path }]);
    await reconnect('api', [webhook, git]);
    await api.sync('api');
    expect((await report('api')).deployments.found).toMatch(
      /1 tag collected, none is the version of a release, .* no releasePattern is set; they include nightly/,
    );

    await deploy(1, first.slice(0, 10));
    await reaches({
      ready: true,
      deliveries: { ok: true },
      deployedCommits: { ok: true },
      baseline: failed('only a baseline'),
    });
    await deploy(2, second);
    await deploy(3, 'a'.repeat(40));
    await reaches({ ready: true, baseline: { ok: true }, deployedCommits: { ok: false, optional: true } });
    await deploy(4, 'b'.repeat(40));
    await deploy(5, undefined);
    await reaches({
      ready: false,
      deployedCommits: {
        entity: 'commits',
        found:
          '2 of 5 deployments are of commits in no repository of this project; they name git.example.com/team/api. ' +
          '1 of 5 deployments names no commit.',
      },
    });

    await reconnect('api', [webhook, { ...git, scopes: [{ scopeId: 'api', filter: { paths: ['servces/api'] } }] }]);
    expect((await report('api')).paths).toMatchObject(failed('The paths filter `servces/api` leaves no commit'));
  });
});

describe('the preview of rules', () => {
  const preview = (scope, body) => api.post(`${scope.path}/scope-configs/preview`, body);
  const marked = (items, flag) =>
    items
      .filter((item) => item[flag])
      .map(({ name }) => name)
      .sort();

  /** Previews the rules, then saves them and syncs: both must mark the same. */
  async function expectAgreement(scope, server, rules) {
    server.requests.length = 0;
    const seen = await preview(scope, rules);
    expect(server.requests).toEqual([]);
    await scope.changeRules(rules);
    await scope.sync();
    const deployments = await scope.rows('cicd_deployments');
    const of = (origin, onlyProduction = false) =>
      deployments.filter((row) => row.origin === origin && (!onlyProduction || row.environment === 'PRODUCTION'));
    const names = (rows, column) => [...new Set(rows.map((row) => row[column]))].sort();
    expect(marked(seen.jobs.items, 'deploys')).toEqual(names(of('JOB'), 'name'));
    expect(marked(seen.jobs.items, 'production')).toEqual(names(of('JOB', true), 'name'));
    expect(seen.jobs.totals).toMatchObject({ deploys: of('JOB').length, production: of('JOB', true).length });
    expect(marked(seen.environments?.items ?? [], 'production')).toEqual(
      names(of('RECORD', true), 'original_environment'),
    );
    expect(seen.issues?.totals.incident ?? 0).toBe((await scope.rows('incidents')).length);
    return seen;
  }

  it('agrees with a sync of GitLab, keeps matches past the limit, and refuses bad input', async () => {
    const scope = await gitlabScope(
      {
        runs: [
          run(11, { test: 'success', lint: 'success', 'deploy-staging': 'success', 'deploy-prod': 'manual' }),
          run(12, { test: 'success', lint: 'failed', 'deploy-staging': 'success', 'deploy-prod': 'success' }),
          run(13, { test: 'success' }),
        ],
        environments: [aDeployment(1).environment, LIVE],
        deployments: [aDeployment(11), aDeployment(12), aDeployment(13, { environment: LIVE })],
        issues: [anIssue(11, { labels: ['outage', 'eu'] }), anIssue(12, { type: 'Incident' }), anIssue(13)],
      },
      { envNamePattern: 'live' },
    );
    await scope.sync();
    const rules = {
      deploymentPattern: '(?i)DEPLOY',
      productionPattern: 'prod',
      envNamePattern: '',
      issueTypeIncident: '^out',
    };
    const { environments, issues } = await expectAgreement(scope, forge, rules);
    // The tier decides again, although the lake had lost it under the saved pattern.
    expect(environments.items).toEqual([
      { name: 'production', count: 2, production: true },
      { name: 'live', count: 1, production: false },
    ]);
    expect(marked(issues.items, 'incident')).toEqual(['incident', 'outage']);
    expect((await preview(scope, { ...rules, name: 'unsaved', limit: 1, scopeIds: [scope.scopeId] })).jobs).toEqual({
      items: [
        { name: 'test', count: 3, deploys: false, production: false },
        { name: 'deploy-staging', count: 2, deploys: true, production: false },
        { name: 'deploy-prod', count: 1, deploys: true, production: true },
      ],
      totals: { names: 4, count: 8, deploys: 3, production: 1 },
    });
    expect((await preview(scope, { scopeIds: [] })).jobs.totals.count).toBe(0);

    const refusal = (body) => api.send('POST', `${scope.path}/scope-configs/preview`, body);
    expect(await refusal({ productionPattern: '(' })).toMatchObject({
      status: 400,
      body: { detail: expect.stringMatching(/^productionPattern: is not an RE2 pattern/) },
    });
    expect((await refusal({ deployPattern: 'x' })).body.detail).toBe('deployPattern: is not a known field');
    expect((await refusal({ scopeIds: ['999'] })).status).toBe(404);
  });

  it("agrees with a sync of a multibranch job, whose branches' names deploy nothing", async () => {
    const stages = { 'ship-staging': 'success', 'ship-prod': 'success' };
    const builds = [staged(1, stages), staged(2, stages), staged(3, { test: 'success' }, { branch: 'fix-ship' })];
    const scope = await jenkinsScope('shop/web', builds);
    await scope.sync();
    expect((await preview(scope, { deploymentPattern: 'ship' })).caveats).toEqual([
      expect.stringContaining('No stages'),
    ]);

    const byBuild = await expectAgreement(scope, ci, { deploymentPattern: '^shop/web$', productionPattern: '/main$' });
    expect(byBuild).toMatchObject({ environments: null, issues: null, caveats: [] });
    expect(byBuild.jobs.items).toEqual([
      { name: 'shop/web/main', count: 2, deploys: true, production: true },
      { name: 'shop/web/fix-ship', count: 1, deploys: true, production: false },
    ]);
    await scope.changeRules({ deploymentPattern: 'test' });
    await scope.sync();
    const byStage = await expectAgreement(scope, ci, { deploymentPattern: 'ship', productionPattern: 'prod' });
    expect(marked(byStage.jobs.items, 'deploys')).toEqual(['ship-prod', 'ship-staging']);
  });

  it('shows which Jira types a mapping makes incidents', async () => {
    const issues = [anIssue(1), anIssue(2), anIssue(3, { type: 'Outage', labels: ['eu'] })];
    company.jira.push({ id: 1, name: 'Shop', projectKey: 'SHOP', issues });
    const connection = { endpoint: tracker.url, username: tracker.username, password: tracker.password };
    const scope = await sourceScope(system, 'jira', { connection, scope: { boardId: 1 }, options: { boardId: 1 } });
    await scope.sync();
    const seen = await preview(scope, {
      typeMappings: { outage: { standardType: 'INCIDENT' } },
      incidentJql: 'labels = eu',
    });
    expect(seen).toMatchObject({ jobs: null, caveats: [expect.stringContaining('Only Jira can evaluate')] });
    expect(seen.issues.totals).toEqual({ names: 3, count: 3, incident: 1 });
    expect(marked(seen.issues.items, 'incident')).toEqual(['Outage']);
  });
});

describe('with a plugin down', () => {
  it('still reports, for a metric that has no code for it too', async () => {
    const scope = await jenkinsScope('shop/down', [aRun(1)]);
    await scope.sync();
    const metrics = [{ pluginName: 'dora' }, { pluginName: nightCalls.name }];
    await api.post('/projects', {
      name: 'down',
      metrics,
      blueprint: { connections: holding('jenkins', scope, 'shop/down') },
    });
    const ofNightCalls = async () =>
      (await api.get('/projects/down/readiness')).checks.filter(({ plugin }) => plugin === nightCalls.name);
    expect(await ofNightCalls()).toMatchObject([
      { entity: 'incidents', optional: false, ...failed('No scope can yield') },
    ]);

    await Promise.all([runningJenkins.stop(), runningNightCalls.stop()]);
    runningJenkins = runningNightCalls = undefined;
    expect(await ofNightCalls()).toMatchObject([{ check: 'available', ...failed('is not running') }]);
    expect((await report('down')).deployments.found).toBe(
      '1 build collected, none is a deployment; the commonest names are shop/down/main (1). ' +
        'The rules of the Jenkins scopes are unknown: jenkins is not running.',
    );
  });
});
