import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdir, symlink } from 'node:fs/promises';
import path from 'node:path';
import { freePort } from '@leadline/embedded';
import { eventually } from '@leadline/testing';
import { ROOT } from '../support/processes.fixture';
import { imageOf, run } from './compose.fixture';

const START_MS = 150_000;

/** In place of an image: the service's pruned build, and a PATH with only the programs that its image has. */
export async function buildImage({ args }, folder) {
  const image = { ...imageOf(args), app: path.join(folder, 'app'), bin: path.join(folder, 'bin') };
  await mkdir(image.bin, { recursive: true });
  await run(process.execPath, [path.join(ROOT, 'libs/tooling/src/prune.js'), args.SERVICE, image.app]);
  for (const program of image.programs) {
    const { stdout } = await run('sh', ['-c', `command -v ${program}`]);
    await symlink(stdout.trim(), path.join(image.bin, program));
  }
  return image;
}

/** In place of an engine: starts each replica as a process, once all that its service depends on are healthy. */
export function stackOf({ services, images, replicas, servers, volumes }) {
  const containers = [];
  const starts = new Map();
  const takenPorts = new Set();

  // A port is free until its process has started, so it may be offered twice.
  async function ownPort() {
    const port = await freePort();
    return takenPorts.has(port) ? ownPort() : (takenPorts.add(port), String(port));
  }

  /** The container's variables, with its servers, volumes, address and ports moved to this machine. */
  async function environmentOf(name) {
    const { environment, volumes: mounts = [] } = services[name];
    const folders = new Map(mounts.map((mount) => mount.split(':').reverse()));
    const moved = async ([variable, value]) => {
      if (variable.endsWith('PORT')) return [variable, await ownPort()];
      if (folders.has(value)) return [variable, path.join(volumes, folders.get(value))];
      return [variable, value === '0.0.0.0' ? '127.0.0.1' : (servers[value] ?? value)];
    };
    const variables = Object.entries({ ...images[name].environment, ...environment, PATH: images[name].bin });
    return Object.fromEntries(await Promise.all(variables.map(moved)));
  }

  async function startReplica(name) {
    const { app, healthCheck } = images[name];
    const options = { cwd: app, env: await environmentOf(name) };
    const [program, ...args] = services[name].command;
    const child = spawn(program, args, { ...options, stdio: ['ignore', 'ignore', 'pipe'] });
    const exited = once(child, 'close').then(([code]) => code);
    const container = {
      name,
      environment: options.env,
      log: '',
      checkHealth: () => run(healthCheck[0], healthCheck.slice(1), options),
      stop: (signal = 'SIGTERM') => (child.kill(signal), exited),
    };
    child.stderr.on('data', (chunk) => (container.log += chunk));
    containers.push(container);
    // Asking costs less than the check, whose every try is a process.
    const readiness = `http://127.0.0.1:${options.env.LEADLINE_PROBE_PORT}/readyz`;
    await eventually(async () => {
      if (child.exitCode !== null) return;
      if (!(await fetch(readiness)).ok) throw new Error(`${name} is not ready: ${container.log}`);
      await container.checkHealth();
    }, START_MS);
    if (child.exitCode !== null) throw new Error(`${name} ended with ${await exited}: ${container.log}`);
  }

  async function startService(name) {
    await startAll(Object.keys(services[name].depends_on));
    await Promise.all(Array.from({ length: replicas[name] ?? 1 }, () => startReplica(name)));
  }

  async function startAll(names) {
    for (const name of names) if (name in images && !starts.has(name)) starts.set(name, startService(name));
    await Promise.all(names.map((name) => starts.get(name)));
  }

  return {
    containers,
    replicasOf: (name) => containers.filter((container) => container.name === name),
    up: () => startAll(Object.keys(images)),
    kill: () => Promise.all(containers.map(({ stop }) => stop('SIGKILL'))),
  };
}
