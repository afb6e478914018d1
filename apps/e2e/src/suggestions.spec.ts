import { once } from 'node:events';
import { createServer } from 'node:http';
import {
  aCompany,
  aJob,
  anIssue,
  aRelease,
  aRepository,
  aRun,
  serveGitlab,
  serveJenkins,
  serveJira,
  startSimulation,
} from '@leadline/simulator';
import { eventually, GitRepository, temporaryFolder } from '@leadline/testing';
import { apiAt, VIEWER_TOKEN } from './support/api.fixture';
import { startSystem } from './support/system.fixture';

const END = new Date('2026-03-11T14:00:00Z');
const YEAR = { from: new Date('2025-03-11T14:00:00Z'), to: END };

const company = aCompany();
const cleanUps = [];
let system, api, simulation, servers;

beforeAll(async () => {
  const folder = await temporaryFolder();
  const [gitlab, jenkins, jira] = await Promise.all(
    [serveGitlab, serveJenkins, serveJira].map((serve) => serve(company, {})),
  );
  [system, simulation] = await Promise.all([
    startSystem(),
    startSimulation({ seed: 374, end: END, folder: folder.path }),
  ]);
  ({ api } = system);
  servers = { gitlab, jenkins, jira };
  cleanUps.push(...[system, simulation, gitlab, jenkins, jira].map((it) => () => it.stop()), () => folder.remove());
});
afterAll(async () => {
  for (const cleanUp of cleanUps) await cleanUp();
});

/** Saves scopes without any rules. */
async function connect(pluginName, connection, data) {
  const { id } = await api.post(`/plugins/${pluginName}/connections`, { name: crypto.randomUUID(), ...connection });
  const saved = await api.put(`/plugins/${pluginName}/connections/${id}/scopes`, { data });
  return { pluginName, connectionId: id, scopes: saved.map(({ scopeId }) => ({ scopeId })) };
}

function connectTool(tool, data) {
  const { url: endpoint, token, username, password } = servers[tool];
  return connect(tool, tool === 'gitlab' ? { endpoint, token } : { endpoint, username, password }, data);
}

async function connectWebhook({ connection, deliveries }) {
  const { id, apiKey } = await api.post('/plugins/webhook/connections', connection);
  const sender = apiAt(api.url, apiKey.apiKey);
  for (const { route, body } of deliveries) await sender.post(`/plugins/webhook/connections/${id}/${route}`, body);
  return { pluginName: 'webhook', connectionId: id };
}

async function synced(name, connections) {
  await api.createProject(name, await Promise.all(connections));
  expect(await api.sync(name)).toMatchObject({ status: 'TASK_COMPLETED' });
}

const suggestionsOf = (name) => api.get(`/projects/${name}/suggestions`);
const reportOf = (name) => api.get(`/projects/${name}/dora?from=2024-01-01`);

/** Accepts the first suggestion until none is left, and gives their titles. */
async function acceptAll(name) {
  const titles = [];
  for (let first; (first = (await suggestionsOf(name)).suggestions[0]);) {
    expect(titles).not.toContain(first.title);
    titles.push(first.title);
    const { pipeline } = await api.post(`/projects/${name}/suggestions/${first.id}/accept`);
    expect(await api.ended(pipeline.id)).toMatchObject({ status: 'TASK_COMPLETED', message: '' });
  }
  return titles;
}

async function repository() {
  const created = await GitRepository.create();
  cleanUps.push(() => created.remove());
  return created;
}

const addJob = (fullName, kind, builds, repositoryUrl = 'ssh://git.invalid/-') =>
  company.jenkins.push({ fullName, kind, repositoryUrl, builds });
const numbers = (count) => Array.from({ length: count }, (_, index) => index + 1);
const staged = (number, names) => aRun(number, { jobs: names.map((name, at) => aJob(number, at, { name })) });

it.each([
  ['checkout', ['shop/checkout/deploy-production looks like your production deployment']],
  ['search', ['Issues labelled incident look like your incidents']],
  ['ledger', ['Deploy to production looks like your production deployment']],
  ['storefront', []],
  ['warehouse', []],
])(
  "brings the demo's team %s to its true numbers by suggestions alone",
  async (name, titles) => {
    const { sources, webhook, truth } = simulation.teams.find((team) => team.name === name);
    const connections = sources.map(({ plugin, connection, scopes }) => connect(plugin, connection, scopes));
    await synced(name, [...connections, ...(webhook ? [connectWebhook(webhook)] : [])]);

    expect(await acceptAll(name)).toEqual(titles);

    const report = await api.get(`/projects/${name}/dora?from=${YEAR.from.toISOString()}&to=${END.toISOString()}`);
    expect(report).toMatchObject(truth(YEAR));
    expect(report.caveats.map(({ code }) => code)).not.toContain('staleData');
    expect((await suggestionsOf(name)).questions).toEqual([]);
  },
  120_000,
);

it("finds a job's environment and version among its parameters, and stores no other value", async () => {
  const app = await repository();
  for (const number of numbers(3)) {
    const sha = await app.commit({ message: `Change ${number}`, date: `2024-12-0${number}T08:00:00Z` });
    await app.tag(`v1.${number}.0`, sha);
  }
  const builds = numbers(6).map((number) => {
    const parameters = { WHERE: number % 2 ? 'int' : 'live', RELEASE: `1.${Math.ceil(number / 2)}.0`, NOTE: 'hunter2' };
    return aRun(number, { jobs: [], withoutCheckout: true, parameters });
  });
  addJob('roll', 'freestyle', builds);
  const code = api.connect('gitextractor', {}, [{ name: 'app', url: app.path }], { entities: ['CODE'] });
  await synced('parameters', [connectTool('jenkins', [{ fullName: 'roll' }]), code]);
  expect(JSON.stringify(await suggestionsOf('parameters'))).not.toContain('hunter2');

  expect(await acceptAll('parameters')).toEqual([
    'roll with WHERE=live looks like your production deployment',
    'The parameter RELEASE looks like the version that roll deploys',
  ]);

  expect(await reportOf('parameters')).toMatchObject({
    deploymentFrequency: { deployments: 3 },
    leadTime: { changes: 2 },
  });
  expect(await system.sql(`select from jenkins.records where item::text like '%hunter2%'`)).toEqual([]);
});

it('keeps a multibranch job to the branch that is production', async () => {
  const builds = numbers(9).map((number) => ({
    ...staged(number, ['Test', 'Deploy']),
    branch: ['main', 'develop', 'feature/x'][number % 3],
  }));
  addJob('branches', 'multibranch', builds);
  await synced('branches', [connectTool('jenkins', [{ fullName: 'branches' }])]);

  expect(await acceptAll('branches')).toEqual(['Deploy on main looks like your production deployment']);

  expect((await reportOf('branches')).deploymentFrequency.deployments).toBe(3);
});

describe('a question', () => {
  const path = (name, id, action) => `/projects/${name}/suggestions/${id}/${action}`;
  let source;

  async function asked(name) {
    addJob(
      name,
      'pipeline',
      numbers(4).map((number) => staged(number, ['Ash', 'Oak', ...(number > 2 ? ['Elm'] : [])])),
    );
    source = await connectTool('jenkins', [{ fullName: name }]);
    await synced(name, [source]);
    const { suggestions, questions } = await suggestionsOf(name);
    expect(suggestions).toEqual([]);
    return questions[0];
  }

  it('needs options that it has, from an admin, and then follows them', async () => {
    const { id, options } = await asked('asked');
    const accept = (body, caller = api) => caller.send('POST', path('asked', id, 'accept'), body);
    expect(options).toContainEqual({ value: 'Elm', label: 'Elm', detail: '2 recent runs', selected: false });

    expect(await accept()).toMatchObject({
      status: 400,
      body: { detail: expect.stringContaining('values: is required') },
    });
    expect((await accept({ values: ['.*'] })).body.detail).toBe(
      'values: ".*" is not one of this suggestion\'s options',
    );
    expect((await accept({ values: ['Elm'] }, apiAt(api.url, VIEWER_TOKEN))).status).toBe(403);
    await api.ended((await accept({ values: ['Elm'] })).body.pipeline.id);

    expect((await reportOf('asked')).deploymentFrequency.deployments).toBe(2);
    expect((await accept({ values: ['Elm'] })).status).toBe(404);
  });

  it('waits for the end of a first sync, and not of a later one', async () => {
    await asked('collected');
    const remote = createServer(() => {});
    await once(remote.listen(0, '127.0.0.1'), 'listening');
    const url = `http://127.0.0.1:${remote.address()['port']}/app.git`;
    const silent = await connect('gitextractor', {}, [{ name: 'silent', url }]);
    const { blueprint } = await api.createProject('waiting', [source, silent]);
    try {
      for (const questions of [0, 1]) {
        const { id } = await api.post(`/blueprints/${blueprint.id}/trigger`);
        expect((await suggestionsOf('waiting')).questions).toHaveLength(questions);
        await api.send('DELETE', `/pipelines/${id}`);
      }
    } finally {
      remote.close().closeAllConnections();
    }
  });

  it('asks the tool once, however often it is shown', async () => {
    await asked('cached');
    servers.jenkins.requests.length = 0;

    expect((await apiAt(api.url, VIEWER_TOKEN).get('/projects/cached/suggestions')).questions).toHaveLength(1);
    expect(servers.jenkins.requests).toEqual([]);
  });

  it('stays dismissed through a rename, and is forgotten with its project', async () => {
    const { id } = await asked('dismissing');

    await api.post(path('dismissing', id, 'dismiss'));
    const { blueprint } = await api.patch('/projects/dismissing', { name: 'renamed' });

    expect(await suggestionsOf('renamed')).toMatchObject({ questions: [], dismissed: [{ id }] });
    await api.delete('/projects/renamed');
    const left = `select from dora.dismissed_suggestions where project_id = $1 union all select from dora.projects where id = $1`;
    await eventually(async () => expect(await system.sql(left, [blueprint.id])).toEqual([]));
  });

  it('is not needed for a rule that is typed in to fetch its stages by itself', async () => {
    await asked('typed');
    const base = `/plugins/jenkins/connections/${source.connectionId}`;

    const { id } = await api.post(`${base}/scope-configs`, { name: 'typed', deploymentPattern: 'Elm' });
    await api.patch(`${base}/scopes/typed`, { scopeConfigId: id });

    await eventually(async () => {
      const { deploymentFrequency, caveats } = await reportOf('typed');
      expect([deploymentFrequency.deployments, caveats.some(({ code }) => code === 'staleData')]).toEqual([2, false]);
    });
  });
});

it('leaves alone the other scopes that share a rule set', async () => {
  for (const name of ['mine/ship-live', 'theirs/deploy'])
    addJob(
      name,
      'freestyle',
      numbers(2).map((number) => staged(number, [])),
    );
  const { url: endpoint, username, password } = servers.jenkins;
  const scopes = [{ fullName: 'mine/ship-live' }, { fullName: 'theirs/deploy' }];
  const source = await api.connect('jenkins', { endpoint, username, password }, scopes, {
    deploymentPattern: 'deploy',
  });
  await synced('sharing', [{ ...source, scopes: source.scopes.slice(0, 1) }]);

  await acceptAll('sharing');

  const saved = await api.get(`/plugins/jenkins/connections/${source.connectionId}/scopes`);
  expect(saved.scopes.map(({ scopeConfig }) => [scopeConfig.name, scopeConfig.deploymentPattern])).toEqual([
    ['Suggested rules', '^mine/ship-live$'],
    ['rules', 'deploy'],
  ]);
});

it('maps a Jira type, and puts a label into JQL', async () => {
  const issues = [anIssue(1), anIssue(2, { type: 'Störung' }), anIssue(3, { type: 'Bug', labels: ['outage'] })];
  company.jira.push({ id: 7, name: 'Ops', projectKey: 'OPS', issues });
  await synced('tickets', [connectTool('jira', [{ boardId: 7 }])]);

  expect(await acceptAll('tickets')).toEqual(['Issues of type Störung and labelled outage look like your incidents']);

  const { items } = await api.get('/projects/tickets/dora/incidents?from=2024-01-01');
  expect(items.map(({ key }) => key).sort()).toEqual(['OPS-2', 'OPS-3']);
});

it('takes published releases where nothing else deploys', async () => {
  company.gitlab.push(aRepository(8, { releases: [aRelease(1), aRelease(2)] }));
  const source = await connectTool('gitlab', [{ gitlabId: 8, pathWithNamespace: 'shop/service-8' }]);
  await synced('releasing', [{ ...source, scopes: [{ scopeId: '8', entities: ['CICD'] }] }]);

  const [{ id, title }] = (await suggestionsOf('releasing')).suggestions;
  await api.ended((await api.post(`/projects/releasing/suggestions/${id}/accept`)).pipeline.id);

  expect(title).toBe('Published releases look like your deployments');
  expect((await reportOf('releasing')).deploymentFrequency.deployments).toBe(2);
});

it("finds the repository that deployments name in its forge, though it is nobody's scope", async () => {
  const ledger = simulation.teams.find((team) => team.name === 'ledger');
  await api.delete('/projects/ledger').catch(() => undefined);
  const [code, ci] = ledger.sources;
  for (const { id, name } of await api.get('/plugins/gitlab/connections')) {
    if (name === code.connection.name) await api.delete(`/plugins/gitlab/connections/${id}`);
  }
  await connect(code.plugin, code.connection, []);
  await synced('codeless', [api.connect(ci.plugin, { ...ci.connection, name: 'again' }, ci.scopes, ci.rules)]);

  expect(await acceptAll('codeless')).toEqual(['Your deployments are of finance/ledger, which this project lacks']);

  const report = await api.get(`/projects/codeless/dora?from=${YEAR.from.toISOString()}&to=${END.toISOString()}`);
  expect(report.leadTime).toMatchObject(ledger.truth(YEAR).leadTime);
});

it('adds a missing git repository, and then sees that it holds manifests', async () => {
  const [app, gitops] = await Promise.all([repository(), repository()]);
  const deliveries = [];
  for (const day of numbers(3)) {
    const sha = await app.commit({ message: `Change ${day}`, date: `2025-02-0${day}T08:00:00Z` });
    const files = { 'app.yaml': `image: registry.invalid/app:${sha}\n` };
    const commitSha = await gitops.commit({ message: 'Bump', date: `2025-02-0${day}T09:00:00Z`, files });
    const at = `2025-02-0${day}T10:00:00Z`;
    const body = {
      id: at,
      startedDate: at,
      finishedDate: at,
      deploymentCommits: [{ commitSha, repoUrl: gitops.path }],
    };
    deliveries.push({ route: 'deployments', body });
  }
  const code = connect('gitextractor', {}, [{ name: 'shop', url: app.path }]);
  await synced('gitops', [code, connectWebhook({ connection: { name: 'argo' }, deliveries })]);

  expect(await acceptAll('gitops')).toEqual([
    expect.stringMatching(/^Your deployments are of .*, which this project lacks$/),
    expect.stringMatching(/looks like a repository of deployment manifests$/),
  ]);

  expect((await reportOf('gitops')).leadTime).toMatchObject({ changes: 2, p50Seconds: 7200 });
});
