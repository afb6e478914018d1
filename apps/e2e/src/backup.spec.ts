import { once } from 'node:events';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import path from 'node:path';
import { freePort } from '@leadline/embedded';
import { eventually, runSql, temporaryFolder } from '@leadline/testing';
import { ISSUES, serveShop } from './faults/shop.fixture';
import { apiAt } from './support/api.fixture';
import { releasedRepository } from './support/history.fixture';
import { spawnApp } from './support/processes.fixture';

const REPORT = ['report', 'shop', '--from', '2026-01-01', '--to', '2026-02-01', '--json'];
const METRICS = ['deploymentFrequency', 'leadTime', 'changeFailureRate', 'recoveryTime', 'reworkRate'];
const SECRET = 'glpat-known-to-the-connection-alone';

let folder, repository, tool, PORT, SQL_PORT;
const servers = [];
const headersSeen = [];

const inFolder = (name) => path.join(folder.path, name);
const start = (home, args, settings = {}) =>
  spawnApp(
    'cli',
    { LEADLINE_HOME: inFolder(home), PORT, LEADLINE_SQL_PORT: SQL_PORT, LEADLINE_TASK_LEASE_SECONDS: '5', ...settings },
    args,
  );
const leadline = (home, ...args) => start(home, args).exited;
const refusal = (code, cause) => ({ code, stdout: '', stderr: expect.stringContaining(cause) });

async function up(home) {
  const server = start(home, ['up']);
  servers.push(server);
  await eventually(() => expect(server.output.stdout + server.output.stderr).toContain('Home'), 200_000);
  const token = readFileSync(inFolder(`${home}/secrets/token`), 'utf8');
  return { ...server, token, api: apiAt(`http://127.0.0.1:${PORT}`, token) };
}

beforeAll(async () => {
  tool = createServer(({ headers }, response) => {
    headersSeen.push(JSON.stringify(headers));
    response.writeHead(401).end();
  }).listen(0, '127.0.0.1');
  [folder, repository] = await Promise.all([temporaryFolder(), releasedRepository(), once(tool, 'listening')]);
  [PORT, SQL_PORT] = (await Promise.all([freePort(), freePort()])).map(String);
});

afterAll(async () => {
  await Promise.all(servers.map((server) => server.stop()));
  tool.close();
  await Promise.all([folder.remove(), repository.remove()]);
});

it("restores a killed Leadline's report, token and secrets, and the sync that it had begun", async () => {
  const file = inFolder('backup.tgz');
  const first = await up('first');
  const endpoint = `http://127.0.0.1:${tool.address().port}/api/v4/`;
  const { id } = await first.api.post('/plugins/gitlab/connections', { name: 'main', endpoint, token: SECRET });
  const shop = await first.api.connect('gitextractor', {}, [{ name: 'shop', url: repository.path }]);
  await first.api.createProject('shop', [shop]);
  await first.api.sync('shop');
  const report = JSON.parse((await leadline('first', ...REPORT)).stdout);
  expect(report.leadTime).toMatchObject({ changes: 3, p50Seconds: 7200 });
  const { blueprint } = await first.api.createProject('later', [shop]);
  const begun = await first.api.post(`/blueprints/${blueprint.id}/trigger`);
  await first.stop('SIGKILL');

  expect(await leadline('first', 'backup', file)).toMatchObject({ code: 0, stderr: '' });
  expect(statSync(file).mode & 0o777).toBe(0o600);
  expect(await leadline('first', 'restore', file)).toEqual(refusal(1, 'already holds data'));
  expect(await leadline('second', 'restore', file)).toMatchObject({ code: 0, stderr: '' });

  const second = await up('second');
  expect(second.token).toBe(first.token);
  expect(JSON.parse((await leadline('second', ...REPORT)).stdout)).toEqual(report);
  expect(headersSeen).toEqual([]);
  await second.api.send('POST', `/plugins/gitlab/connections/${id}/test`);
  expect(headersSeen.join()).toContain(SECRET);
  expect(await second.api.ended(begun.id)).toMatchObject({ status: 'TASK_COMPLETED' });
  expect(await leadline('second', 'restore', file)).toEqual(refusal(1, 'Another Leadline is using'));

  const keyed = await start('third', ['restore', file], { LEADLINE_ENCRYPTION_KEY: 'another key' }).exited;
  expect(keyed).toMatchObject({ code: 0, stderr: expect.stringContaining('LEADLINE_ENCRYPTION_KEY is not in') });
  await second.stop();
}, 500_000);

it('backs up during a sync and a stream of deliveries, and restores to the same numbers', async () => {
  const file = inFolder('running.tgz');
  const shop = await serveShop();
  servers.push(shop);
  const live = await up('live');
  const webhook = await live.api.post('/plugins/webhook/connections', { name: 'ci' });
  const forge = await live.api.connect('gitlab', { endpoint: shop.url, token: shop.token }, [shop.scope]);
  const { blueprint } = await live.api.createProject('shop', [
    forge,
    { pluginName: 'webhook', connectionId: webhook.id },
  ]);
  const sender = apiAt(live.api.url, webhook.apiKey.apiKey);
  const deliver = (number) => {
    const date = new Date(Date.UTC(2025, 0, 10, 0, number)).toISOString();
    const deploymentCommits = [{ repoUrl: shop.repoUrl, commitSha: shop.shas.at(-1) }];
    const body = { id: `release-${number}`, startedDate: date, finishedDate: date, deploymentCommits };
    return sender.post(`/plugins/webhook/connections/${webhook.id}/deployments`, body);
  };
  /** Once the sync has ended, and all is calculated. */
  const settled = async ({ api }, deployments) => {
    await eventually(
      async () => expect((await api.get(`/pipelines/${sync.id}`)).status).toBe('TASK_COMPLETED'),
      150_000,
    );
    return eventually(async () => {
      const report = await api.get('/projects/shop/dora?from=2025-01-01&to=2025-02-01');
      expect(report.deploymentFrequency.deployments).toBe(deployments);
      expect((await api.get('/pipelines')).pipelines.filter(({ finishedAt }) => !finishedAt)).toEqual([]);
      return METRICS.map((metric) => report[metric]);
    }, 100_000);
  };

  // The tool keeps the sync waiting for its second page of issues.
  shop.faults.inject({
    when: /issues\?.*page=2/,
    times: Infinity,
    answer: { status: 429, headers: { 'Retry-After': '2' } },
  });
  const sync = await live.api.post(`/blueprints/${blueprint.id}/trigger`);
  let [acknowledged, isStreaming] = [0, true];
  const stream = (async () => {
    while (isStreaming) await deliver(acknowledged + 1).then(() => acknowledged++);
  })();
  await eventually(() => expect(shop.issuePages().includes(2) && acknowledged > 20).toBe(true));
  const before = acknowledged;
  const outcome = await leadline('live', 'backup', file);
  isStreaming = false;
  await stream;
  expect(outcome).toMatchObject({ code: 0, stderr: '' });
  expect(acknowledged).toBeGreaterThan(before);
  expect(await live.api.get(`/pipelines/${sync.id}`)).toMatchObject({ status: 'TASK_RUNNING' });
  shop.faults.clear();
  const numbers = await settled(live, acknowledged + 2);
  await live.stop();

  expect(await leadline('copy', 'restore', file)).toMatchObject({ code: 0, stderr: '' });
  const copy = await up('copy');
  const password = readFileSync(inFolder('copy/postgresql/password'), 'utf8');
  const sql = (text) => runSql(`postgres://leadline:${password}@127.0.0.1:${SQL_PORT}/postgres`, text);
  const keys = (await sql('select key from webhook.records order by version')).map(({ key }) => key);
  expect(keys.length).toBeGreaterThanOrEqual(before);
  expect(keys).toEqual(keys.map((_, index) => `release-${index + 1}`));
  // Only what came after the backup is sent again.
  for (let number = keys.length + 1; number <= acknowledged; number++) await deliver(number);
  expect(await settled(copy, acknowledged + 2)).toEqual(numbers);
  expect(await sql('select count(*)::int from lake.issues')).toEqual([{ count: ISSUES }]);
}, 500_000);

it.each(['backup', 'restore'])('refuses to %s an external database', async (command) => {
  const settings = { DATABASE_URL: `postgres://127.0.0.1:${PORT}/leadline` };

  expect(await start('external', [command, inFolder('none')], settings).exited).toEqual(
    refusal(2, 'DATABASE_URL is set'),
  );
  expect(existsSync(inFolder('external'))).toBe(false);
});
