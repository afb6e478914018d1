import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { chunksOf } from '@leadline/contracts';
import { eventually, runSql, temporaryFolder } from '@leadline/testing';
import { apiAt } from './support/api.fixture';
import { releasedRepository } from './support/history.fixture';
import { spawnApp } from './support/processes.fixture';

let home, repository;

const leadline = (...args) => spawnApp('cli', { LEADLINE_HOME: home.path, PORT: '0' }, args);

async function up(settings = {}, args = ['up']) {
  const server = spawnApp('cli', { LEADLINE_HOME: home.path, PORT: '0', ...settings }, args);
  await eventually(() => expect(server.output.stdout).toContain('Home'), 50_000);
  const printed = /Open +(http:\/\/[\d.:]+)\/#token=(\S+).*SQL +([^\s,]+).*Home +(\S+)/s.exec(server.output.stdout);
  const [, url, link, sql, folder] = printed;
  const [token, password] = ['token', 'sql-password'].map((name) => readFileSync(`${folder}/secrets/${name}`, 'utf8'));
  const sqlUrl = Object.assign(new URL(sql), { password }).href;
  return { ...server, api: apiAt(url, token), token, link, password, sqlUrl };
}

beforeAll(async () => {
  [home, repository] = await Promise.all([temporaryFolder(), releasedRepository()]);
});

afterAll(() => Promise.all([home.remove(), repository.remove()]));

it('analyzes a folder: progress, then the plan and the report', async () => {
  const { code, stdout, stderr } = await leadline(
    'analyze',
    repository.path,
    '--from',
    '2026-01-01',
    '--to',
    '2026-02-01',
  ).exited;

  expect(stderr).toContain('[3/3] dora done');
  expect(stdout).toMatch(/Stage 1 +gitextractor.*Stage 2 +refdiff.*Stage 3 +dora/s);
  expect(stdout).toMatch(/Lead time +2 h +Elite performance +median of 3 changes/);
  expect(stdout).toMatch(/Change failure rate +0% \[1] +0 of 3 .*\[1] +The project has no source of incidents/s);
  expect(code).toBe(0);
});

it('gives a repository without reverts a failure rate of 0% with no band, and says why', async () => {
  const { stdout } = await leadline('analyze', repository.path, '--from', '2026-01-01', '--to', '2026-02-01', '--json')
    .exited;

  const { changeFailureRate, caveats } = JSON.parse(stdout);
  expect(changeFailureRate).toMatchObject({ failedDeployments: 0, rate: 0, band: null });
  expect(caveats).toContainEqual(expect.objectContaining({ metric: 'changeFailureRate', code: 'noIncidentSource' }));
});

it('analyzes the year up to the last release when no window is given, but not for --json', async () => {
  const [text, json] = await Promise.all([
    leadline('analyze', repository.path, '--tags', String.raw`^v1\.[01]\.`).exited,
    leadline('analyze', repository.path, '--json').exited,
  ]);

  expect(text.stdout).toContain('The last release was v1.1.0, on 2026-01-12');
  expect(text.stdout).toMatch(/2025-01-13 to 2026-01-12 \(UTC\).*median of 2 changes/s);
  const { window, deploymentFrequency } = JSON.parse(json.stdout);
  expect(Date.now() - Date.parse(window.to)).toBeLessThan(600_000);
  expect(deploymentFrequency.deployments).toBe(0);
});

it.each([
  [['/no/such/folder'], '"/no/such/folder" is neither a folder nor a git URL'],
  [['.', '--from', 'yesterday'], 'from: must be an ISO 8601 date'],
  [['.', '--tags', '('], 'tags: is not an RE2 pattern'],
])('refuses to analyze %j', async (args, cause) => {
  expect(await leadline('analyze', ...args).exited).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(cause),
  });
});

describe('without git', () => {
  const PATH = '/no/such/folder';

  it.each([['demo'], ['analyze', '.']])('%s stops before it starts anything', async (...args) => {
    expect(await spawnApp('cli', { PATH }, args).exited).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining('git is not installed, or not on the PATH'),
    });
  });

  it('up warns before anything else', async () => {
    const { stderr } = await spawnApp('cli', { PATH, LEADLINE_SQL_PORT: 'wrong' }, ['up']).exited;
    expect(stderr).toMatch(/^warning: git is not installed.*\nleadline: LEADLINE_SQL_PORT/);
  });
});

it('starts an empty demo, whose printed addresses and credentials work', async () => {
  const demo = await up({}, ['demo', '--empty']);
  try {
    const [, tools, teams] = /Simulated tools\n(.*?)\n\nTeams\n(.*?)\n\n/s.exec(demo.output.stdout);
    const tested = {};
    for (const block of tools.split(/\n(?= {2}\S)/)) {
      const [plugin, ...words] = block.trim().split(/\s+/);
      const fields = Object.fromEntries(chunksOf(words, 2));
      tested[plugin] = (await demo.api.post(`/plugins/${plugin}/test`, fields)).success;
    }

    expect(tested).toEqual({ gitlab: true, jenkins: true, jira: true, github: true });
    expect(teams).toMatch(/checkout +gitlab +shop\/checkout\n +jenkins +\S.*\n +jira +\S/);
    expect((await demo.api.get('/projects')).count).toBe(0);
  } finally {
    await demo.stop();
  }
}, 120_000);

it('prints no lasting secret outside a terminal, and a link that works once', async () => {
  const { api, link, token, password, stop } = await up();
  const signIn = async () => (await api.send('POST', '/session', { token: link })).status;

  const statuses = [await signIn(), await signIn()];
  const { stdout, stderr } = await stop();

  expect(statuses).toEqual([200, 401]);
  for (const secret of [token, password]) expect(stdout + stderr).not.toContain(secret);
  expect(stdout).toContain(`Token  in ${home.path}/secrets/token`);
}, 120_000);

it('comes up, refuses a twin, leaves nothing running on Ctrl-C, and keeps its data, token and SQL URL', async () => {
  const first = await up();
  await first.api.post('/projects', { name: 'kept' });
  const twin = await leadline('up').exited;
  const servers = () => execFileSync('find', [home.path, '-name', 'postmaster.pid'], { encoding: 'utf8' });
  expect(servers()).not.toBe('');

  expect(await first.stop('SIGINT')).toMatchObject({ code: 0, stderr: '' });

  expect(twin).toMatchObject({ code: 1, stderr: expect.stringContaining(home.path) });
  expect(servers()).toBe('');
  expect(execFileSync('ps', ['-eo', 'args'], { encoding: 'utf8' })).not.toContain(home.path);
  const second = await up({ LEADLINE_SQL_PORT: new URL(first.sqlUrl).port });
  const [{ count }, rows] = await Promise.all([
    second.api.get('/projects'),
    runSql(first.sqlUrl, 'select project from reports.projects'),
  ]).finally(() => second.stop());
  expect([count, rows, second.token, second.sqlUrl]).toEqual([1, [{ project: 'kept' }], first.token, first.sqlUrl]);
}, 120_000);
