import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { freePort, programsOnPath } from '@leadline/embedded';
import { eventually, temporaryFolder } from '@leadline/testing';
import { apiAt } from '../support/api.fixture';
import { ROOT } from '../support/processes.fixture';
import { documented, variablesIn } from './examples.fixture';

const [analyze] = programsOnPath('systemd-analyze');
if (!analyze) console.warn('There is no systemd-analyze, so the unit of the docs is not verified.');

let folder;
const file = (name) => join(folder.path, name);
beforeAll(async () => (folder = await temporaryFolder()));
afterAll(() => folder.remove());

(analyze ? describe : describe.skip)('the unit of the docs', () => {
  it('is one that systemd accepts', () => {
    writeFileSync(file('leadline.service'), documented('[Service]'));
    const { status, stderr } = spawnSync(analyze, ['verify', file('leadline.service')], { encoding: 'utf8' });

    // It also remarks on the machine's own units.
    expect([status, stderr]).toEqual([0, expect.not.stringContaining('leadline')]);
  });
});

it("serves from the unit's command and environment, and stops cleanly on a SIGTERM to its main process", async () => {
  const unit = variablesIn(documented('[Service]', { '/var/lib/leadline': file('home') }));
  const installed = `#!/bin/sh\nexec '${process.execPath}' '${ROOT}/dist/apps/cli/src/main.js' "$@"\n`;
  writeFileSync(file('leadline'), installed, { mode: 0o755 });
  const PORT = String(await freePort());
  const env = { PATH: [folder.path, process.env.PATH].join(delimiter), PORT, ...variablesIn(unit.Environment) };
  const [program, ...args] = unit.ExecStart.split(' ');
  const service = spawn(program, args, { env, cwd: '/', stdio: ['ignore', 'ignore', 'inherit'] });
  const exited = once(service, 'exit');

  await eventually(async () => {
    const api = apiAt(`http://127.0.0.1:${PORT}`, readFileSync(file('home/secrets/token'), 'utf8'));
    await Promise.all([api.get('/health'), api.get('/projects')]);
  }, 150_000).finally(() => service.kill('SIGTERM'));

  expect(await exited).toEqual([0, null]);
  expect(existsSync(file('home/postgresql/data/postmaster.pid'))).toBe(false);
}, 200_000);
