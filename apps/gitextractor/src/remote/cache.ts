import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { mkdir, readdir, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { Failure, Settings } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { Background } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';

const CLONE_FOLDER = /^[\da-f]{64}$/;
/** A repository reaches the lake only after its first clone, which may take hours. */
const GRACE_MS = 24 * 3600 * 1000;

export function remove(path: string): Promise<void> {
  return rm(path, { recursive: true, force: true, maxRetries: 3 });
}

async function privateFolder(path: string): Promise<string> {
  await mkdir(path, { recursive: true, mode: 0o700 });
  // Anyone can make a folder in the temporary one, and git obeys the configuration that it finds in a clone.
  if ((await stat(path)).uid === process.getuid?.()) return path;
  throw new Failure('forbidden', `${path} belongs to another user: remove it, or set LEADLINE_HOME`);
}

/** The folder of all clones. */
export async function cacheIn(home: string | undefined): Promise<string> {
  return home ? resolve(home, 'git') : await privateFolder(join(tmpdir(), `leadline-git-${process.getuid?.()}`));
}

export function folderOf(cache: string, repoId: string): string {
  return join(cache, createHash('sha256').update(repoId).digest('hex'));
}

/** Removes the idle clones of all repositories but these. */
export async function sweep(cache: string, repoIds: string[]): Promise<void> {
  if (!existsSync(cache)) return;
  const kept = new Set(repoIds.map((repoId) => folderOf(cache, repoId)));
  for (const name of await readdir(cache)) {
    const folder = join(cache, name);
    if (!CLONE_FOLDER.test(name) || kept.has(folder)) continue;
    if (Date.now() - (await stat(folder)).mtimeMs > GRACE_MS) await remove(folder);
  }
}

const HOUR_MS = 3600 * 1000;

/** Any source may delete a scope, and any replica may hold its clone. So each replica cleans its own disk. */
@Injectable()
export class Sweeper {
  constructor(settings: Settings, lake: Lake, background: Background) {
    background.repeat('remove the clones of deleted scopes', HOUR_MS, async () => {
      await sweep(await cacheIn(settings.get('LEADLINE_HOME')), await lake.history.repoIds());
    });
  }
}
