import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { PLUGINS } from '@leadline/cli';
import { freePort } from '@leadline/embedded';
import { eventually } from '@leadline/testing';
import { TOKEN, VIEWER_TOKEN } from './support/api.fixture';
import { JANUARY, releasedRepository } from './support/history.fixture';
import { probePlugin } from './support/probe.fixture';
import { ROOT, spawnApp } from './support/processes.fixture';
import { startSystem } from './support/system.fixture';
import { onTerminal } from './support/terminal.fixture';

const NAME = 'shop | <b>`x`</b> @all';
const WINDOW = ['--from', '2026-01-01', '--to', '2026-02-01'];
const probe = probePlugin();

let system, api, repository, environment;

const start = (args, settings = {}) => spawnApp('cli', { ...environment, ...settings }, args);
const leadline = (...args) => start(args).exited;
const route = (rest) => `/projects/${encodeURIComponent(NAME)}/${rest}`;

/** Runs a shell line in which `leadline` is the command. */
function shell(line) {
  const command = `leadline() { "${process.execPath}" "${ROOT}/dist/apps/cli/src/main.js" "$@"; }`;
  return promisify(execFile)('sh', ['-c', `${command}; ${line}`], { env: { PATH: process.env.PATH, ...environment } });
}

function createDrill(name, metrics) {
  const drill = { pluginName: 'probe', pluginOption: { label: name } };
  return api.post('/projects', { name, metrics: [drill, ...metrics], blueprint: { isManual: true } });
}

beforeAll(async () => {
  const plugins = [...PLUGINS.filter(({ name }) => ['gitextractor', 'refdiff', 'dora'].includes(name)), probe.service];
  [system, repository] = await Promise.all([startSystem({ plugins }), releasedRepository()]);
  api = system.api;
  environment = { LEADLINE_URL: `${api.url}/`, LEADLINE_TOKEN: TOKEN };
  await api.createProject(NAME, [
    await api.connect('gitextractor', { name: 'office' }, [{ name: 'shop', url: repository.path }]),
  ]);
  await createDrill('drill', []);
});

afterAll(() => Promise.all([system.stop(), repository.remove()]));

describe('a project, from its plan to its report', () => {
  it('shows the plan with names, also to the viewer', async () => {
    const stages = /Stage 1 +gitextractor +shop from office +url=.*Stage 2 +refdiff.*Stage 3 +dora/s;
    expect(await start(['plan', NAME], { LEADLINE_TOKEN: VIEWER_TOKEN }).exited).toEqual({
      code: 0,
      stdout: expect.stringMatching(stages),
      stderr: '',
    });
  });

  it('lists it, also for the viewer', async () => {
    const asViewer = (...args) => start(['projects', ...args], { LEADLINE_TOKEN: VIEWER_TOKEN }).exited;
    const [text, json] = await Promise.all([asViewer(), asViewer('--json')]);

    expect(text.stdout.split('\n').map((line) => line.trim().split(/ {2,}/))).toEqual(
      expect.arrayContaining([
        [NAME, 'gitextractor', 'by hand'],
        ['drill', '-', 'by hand'],
      ]),
    );
    expect(JSON.parse(json.stdout)).toEqual(await api.get('/projects'));
  });

  it('says what it lacks before its first sync', async () => {
    const { code, stdout } = await leadline('doctor', NAME);

    expect(stdout).toContain(`${NAME} is not ready`);
    expect(stdout).toMatch(/FAIL +lastSync .*\n +Fix: /);
    expect(code).toBe(3);
  });

  it('syncs it, with plain lines in a pipe, and is then ready', async () => {
    const { code, stdout, stderr } = await leadline('sync', NAME);
    const doctor = await leadline('doctor', NAME, '--json');

    expect([code, stdout]).toEqual([0, expect.stringMatching(/^Run \d+ completed\n$/)]);
    expect(stderr).toMatch(
      /^Run \d+ started.*\n\[1\/3\] gitextractor done in [\d.]+ s: shop from office\n(\[\d\/3\] \w+ done in [\d.]+ s\n){2}$/,
    );
    expect([doctor.code, JSON.parse(doctor.stdout)]).toMatchObject([0, await api.get(route('readiness'))]);
  });

  it('reports as text, and as the JSON of the route', async () => {
    const text = await leadline('report', NAME, ...WINDOW);
    const json = await leadline('report', NAME, ...WINDOW, '--tz', 'Asia/Tokyo', '--json');

    expect(text.stdout).toMatch(
      /Lead time +2 h +Elite performance +median of 3 changes.*2026-01-19 +v1\.2\.0 +1 change/s,
    );
    expect(JSON.parse(json.stdout)).toEqual(await api.get(route(`dora?${JANUARY}&tz=Asia/Tokyo`)));
  });

  it("reports as Markdown in which users' text stays text", async () => {
    const { stdout } = await leadline('report', NAME, ...WINDOW, '--tz', 'America/New_York', '--markdown');

    expect(stdout.split('\n')).toEqual(
      expect.arrayContaining([
        `## DORA metrics of \`\` ${NAME} \`\``,
        '2026-01-01 to 2026-01-31 (America/New\\_York)',
        expect.stringContaining('| Lead time | 2 h | Elite performance | median of 3 changes'),
        '- 2026-01-19 `v1.2.0`: 1 change',
      ]),
    );
  });
});

describe('sync', () => {
  it('returns at once with --no-wait, and passes its options on', async () => {
    probe.held.add('drill');
    const { code, stdout } = await leadline('sync', 'drill', '--no-wait', '--full', '--skip-collectors', '--json');
    probe.held.clear();

    expect(code).toBe(0);
    expect(await api.ended(JSON.parse(stdout).id)).toMatchObject({ fullSync: true, skipCollectors: true });
  });

  it.each([
    ['TASK_PARTIAL', 3, [{ pluginName: 'dora' }]],
    ['TASK_FAILED', 1, []],
  ])('ends a %s run with %d, its warnings and its cause', async (status, expected, metrics) => {
    probe.failing.add(status);
    await createDrill(status, metrics);

    const { code, stdout, stderr } = await leadline('sync', status, '--json');

    expect(stderr).toMatch(new RegExp(`probe failed.*\n  error: .*${status} broke\n  warning: ${status} is a drill`));
    expect([code, JSON.parse(stdout).status]).toEqual([expected, status]);
  });

  it('fails when its run is cancelled', async () => {
    probe.held.add('drill');
    const waiting = start(['sync', 'drill']);
    const [, id] = await eventually(() => [.../Run (\d+) started/.exec(waiting.output.stderr)], 50_000);
    await api.delete(`/pipelines/${id}`);
    probe.held.clear();

    expect(await waiting.exited).toMatchObject({ code: 1, stderr: expect.stringContaining('Cancelled on request') });
  });
});

it.each([
  ['an unknown project', 2, 'nobody', 'Run "leadline projects"', () => ({})],
  ['no server', 4, NAME, 'LEADLINE_URL', async () => ({ LEADLINE_URL: `http://127.0.0.1:${await freePort()}` })],
  ["the viewer's token", 5, NAME, 'Check LEADLINE_TOKEN', () => ({ LEADLINE_TOKEN: VIEWER_TOKEN })],
])('answers %s with %d', async (_, code, project, cause, settings) => {
  const answer = await start(['sync', project], await settings()).exited;
  expect(answer).toEqual({ code, stdout: '', stderr: expect.stringContaining(cause) });
});

it.each(['plan', 'sync', 'report', 'doctor'])('suggests the nearest name to %s', async (command) => {
  expect(await leadline(command, 'dirll')).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringMatching(/no project.*dirll.*\nDid you mean "drill"\?\n$/),
  });
});

it('suggests the nearest command', async () => {
  expect(await leadline('project')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('Did you mean projects'),
  });
});

describe('before it destroys something', () => {
  const NO_ANSWER = null;
  let file;
  const answering = (answer, args, settings = {}) => onTerminal(args, { ...environment, ...settings }, answer);
  const hasSpare = async () => (await api.send('GET', '/projects/spare')).status === 200;

  beforeAll(() => (file = path.join(system.environment.LEADLINE_HOME, 'leadline.yaml')));

  it.each([
    ['a no', 'n\n', [], {}, 1],
    ['Enter', '\n', [], {}, 1],
    ['Ctrl-D', '\x04', [], {}, 1],
    ['a yes', 'Y\n', [], {}, 0],
    ['--yes', NO_ANSWER, ['--yes'], {}, 0],
    ['CI', NO_ANSWER, [], { CI: 'true' }, 0],
  ])('export on a terminal keeps or overwrites a file after %s', async (_, answer, args, settings, expected) => {
    writeFileSync(file, 'mine');
    const { code, screen } = await answering(answer, ['export', '-o', file, ...args], settings);

    expect(screen.includes(`${file} exists. Overwrite it? [y/N]`)).toBe(answer !== NO_ANSWER);
    expect([code, readFileSync(file, 'utf8') === 'mine']).toEqual([expected, expected === 1]);
  });

  it('export asks nothing in a script, nor where nothing would be lost', async () => {
    writeFileSync(file, 'mine');
    expect(await leadline('export', '-o', file)).toEqual({ code: 0, stdout: '', stderr: '' });
    expect(readFileSync(file, 'utf8')).toContain('name: drill');
    expect(await answering(NO_ANSWER, ['export', '-o', file])).toEqual({ code: 0, screen: '' });
  });

  it.each([
    ['a no', true, (args) => answering('no\n', args)],
    ['a yes', false, (args) => answering('yes\n', args)],
    ['--yes', false, (args) => answering(NO_ANSWER, [...args, '-y'])],
    ['a script', false, (args) => leadline(...args)],
  ])('apply --prune, after %s, keeps what the file lacks: %s', async (_, isKept, run) => {
    await api.send('DELETE', '/projects/spare');
    writeFileSync(file, (await leadline('export')).stdout);
    await api.post('/projects', { name: 'spare' });

    const { code } = await run(['apply', '-f', file, '--prune']);

    expect([code, await hasSpare()]).toEqual([isKept ? 1 : 0, isKept]);
  });

  it('apply --prune lists what it would delete, and after a no makes no other change either', async () => {
    await api.post('/projects', { name: 'spare' });
    writeFileSync(file, 'projects: [{ name: fresh }]');

    const { screen } = await answering('n\n', ['apply', '-f', file, '--prune']);

    expect(screen).toMatch(
      / {2}project "spare".* {2}gitextractor connection "office".*Delete \d+ items.*Nothing was changed/s,
    );
    expect((await api.send('GET', '/projects/fresh')).status).toBe(404);
  });
});

it('finishes its work when the reader has gone', async () => {
  const { stderr } = await shell('{ leadline sync drill 2>&1; echo "exit $?" >&2; } | true');
  expect(stderr).toBe('exit 0\n');
});

it('prints its version, having loaded no service', async () => {
  const { stdout, stderr } = await start(['--version'], { NODE_DEBUG: 'module' }).exited;

  expect(stdout).toMatch(/^\d+\.\d+\.\d+\n$/);
  const loaded = new Set(stderr.match(/(?<=node_modules\/)(commander|@nestjs|@mikro-orm|nats|pg|tar)(?=\/)/g));
  expect([...loaded]).toEqual(['commander']);
});
