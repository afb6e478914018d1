import { PLUGINS } from '@leadline/cli';
import { eventually, GitRepository } from '@leadline/testing';
import { apiAt, encoded, VIEWER_TOKEN } from '../support/api.fixture';
import { JANUARY } from '../support/history.fixture';
import { startSystem } from '../support/system.fixture';

const CONNECTIONS = '/plugins/webhook/connections';
const NEEDED = ['gitextractor', 'refdiff', 'dora'];

let system;
beforeAll(async () => {
  system = await startSystem({ plugins: PLUGINS.filter(({ name }) => ['webhook', ...NEEDED].includes(name)) });
});
afterAll(() => system.stop());

const at = (day, hour) => new Date(Date.UTC(2026, 0, day, hour)).toISOString();
const sha = (number) => String(number).padStart(40, 'a');

const deployment = (fields = {}) => ({ id: 'd', startedDate: at(5, 8), finishedDate: at(5, 9), ...fields });
const issue = (fields = {}) => ({
  issueKey: 'INC-1',
  title: 'Down',
  status: 'TODO',
  originalStatus: 'open',
  createdDate: at(5, 10),
  ...fields,
});
const pullRequest = (fields = {}) => ({
  id: 'p',
  displayTitle: 'Add a cart',
  pullRequestKey: 1,
  createdDate: at(5, 7),
  ...fields,
});

const settled = () =>
  eventually(async () => expect(await system.sql('select key from webhook.records where pending')).toEqual([]));

async function connect(name = crypto.randomUUID()) {
  const { id, apiKey } = await system.api.post(CONNECTIONS, { name });
  const path = `${CONNECTIONS}/${id}`;
  const client = apiAt(system.api.url, apiKey.apiKey);
  return {
    id,
    path,
    client,
    key: apiKey.apiKey,
    source: { pluginName: 'webhook', connectionId: id },
    deliver: (route, body?) => client.post(`${path}/${route}`, body),
    async rows(table, column = 'id') {
      await settled();
      return system.sql(`select * from lake.${table} where ${column} || ':' like $1 order by 1, 2`, [
        `webhook:${id}:%`,
      ]);
    },
  };
}

describe('keys', () => {
  it('are shown once, stored hashed and replaceable', async () => {
    const { path, key, client } = await connect();
    const seen = [
      await system.api.get(CONNECTIONS),
      await system.api.patch(path, { name: 'renamed' }),
      await system.sql('select * from webhook.connections'),
    ];
    expect(JSON.stringify(seen)).not.toContain(key.slice(-32));
    await client.post(`${path}/deployments`, deployment());

    const { apiKey } = await system.api.post(`${path}/api-key`);
    expect((await client.send('POST', `${path}/deployments`, deployment())).status).toBe(401);
    await apiAt(system.api.url, apiKey.apiKey).post(`${path}/deployments`, deployment());
    expect((await system.api.send('POST', CONNECTIONS, { name: 'renamed' })).status).toBe(409);
  });

  it("open only their own connection's deliveries", async () => {
    const [own, other] = [await connect('own'), await connect('other')];
    for (const route of [
      `POST ${other.path}/deployments`,
      `POST ${CONNECTIONS}/by-name/other/deployments?connectionId=${own.id}`,
      `DELETE ${other.path}/deployments/d`,
      `POST ${CONNECTIONS}/999/deployments`,
      `POST ${CONNECTIONS}/one/deployments`,
      `POST ${own.path}/api-key`,
      `DELETE ${own.path}`,
      'GET /rest/projects',
      'GET /plugins',
      'GET /nowhere',
      `POST ${other.path}/deployment`,
    ]) {
      expect([route, (await own.client.send(...route.split(' '))).status]).toEqual([route, 401]);
    }
    await own.client.post(`${CONNECTIONS}/by-name/own/deployments?connectionId=${other.id}`, deployment());
    expect([(await own.rows('cicd_deployments')).length, await other.rows('cicd_deployments')]).toEqual([1, []]);
  });

  it('are told of a mistyped route below their own connection', async () => {
    const { id, path, client } = await connect('mistyped');
    for (const base of [path, `${CONNECTIONS}/by-name/mistyped`, `/rest/plugins/webhook/${id}`]) {
      expect(await client.send('POST', `${base}/deployment`, deployment())).toMatchObject({
        status: 404,
        body: { detail: expect.stringContaining('There is no route POST') },
      });
    }
  });

  it('are checked before the body is read', async () => {
    const { path, key } = await connect();
    const statusFor = async (token) => (await apiAt(system.api.url, token).send('POST', `${path}/issues`, '{')).status;
    expect(await Promise.all([null, 'wrong', VIEWER_TOKEN, key].map(statusFor))).toEqual([401, 401, 403, 400]);
  });
});

it("answers at each of DevLake's paths, and documents one", async () => {
  const { id, client, rows } = await connect('CI / prod');
  const paths = ['', '/rest'].flatMap((prefix) =>
    [`connections/${id}`, `connections/by-name/${encoded('CI / prod')}`, id].map(
      (form) => `${prefix}/plugins/webhook/${form}/deployments`,
    ),
  );
  for (const path of paths) expect(await client.post(path, deployment({ id: path }))).toMatchObject({ success: true });
  expect(await rows('cicd_deployments')).toHaveLength(6);
  expect((await system.api.send('POST', `${CONNECTIONS}/by-name/none/deployments`, deployment())).status).toBe(404);

  const documented = Object.entries((await system.api.get('/swagger/doc.json')).paths).filter(([path]) =>
    /webhook.(?!projects).*deployments$/.test(path),
  );
  expect(documented).toMatchObject([
    [`/api${CONNECTIONS}/{connectionId}/deployments`, { post: { parameters: [{ name: 'connectionId' }] } }],
  ]);
  const { source } = (await system.api.get('/plugins')).find(({ plugin }) => plugin === 'webhook');
  expect([source.issuesKey, Object.keys(source.forms)]).toEqual([true, ['connection']]);
});

describe('bodies', () => {
  it('may have numbers for ids, blanks, further fields and the times of a shell', async () => {
    const { deliver, rows } = await connect();
    await deliver('deployments', {
      id: 42,
      startedDate: '2026-01-05T09:00:00+0100',
      finishedDate: '2026-01-05 04:00:00 -0500',
      createdDate: null,
      result: 'success',
      environment: '',
      deploymentCommits: [
        { repoUrl: 'https://ci:job-token@git.example.com/app.git', commitSha: 'ABCDEF1', commitMsg: 'x' },
        { repoUrl: 'git@git.example.com:web.git', commitSha: sha(1), result: 'FAILURE' },
      ],
    });
    await deliver(
      'issues',
      issue({ url: '', resolutionDate: '0001-01-01T00:00:00Z', storyPoint: 0, deploymentId: 42 }),
    );

    expect(await rows('cicd_deployments')).toMatchObject([
      {
        deployment_key: '42',
        result: 'SUCCESS',
        environment: 'PRODUCTION',
        started_date: new Date(at(5, 8)),
        finished_date: new Date(at(5, 9)),
      },
    ]);
    expect(await rows('cicd_deployment_commits', 'cicd_deployment_id')).toMatchObject([
      { commit_sha: 'abcdef1', repo_url: 'https://git.example.com/app.git' },
    ]);
    expect(await rows('incidents')).toMatchObject([{ deployment_key: '42', url: null, resolution_date: null }]);
    expect(JSON.stringify(await system.sql('select state from webhook.records'))).not.toContain('job-token');
  });

  it('are refused by the name of the wrong field', async () => {
    const { client, path, id } = await connect();
    for (const [route, body, field] of [
      ['deployments', [], 'body'],
      ['deployments', deployment({ id: '' }), 'id'],
      ['deployments', deployment({ id: 2 ** 60 }), 'id'],
      ['deployments', deployment({ startedDate: '2026-02-30T00:00:00Z' }), 'startedDate'],
      ['deployments', deployment({ finishedDate: at(5, 7) }), 'finishedDate'],
      ['deployments', deployment({ environment: 'canary' }), 'environment'],
      ['deployments', deployment({ result: 'SUCESS' }), 'result'],
      ['issues', issue({ url: 'javascript:alert(1)' }), 'url'],
      ['issues', issue({ title: 'a\0b' }), 'title'],
      ['issues', issue({ status: undefined }), 'status'],
      ['issues', issue({ resolutionDate: at(4, 0) }), 'resolutionDate'],
      ['pull_requests', pullRequest({ status: 'MERGED' }), 'mergedDate'],
      ['pull_requests', pullRequest({ mergeCommitSha: 'abcdef1' }), 'mergeCommitSha'],
    ]) {
      expect(await client.send('POST', `${path}/${route}`, body)).toMatchObject({
        status: 400,
        body: { errors: [{ field }] },
      });
    }
    expect(await system.sql('select from webhook.records where connection_id = $1', [id])).toEqual([]);
  });
});

it('answers with what it assumed, ignored and did not apply', async () => {
  const { deliver, rows, client, path } = await connect();
  const warningsOf = async (route, body?) => (await deliver(route, body)).warnings;
  const deploymentCommits = [{ commitSha: 'V3.1.7' }, { commitSha: sha(1) }];
  expect(await warningsOf('deployments', deployment({ deploymentCommits, env: 'staging' }))).toEqual([
    expect.stringContaining('"V3.1.7" is not a SHA'),
    'env was read as environment',
  ]);
  expect(await warningsOf('deployments', deployment({ finishedDate: at(5, 8) }))).toEqual([
    expect.stringMatching(/stored deployment is newer.*updatedDate/),
  ]);
  expect(await rows('cicd_deployments')).toMatchObject([{ environment: 'STAGING' }]);
  const commits = await rows('cicd_deployment_commits', 'cicd_deployment_id');
  expect(commits.map(({ commit_sha }) => commit_sha).sort()).toEqual(['V3.1.7', sha(1)]);

  expect(await warningsOf('issues', issue())).toEqual([]);
  expect(await warningsOf('issues', issue({ status: 'DONE', resolutionDate: at(5, 11) }))).toEqual([]);
  expect(await warningsOf('issues', issue())).toEqual([expect.stringMatching(/To reopen it.*updatedDate/)]);
  expect(await warningsOf('issues', issue({ updatedDate: at(5, 12), commitSha: sha(1) }))).toEqual([]);
  expect(await rows('incidents')).toMatchObject([{ resolution_date: null, commit_sha: sha(1) }]);
  expect(await warningsOf('issue/INC-2/close')).toEqual([expect.stringContaining('No issue has this key')]);
  expect(await client.delete(`${path}/issues/INC-1`)).toEqual({ success: true, message: 'success', warnings: [] });

  const many = Object.fromEntries(Array.from({ length: 60 }, (_, index) => [`extra${index}`, 1]));
  expect((await warningsOf('pull_requests', pullRequest(many))).slice(50)).toEqual(['And 10 more']);
});

describe('a delivery by project name', () => {
  const route = (name) => `/rest/plugins/webhook/projects/${encoded(name)}/deployments`;

  it('goes to the connection of its key, if the project holds that', async () => {
    const [first, second, foreign] = [await connect(), await connect(), await connect()];
    await system.api.createProject('by / key', [first.source, second.source]);
    await second.client.post(route('by / key'), deployment());

    expect([await first.rows('cicd_deployments'), (await second.rows('cicd_deployments')).length]).toEqual([[], 1]);
    expect((await foreign.client.send('POST', route('by / key'), deployment())).status).toBe(401);
    expect((await second.client.send('POST', route('none'), deployment())).status).toBe(401);
  });

  it("gets a connection of the project's own with the admin token, once", async () => {
    await system.api.createProject('bare', []);
    expect((await system.api.send('POST', route('bare'), {})).status).toBe(400);
    expect((await system.api.send('POST', route('none'), deployment())).status).toBe(404);
    await Promise.all(['a', 'b', 'c'].map((id) => system.api.post(route('bare'), deployment({ id }))));

    const made = (await system.api.get(CONNECTIONS)).filter(({ name }) => name.endsWith('_deployments'));
    expect(made).toMatchObject([{ name: 'bare_deployments' }]);
    expect((await system.api.get('/projects/bare')).blueprint.connections).toMatchObject([
      { connectionId: made[0].id },
    ]);
    await eventually(async () =>
      expect((await system.api.get(`/projects/bare/dora?${JANUARY}`)).deploymentFrequency.deployments).toBe(3),
    );
  });
});

it("takes a DevLake client's blueprint and ping", async () => {
  const { source } = await connect();
  const connections = [{ ...source, scopes: [{ scopeId: 'all', scopeName: 'ci' }] }];
  const sent = { name: 'x-Blueprint', mode: 'NORMAL', plan: null, labels: [], beforePlan: null, connections };
  const { blueprint } = await system.api.post('/projects', { name: 'migrated', blueprint: sent });

  expect(blueprint.connections).toEqual([{ ...source, scopes: [{ scopeId: 'all' }] }]);
  expect(await system.api.patch(`/blueprints/${blueprint.id}`, sent)).toEqual(blueprint);
  await expect(system.api.patch(`/blueprints/${blueprint.id}`, { mode: 'ADVANCED' })).rejects.toThrow(/400.*mode: /);
  expect((await apiAt(system.api.url, null).send('GET', '/ping')).status).toBe(200);
});

it('loses none of many deliveries of one record at once', async () => {
  const { deliver, rows } = await connect();
  const parts = Array.from({ length: 20 }, (_, index) =>
    deployment({
      finishedDate: at(6, index),
      deploymentCommits: [{ repoUrl: `repo-${index % 10}`, commitSha: sha(index) }],
    }),
  );
  await Promise.all([...parts.toReversed(), ...parts].map((part) => deliver('deployments', part)));

  expect(await rows('cicd_deployments')).toMatchObject([{ finished_date: new Date(at(6, 19)) }]);
  const commits = await rows('cicd_deployment_commits', 'cicd_deployment_id');
  expect(commits.map(({ commit_sha }) => commit_sha)).toEqual(parts.slice(10).map((_, index) => sha(10 + index)));
});

it('keeps a burst apart by connection and kind, and admits no wrong key amid right ones', async () => {
  const [one, other] = await Promise.all([connect(), connect()]);
  const keys = Array.from({ length: 10 }, (_, index) => `k${index}`);
  const burst = keys.flatMap((id) => [
    one.client.send('POST', `${one.path}/deployments`, deployment({ id })),
    one.client.send('POST', `${one.path}/issues`, issue({ issueKey: id })),
    other.client.send('POST', `${other.path}/deployments`, deployment({ id })),
    other.client.send('POST', `${one.path}/deployments`, deployment({ id: `foreign ${id}` })),
  ]);

  expect((await Promise.all(burst)).map(({ status }) => status)).toEqual(keys.flatMap(() => [200, 200, 200, 401]));
  for (const { rows } of [one, other]) {
    expect((await rows('cicd_deployments')).map(({ deployment_key }) => deployment_key)).toEqual(keys);
  }
  expect((await one.rows('issues')).map(({ issue_key }) => issue_key)).toEqual(keys);
  expect(await other.rows('issues')).toEqual([]);
});

it('remembers a close that comes before its issue, and keeps its time', async () => {
  const { deliver, rows } = await connect();
  await deliver(`issue/${encoded('ops/1')}/close`);
  const afterFirstClose = Date.now();
  expect(await rows('issues')).toEqual([]);
  await deliver('issues', issue({ issueKey: 'ops/1' }));
  await deliver(`issue/${encoded('ops/1')}/close`);

  const [incident] = await rows('incidents');
  expect(incident.status).toBe('DONE');
  expect(incident.resolution_date.getTime()).toBeLessThanOrEqual(afterFirstClose);
});

it('deletes a wrong record, and with a connection all that it was sent', async () => {
  const { client, path, deliver, rows, source, id } = await connect();
  const counts = async () =>
    (
      await Promise.all(
        ['cicd_deployments', 'issues', 'pull_requests', 'repos', 'boards', 'cicd_scopes'].map((table) => rows(table)),
      )
    ).map(({ length }) => length);
  const deliverAll = () =>
    Promise.all([
      deliver('deployments', deployment()),
      deliver('issues', issue()),
      deliver('pull_requests', pullRequest()),
    ]);

  await deliverAll();
  expect(await counts()).toEqual([1, 1, 1, 1, 1, 1]);
  for (const record of ['deployments/d', 'issues/INC-1', 'pull_requests/p']) {
    await client.delete(`${path}/${record}`);
    expect((await client.send('DELETE', `${path}/${record}`)).status).toBe(404);
  }
  expect(await counts()).toEqual([0, 0, 0, 1, 1, 1]);

  await deliverAll();
  await system.api.post('/projects', { name: 'holder', blueprint: { isManual: true, connections: [source] } });
  expect((await system.api.send('DELETE', path)).status).toBe(409);
  await system.api.delete('/projects/holder');
  await system.api.delete(path);
  expect(await counts()).toEqual([0, 0, 0, 0, 0, 0]);
  expect(await system.sql('select from webhook.records where connection_id = $1', [id])).toEqual([]);
});

it('takes deliveries while no project can be recomputed, and passes them on afterwards', async () => {
  const { deliver, source, id } = await connect();
  await system.api.createProject('outage', [source]);
  await system.sql('alter table project.blueprints rename to away');
  await deliver('deployments', deployment());
  await eventually(async () =>
    expect(await system.sql('select from lake.cicd_deployments where id = $1', [`webhook:${id}:d`])).toHaveLength(1),
  );
  await deliver('deployments', deployment({ id: 'e' }));

  await system.sql('alter table project.away rename to blueprints');
  const report = await eventually(async () => {
    const body = await system.api.get(`/projects/outage/dora?${JANUARY}`);
    expect(body.deploymentFrequency.deployments).toBe(2);
    return body;
  });
  expect(report.reworkRate).toMatchObject({ rate: null, reason: expect.stringContaining('no repository') });
});

it('lets a blueprint narrow a connection', async () => {
  const { source, id } = await connect();
  const filter = { components: ['cart'] };
  await system.api.createProject('narrow', [{ ...source, scopes: [{ scopeId: 'all', entities: ['TICKET'], filter }] }]);
  expect((await system.api.get('/projects/narrow/scopes')).scopes).toEqual([
    { table: 'boards', rowId: `webhook:${id}`, filter },
  ]);
  await expect(system.api.createProject('wrong', [{ ...source, scopes: [{ scopeId: '1' }] }])).rejects.toThrow(
    /400.*all/,
  );
});

it('gives a project with a git repository its report', async () => {
  const repository = await GitRepository.create();
  const [first, own, merged] = [
    await repository.commit({ message: 'Begin', date: at(5, 7) }),
    await repository.commit({ message: 'Add a cart', date: at(12, 4) }),
    await repository.commit({ message: 'Show the cart', date: at(12, 8) }),
  ];
  const { deliver, source } = await connect();
  const deploy = (id, day, commitSha, fields = {}) =>
    deliver('deployments', {
      id,
      startedDate: at(day, 9),
      finishedDate: at(day, 10),
      deploymentCommits: [{ commitSha }],
      ...fields,
    });
  await deploy(1, 5, first);
  await deploy(2, 12, merged.slice(0, 8));
  await deploy(3, 13, merged, { environment: 'STAGING' });
  await deploy(4, 14, merged, { result: 'FAILURE' });
  await deliver(
    'pull_requests',
    pullRequest({ createdDate: at(12, 6), mergedDate: at(12, 8), mergeCommitSha: merged, commits: [{ sha: own }] }),
  );
  await deliver('issues', issue({ status: 'DONE', createdDate: at(12, 11), resolutionDate: at(12, 13) }));
  await deliver('issues', issue({ issueKey: 'BUG-1', type: 'BUG' }));
  await settled();

  const git = await system.api.connect('gitextractor', {}, [{ name: 'app', url: repository.path }], {
    entities: ['CODE'],
  });
  await system.api.createProject('shop', [git, source]);
  expect((await system.api.get('/projects/shop/plan')).plan.flat().map(({ plugin }) => plugin)).toEqual(NEEDED);
  expect((await system.api.sync('shop')).status).toBe('TASK_COMPLETED');
  await repository.remove();

  expect(await system.api.get(`/projects/shop/dora?${JANUARY}`)).toMatchObject({
    deploymentFrequency: { deployments: 2 },
    leadTime: { changes: 1, p50Seconds: 6 * 3600 },
    changeFailureRate: { failedDeployments: 1, rate: 0.5 },
    recoveryTime: { p50Seconds: 3 * 3600 },
  });
});
