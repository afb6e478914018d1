import { existsSync } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { messageOf } from '../errors';
import { openHome, openHomeIfFree } from '../home';
import { isRoot, NOBODY, run } from '../process/programs';
import { ServerDirectory } from '../process/server-directory';
import { DATABASE, membersIn, pack, unpack, verify } from './archive';
import { entriesAt, type ArchiveEntry } from './files';
import { runningDatabaseEntries } from './running-database';

/** Writes the database and the secrets of a home, in use or not, to a new file, whole or not at all. */
export async function backUpHome(homePath: string, file: string, signal?: AbortSignal): Promise<void> {
  const database = join(homePath, DATABASE);
  if (!existsSync(database)) {
    throw new Error(`There is no database in ${homePath} that this user can see. Check LEADLINE_HOME.`);
  }
  if (existsSync(file)) throw new Error(`${file} already exists. A backup never replaces a file.`);
  const stoppedHome = await openHomeIfFree(homePath);
  const partial = `${file}.partial-${process.pid}`;
  try {
    const write = (): Promise<void> => pack(entriesOfHome(homePath, !stoppedHome), partial, signal);
    // The PostgreSQL of a Leadline that was killed may still be writing.
    await (stoppedHome ? ServerDirectory.use(dirname(database), write) : write());
    await verify(partial);
    await rename(partial, file);
  } catch (cause) {
    if (existsSync(partial)) await rm(partial);
    throw new Error(`No backup was written to ${file}: ${messageOf(cause)}`, { cause });
  } finally {
    await stoppedHome?.release();
  }
}

async function* entriesOfHome(home: string, isRunning: boolean): AsyncGenerator<ArchiveEntry> {
  for (const member of membersIn(home)) {
    yield* isRunning && member === DATABASE ? runningDatabaseEntries(home) : entriesAt(home, member);
  }
}

/** Secrets may open an external database, and NATS would replay another database's events to the restored one. */
const DATA_PATHS = [DATABASE, 'secrets', 'nats'];

/** Fills a home that holds no data from a backup, whichever user made it. */
export async function restoreHome(homePath: string, file: string): Promise<void> {
  await verify(file);
  const home = await openHome(homePath);
  try {
    requireUnused(home.path);
    await fill(home.path, file);
  } finally {
    await home.release();
  }
}

function requireUnused(home: string): void {
  const found = DATA_PATHS.filter((sign) => existsSync(join(home, sign)));
  if (found.length === 0) return;
  throw new Error(
    `${home} already holds data (${found.join(', ')}). Move it aside, or set LEADLINE_HOME to a new folder.`,
  );
}

/** Works in a staging folder, so that an interrupted restore leaves no partial database. */
async function fill(home: string, file: string): Promise<void> {
  const staging = join(home, 'restoring');
  await rm(staging, { recursive: true, force: true });
  await mkdir(staging, { mode: 0o700 });
  try {
    await unpack(file, staging);
    await run('chmod', ['-R', 'u=rwX,go=', '.'], staging);
    if (isRoot()) await run('chown', ['-R', `${NOBODY.uid}:${NOBODY.gid}`, DATABASE], staging);
    await mkdir(dirname(join(home, DATABASE)), { recursive: true, mode: 0o700 });
    for (const member of membersIn(staging)) await rename(join(staging, member), join(home, member));
  } finally {
    await rm(staging, { recursive: true, force: true });
  }
}
