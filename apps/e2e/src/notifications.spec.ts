import { once } from 'node:events';
import { createServer } from 'node:http';
import { json } from 'node:stream/consumers';
import { Settings } from '@leadline/contracts';
import { freePort } from '@leadline/embedded';
import { serveProbes } from '@leadline/messaging';
import { notifier } from '@leadline/notifier';
import { aCompany, serveJenkins } from '@leadline/simulator';
import { eventually } from '@leadline/testing';
import { VIEWER_TOKEN } from './support/api.fixture';
import { spawnApp } from './support/processes.fixture';
import { startSystem } from './support/system.fixture';
import { axeFindings, describeInBrowser, launchBrowser } from './web/browser.fixture';

const WRONG_PASSWORD = 'not-the-password';
const HOOK = '/services/secret-of-the-hook';
const REFUSED = expect.stringContaining('The credentials were refused');

jest.setTimeout(120_000);

let system, replica, tool, receiver, stderr, connection, probePort, failed;
/** The receiver's requests, and its next answers. After those, it answers 200. */
const [received, answers] = [[], []];

const logged = () => stderr.mock.calls.map(([line]) => String(line)).filter((line) => line.startsWith('{'));
const expectLogged = (fields) =>
  eventually(() => expect(logged().map((line) => JSON.parse(line))).toContainEqual(expect.objectContaining(fields)));

async function syncWith(password, name = 'shop') {
  await system.api.patch(`/plugins/jenkins/connections/${connection.connectionId}`, { password });
  return system.api.sync(name);
}

/** The requests since the last call, once there are `count` and nothing is left to send. */
async function takeRequests(count) {
  await eventually(async () => {
    expect(received.length).toBeGreaterThanOrEqual(count);
    expect(await system.sql('select from notifier.deliveries')).toEqual([]);
  });
  return received.splice(0);
}

const report = (...flags) =>
  spawnApp('cli', { LEADLINE_URL: system.api.url, LEADLINE_TOKEN: VIEWER_TOKEN }, ['report', 'shop', ...flags]).exited;

async function scrape() {
  const text = await (await fetch(`http://127.0.0.1:${probePort}/metrics`)).text();
  const samples = [...text.matchAll(/^leadline_project_(.+) (\S+)$/gm)];
  return Object.fromEntries(samples.map(([, series, value]) => [series, Number(value)]));
}

beforeAll(async () => {
  stderr = jest.spyOn(process.stderr, 'write').mockImplementation(() => true);
  receiver = createServer(async (request, response) => {
    const { url, headers } = request;
    received.push({ url, headers, body: await json(request), at: Date.now() });
    response.writeHead(...(answers.shift() ?? [200])).end(`No service at ${url}`);
  });
  await once(receiver.listen(0, '127.0.0.1'), 'listening');
  const environment = {
    LEADLINE_LOG_LEVEL: 'warn',
    LEADLINE_NOTIFY_URL: `http://bot:hook-password@127.0.0.1:${receiver.address().port}${HOOK}`,
    LEADLINE_NOTIFY_FORMAT: 'json',
    LEADLINE_NOTIFY_DIGEST: '0 0 29 2 *',
  };
  const company = aCompany();
  company.jenkins = [{ fullName: 'deploy', kind: 'freestyle', builds: [] }];
  [system, tool] = await Promise.all([startSystem({ environment }), serveJenkins(company)]);
  replica = await notifier.start(system.settings);
  const access = { name: 'Builds', endpoint: tool.url, username: tool.username, password: tool.password };
  connection = await system.api.connect('jenkins', access, [{ fullName: 'deploy' }]);
  await system.api.createProject('shop', [connection]);
  probePort = await freePort();
  await serveProbes(new Settings({ LEADLINE_PROBE_PORT: String(probePort) }), () => Promise.resolve());
  failed = await syncWith(WRONG_PASSWORD);
});
afterAll(async () => {
  await Promise.all([replica.stop(), system.stop(), tool.stop()]);
  receiver.close();
  stderr.mockRestore();
});

describe('a sync that fails on a wrong password', () => {
  it('is in the log with its project, connection and cause', async () => {
    await expectLogged({ level: 'warn', project: 'shop', plugin: 'jenkins', connection: 'Builds', problem: REFUSED });
  });

  it('is in the report, and leaves its output fit for scripts', async () => {
    const { code, stdout, stderr: warning } = await report('--json');

    expect([code, warning]).toEqual([0, REFUSED]);
    expect(JSON.parse(stdout).syncFailure).toMatchObject({ pipelineId: failed.id, message: REFUSED });
  });

  it('is sent once, by one of two replicas', async () => {
    const requests = await takeRequests(1);

    const connections = [{ pluginName: 'jenkins', name: 'Builds', message: REFUSED }];
    expect(requests).toMatchObject([
      {
        url: HOOK,
        headers: { authorization: `Basic ${btoa('bot:hook-password')}` },
        body: { type: 'sync.failed', project: 'shop', pipelineId: failed.id, connections },
      },
    ]);
  });
});

describeInBrowser('a connection whose sync failed', () => {
  it('says why, in the list and on its page', async () => {
    const browser = await launchBrowser();
    try {
      const { page, complaints } = await browser.open(system.api.url, { path: '/connections' });
      const row = page.getByRole('link', { name: /Builds.*Sync failed.*credentials were refused/ });
      await row.waitFor();
      expect(await axeFindings(page)).toEqual([]);
      await row.click();
      expect(await page.getByRole('alert').innerText()).toEqual(REFUSED);
      expect(await axeFindings(page)).toEqual([]);
      await page.getByRole('link', { name: `Run ${failed.id} of shop` }).click();
      await page.waitForURL(`**/runs/${failed.id}`);
      expect(complaints).toEqual([]);
    } finally {
      await browser.close();
    }
  });
});

it('sends nothing for a second failure, and forgets it after a success', async () => {
  await syncWith(WRONG_PASSWORD);
  const { id } = await syncWith(tool.password);

  expect(await takeRequests(1)).toMatchObject([{ body: { type: 'sync.recovered', pipelineId: id } }]);
  expect(await system.api.get('/failing-connections')).toEqual([]);
  expect(await report()).toMatchObject({ code: 0, stderr: '' });
});

it('sends one digest with the numbers that the gauges have too', async () => {
  const { id } = await system.api.post('/plugins/webhook/connections', { name: 'pushed' });
  await system.api.createProject('site', [{ pluginName: 'webhook', connectionId: id }]);
  const finishedDate = new Date(Date.now() - 3_600_000).toISOString();
  const deployment = { id: 'd1', startedDate: finishedDate, finishedDate, repoUrl: 'https://git.invalid/site.git' };
  await system.api.post(`/plugins/webhook/connections/${id}/deployments`, { ...deployment, commitSha: 'a'.repeat(40) });
  const { finishedAt } = await system.api.sync('site');

  await eventually(async () =>
    expect(await system.sql(`update notifier.digest_schedules set due_at = '2020-02-29Z' returning 1`)).toHaveLength(1),
  );

  const projects = [
    { name: 'shop', metrics: { leadTime: { value: null } }, syncFailed: false },
    { name: 'site', metrics: { deploymentFrequency: { value: 1 } } },
  ];
  expect(await takeRequests(1)).toMatchObject([{ body: { type: 'digest', part: 1, parts: 1, projects } }]);
  const gauges = await scrape();
  expect(gauges['deployments_per_week{project="site"}']).toBeCloseTo(7 / 90);
  expect(gauges['last_successful_sync_timestamp_seconds{project="site"}']).toBe(Date.parse(finishedAt) / 1000);
  expect(gauges['sync_failing{project="shop"}']).toBe(0);
  expect(Object.keys(gauges)).not.toContain('lead_time_seconds{project="shop"}');
});

it('waits as long as the receiver asks, also over a restart, and keeps the order', async () => {
  answers.push([429, { 'Retry-After': '6' }]);
  await syncWith(WRONG_PASSWORD);
  await expectLogged({ type: 'sync.failed', problem: 'LEADLINE_NOTIFY_URL answered 429' });
  await syncWith(tool.password);
  await replica.stop();
  await system.restart();
  replica = await notifier.start(system.settings);

  const [first, second, ...later] = await takeRequests(3);

  expect(second.body).toEqual(first.body);
  expect(second.at - first.at).toBeGreaterThanOrEqual(6000);
  expect(later).toMatchObject([{ body: { type: 'sync.recovered' } }]);
});

it('follows no redirect, gives up, and has logged no secret', async () => {
  answers.push([307, { Location: '/elsewhere' }]);
  await syncWith(WRONG_PASSWORD);

  expect(await takeRequests(1)).toMatchObject([{ url: HOOK }]);
  await expectLogged({ level: 'error', msg: 'Gave up on a notification', problem: expect.stringContaining('307') });
  for (const secret of [HOOK, 'hook-password', WRONG_PASSWORD]) expect(logged().join()).not.toContain(secret);
});
