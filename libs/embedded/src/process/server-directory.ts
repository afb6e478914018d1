import { spawn } from 'node:child_process';
import { closeSync, existsSync, openSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { mkdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { hasCode } from '../errors';
import { tryLock, type FileLock } from './file-lock';
import type { Account } from './programs';

export interface Command {
  program: string;
  args: string[];
  account?: Account;
}

export interface Child {
  pid: number;
  /** Resolves to whether the program ended with success. */
  ended: Promise<boolean>;
  isRunning(): boolean;
  stop(): Promise<void>;
}

const STOP_GRACE_MS = 20_000;
const LOG_TAIL_LINES = 10;

/** How a child on Linux can name its server directory without the right to enter the folders above it. */
export const INHERITED_FOLDER = '/proc/self/fd/4';

/**
 * Execs the program, with a background shell that interrupts it when its stdin closes, which happens however the parent
 * ends. That shell keeps the process group alive, so the pid that it signals cannot have been reused.
 */
const PARENT_WATCHDOG = 'exec 5<&0; (read -r _ <&5; kill -INT $$) >/dev/null 2>&1 3>&- & exec "$@" </dev/null 5<&-';

/** A server's folder. Programs started here inherit its lock, so the lock is held exactly as long as any of them lives. */
export class ServerDirectory {
  private constructor(
    readonly folder: string,
    private readonly lock: FileLock,
  ) {}

  /** Runs `work` once whatever an earlier start left running in the folder has stopped. */
  static async use<T>(folder: string, work: (directory: ServerDirectory) => Promise<T>): Promise<T> {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    const lock = await stopLeftoverAndLock(folder);
    try {
      return await work(new ServerDirectory(folder, lock));
    } finally {
      await lock.close();
    }
  }

  /** Starts a program in a process group of its own, out of reach of Ctrl-C, and tied to the life of this process. */
  async spawn({ program, args, account }: Command): Promise<Child> {
    const logFile = logFileOf(this.folder);
    if (existsSync(logFile)) renameSync(logFile, `${logFile}.previous`);
    const log = openSync(logFile, 'a', 0o600);
    const folder = openSync(this.folder, 'r');
    try {
      const child = spawn('/bin/sh', ['-c', PARENT_WATCHDOG, 'leadline', program, ...args], {
        ...account,
        cwd: '/',
        detached: true,
        // Keeps Leadline's secrets and the user's PG* variables from the server.
        env: { PATH: process.env.PATH, LC_ALL: 'C' },
        stdio: ['pipe', log, log, this.lock.fd, folder],
      });
      const ended = new Promise<boolean>((resolve) => child.once('exit', (code) => resolve(code === 0)));
      const { pid } = child;
      if (pid === undefined) return await new Promise((_, reject) => child.once('error', reject));
      writeFileSync(lockFileOf(this.folder), String(pid));
      return {
        pid,
        ended,
        isRunning: () => child.exitCode === null && child.signalCode === null,
        async stop() {
          child.kill('SIGINT');
          const deadline = setTimeout(() => child.kill('SIGKILL'), STOP_GRACE_MS);
          await ended;
          clearTimeout(deadline);
        },
      };
    } finally {
      closeSync(log);
      closeSync(folder);
    }
  }

  /** What the latest program has printed. */
  log(): string {
    return readFileSync(logFileOf(this.folder), 'utf8');
  }

  failure(summary: string): Error {
    const tail = this.log().trimEnd().split('\n').slice(-LOG_TAIL_LINES).join('\n');
    return new Error(`${summary}. The end of ${logFileOf(this.folder)}:\n${tail}`);
  }
}

export function logFileOf(folder: string): string {
  return join(folder, 'server.log');
}

function lockFileOf(folder: string): string {
  return join(folder, 'server.lock');
}

/** The pid in the lock file is trusted only while the lock is held: otherwise it may have been reused. */
async function stopLeftoverAndLock(folder: string): Promise<FileLock> {
  const lockFile = lockFileOf(folder);
  for (const signal of ['SIGINT', 'SIGKILL'] as const) {
    const deadline = Date.now() + STOP_GRACE_MS;
    let lock = await tryLock(lockFile);
    if (!lock) signalIfAlive(Number(await readFile(lockFile, 'utf8')), signal);
    while (!lock && Date.now() < deadline) {
      await sleep(25);
      lock = await tryLock(lockFile);
    }
    if (lock) return lock;
  }
  throw new Error(`A process from an earlier start still holds ${lockFile} and does not stop.`);
}

function signalIfAlive(pid: number, signal: NodeJS.Signals): void {
  try {
    if (pid > 1) process.kill(pid, signal);
  } catch (error) {
    if (!hasCode(error, 'ESRCH')) throw error;
  }
}
