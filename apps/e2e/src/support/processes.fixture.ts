import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { PLUGINS } from '@leadline/cli';
import { freePort } from '@leadline/embedded';
import { eventually } from '@leadline/testing';
import { apiAt } from './api.fixture';
import { startInfrastructure } from './system.fixture';

export const ROOT = path.resolve(__dirname, '../../../..');
export const SERVICES = [
  'gateway',
  'project',
  'planner',
  'runner',
  'access',
  'notifier',
  ...PLUGINS.map(({ name }) => name),
];

/** An app's own entry point, from the build. */
export function spawnApp(app, environment, args = []) {
  const env = { PATH: process.env.PATH, ...environment };
  const child = spawn(process.execPath, [path.join(ROOT, 'dist/apps', app, 'src/main.js'), ...args], { env });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) child[stream].on('data', (chunk) => (output[stream] += chunk));
  const exited = once(child, 'close').then(([code]) => ({ code, ...output }));
  return {
    output,
    exited,
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return exited;
    },
  };
}

/** Every service in a process of its own. */
export async function startProcesses() {
  const infrastructure = await startInfrastructure({ PORT: String(await freePort()), LEADLINE_LOG_LEVEL: 'info' });
  const processes = SERVICES.map((service) => spawnApp(service, infrastructure.environment));
  const api = apiAt(`http://127.0.0.1:${infrastructure.environment.PORT}`);
  const stop = async () => {
    await Promise.all(processes.map((child) => child.stop()));
    await infrastructure.stop();
  };
  await eventually(async () => {
    if ((await api.get('/plugins')).length < PLUGINS.length) throw new Error('A plugin has not announced itself');
    if ((await api.get('/health')).warnings) throw new Error('A plugin is not ready');
  }, 90_000).catch(async (error) => {
    await stop();
    throw new Error(processes.map(({ output }) => output.stderr).join(''), { cause: error });
  });
  return { ...infrastructure, api, stop };
}
