import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { homedir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { messageOf } from './errors';
import { tryLock, type FileLock } from './process/file-lock';
import { isRoot } from './process/programs';

/** The folder in which one Leadline keeps its data and secrets. */
export interface Home {
  readonly path: string;
  /** A random secret, generated when it is first asked for and the same ever after. */
  secret(name: string): string;
  release(): Promise<void>;
}

/** Node closes a file that it garbage-collects, which would unlock a home whose opener kept no reference to it. */
const heldLocks = new Set<FileLock>();

export function defaultHome(): string {
  return isRoot() ? '/var/lib/leadline' : join(homedir(), '.leadline');
}

/** Creates the home if need be, and holds it until it is released or this process ends. */
export async function openHome(path: string): Promise<Home> {
  const home = await openHomeIfFree(path);
  if (home) return home;
  throw new Error(`Another Leadline is using ${resolve(path)}. Stop it, or set LEADLINE_HOME to another folder.`);
}

export async function openHomeIfFree(givenPath: string): Promise<Home | undefined> {
  const path = resolve(givenPath);
  const lock = await createAndLock(path);
  if (!lock) return undefined;
  heldLocks.add(lock);
  return {
    path,
    secret: (name) => readOrCreateSecret(secretFile(path, name)),
    release() {
      heldLocks.delete(lock);
      return lock.close();
    },
  };
}

/** A secret that the home already has, if this user may see it. Neither locks nor creates anything. */
export function peekSecret(homePath: string, name: string): string | undefined {
  const file = secretFile(homePath, name);
  return existsSync(file) ? readOrCreateSecret(file) : undefined;
}

function secretFile(homePath: string, name: string): string {
  return join(homePath, 'secrets', encodeURIComponent(name));
}

async function createAndLock(path: string): Promise<FileLock | undefined> {
  try {
    await mkdir(path, { recursive: true, mode: 0o700 });
    return await tryLock(join(path, 'lock'));
  } catch (cause) {
    throw new Error(`Cannot use ${path} (${messageOf(cause)}). Set LEADLINE_HOME to a folder you can write to.`, {
      cause,
    });
  }
}

/** The secret kept in `file`. The first call writes `initial` there, by default 256 random bits in hex. */
export function readOrCreateSecret(file: string, initial = randomBytes(32).toString('hex')): string {
  if (!existsSync(file)) {
    mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
    writeFileSync(`${file}.partial`, initial, { mode: 0o600, flush: true });
    renameSync(`${file}.partial`, file);
  }
  const secret = readFileSync(file, 'utf8').trim();
  if (!secret) throw new Error(`${file} is empty. Restore it from a backup, or delete it to get a new secret.`);
  return secret;
}
