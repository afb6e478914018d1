import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { freePort, programsOnPath } from '@leadline/embedded';
import { eventually, temporaryFolder } from '@leadline/testing';

const NOBODY = 65534;
const [program] = programsOnPath('gitea');

export const hasGitea = program !== undefined;
export const GITEA_PASSWORD = 'password-of-the-tests';

/** It listens on loopback alone, and calls nobody. */
const configuration = (port) => `
[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = ${port}
ROOT_URL = http://localhost:${port}/
DISABLE_SSH = true
OFFLINE_MODE = true
[database]
DB_TYPE = sqlite3
SQLITE_JOURNAL_MODE = MEMORY
[security]
INSTALL_LOCK = true
[cron.update_checker]
ENABLED = false
`;

/** A real Gitea with an admin named `keeper`. To a browser its `localhost` is another site than Leadline's `127.0.0.1`. */
export async function startGitea() {
  const [folder, port] = await Promise.all([temporaryFolder(), freePort()]);
  const file = join(folder.path, 'app.ini');
  writeFileSync(file, configuration(port));
  // Gitea refuses to run as root.
  const account = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (account.uid) for (const path of [folder.path, file]) chownSync(path, NOBODY, NOBODY);
  const options = { ...account, cwd: folder.path, env: { PATH: process.env.PATH, HOME: folder.path } };
  const common = ['--work-path', folder.path, '--config', file];
  const run = (...args) => promisify(execFile)(program, [...common, ...args], options);
  await run('migrate');
  const admin = ['--admin', '--username=keeper', `--password=${GITEA_PASSWORD}`, '--email=keeper@example.com'];
  await run('admin', 'user', 'create', ...admin, '--must-change-password=false');
  const server = spawn(program, [...common, 'web'], { ...options, stdio: 'ignore' });
  const exited = once(server, 'exit');

  async function send(method, path, body?) {
    const headers = { Authorization: `Basic ${btoa(`keeper:${GITEA_PASSWORD}`)}`, 'Content-Type': 'application/json' };
    const response = await fetch(`http://127.0.0.1:${port}/api/v1${path}`, {
      method,
      headers,
      body: JSON.stringify(body),
    });
    const text = await response.text();
    if (!response.ok) throw new Error(`${method} ${path}: ${response.status} ${text}`);
    return text && JSON.parse(text);
  }
  async function stop() {
    server.kill('SIGKILL');
    await exited;
    await folder.remove();
  }
  await eventually(() => send('GET', '/version'), 90_000).catch(async (error) => {
    await stop();
    throw error;
  });
  return { url: `http://localhost:${port}`, send, stop };
}
