import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Child, Command, ServerDirectory } from './server-directory';

export interface EmbeddedServer {
  readonly url: string;
  readonly pid: number;
  /** Resolves when the server has ended, whether or not it was asked to. */
  readonly exited: Promise<void>;
  stop(): Promise<void>;
}

interface ServerSpec {
  name: string;
  port: number | undefined;
  /** What the server logs once it takes connections. */
  readyLine: string;
  command(port: number): Command;
  url(port: number): string;
}

export const LOOPBACK = '127.0.0.1';
export const USER = 'leadline';

/** Long enough for recovery after a crash. */
const START_TIMEOUT_MS = 300_000;
const PORT_ATTEMPTS = 5;

export function loopbackUrl(scheme: string, password: string, port: number): string {
  return `${scheme}://${USER}:${encodeURIComponent(password)}@${LOOPBACK}:${port}`;
}

export async function startServer(directory: ServerDirectory, spec: ServerSpec): Promise<EmbeddedServer> {
  for (let attempt = 1; ; attempt++) {
    const port = spec.port ?? (await freePort());
    const child = await directory.spawn(spec.command(port));
    if (await becomesReady(child, () => directory.log().includes(spec.readyLine))) {
      return { url: spec.url(port), pid: child.pid, exited: child.ended.then(() => {}), stop: () => child.stop() };
    }
    await child.stop();
    // Another process can take a free port before the server binds it.
    const lostPort = spec.port === undefined && /address already in use/i.test(directory.log());
    if (!lostPort || attempt === PORT_ATTEMPTS) throw directory.failure(`${spec.name} did not start`);
  }
}

async function becomesReady(child: Child, isReady: () => boolean): Promise<boolean> {
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (child.isRunning() && Date.now() < deadline) {
    if (isReady()) return true;
    await sleep(10);
  }
  return false;
}

export async function freePort(): Promise<number> {
  const probe = createServer().listen(0, LOOPBACK);
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return port;
}
