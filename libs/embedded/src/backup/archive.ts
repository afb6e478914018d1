import { once } from 'node:events';
import { createReadStream, createWriteStream, existsSync } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { hasCode, messageOf } from '../errors';
import type { ArchiveEntry } from './files';

export const DATABASE = 'postgresql/data';
export const PASSWORD = 'postgresql/password';
const BLOCK_BYTES = 512;

/** What a backup holds, by its path in the home. The database is last, so that it is the last to be put back. */
const MEMBERS = ['secrets', PASSWORD, DATABASE];
const REQUIRED_FILES = [PASSWORD, `${DATABASE}/PG_VERSION`, `${DATABASE}/global/pg_control`];

/** A home has no secrets where the environment gives them all. */
export function membersIn(folder: string): string[] {
  return MEMBERS.filter((member) => existsSync(join(folder, member)));
}

// Here and below `tar` is loaded late, so that a start does not wait for it.
async function* tarOf(entries: AsyncIterable<ArchiveEntry>): AsyncGenerator<Buffer> {
  const { Header, Pax } = await import('tar');
  // By hand, because the library's own packer refuses a file that changes while it is read.
  for await (const { path, content } of entries) {
    const block = Buffer.alloc(BLOCK_BYTES);
    const size = content?.size ?? 0;
    const kind = content ? ({ type: 'File', mode: 0o600 } as const) : ({ type: 'Directory', mode: 0o700 } as const);
    const needsLongHeader = new Header({ path, size, mtime: new Date(), ...kind }).encode(block);
    if (needsLongHeader) yield new Pax({ path, size }).encode();
    yield block;
    yield* content?.chunks ?? [];
    if (size % BLOCK_BYTES > 0) yield Buffer.alloc(BLOCK_BYTES - (size % BLOCK_BYTES));
  }
  yield Buffer.alloc(2 * BLOCK_BYTES);
}

export async function pack(entries: AsyncIterable<ArchiveEntry>, file: string, signal?: AbortSignal): Promise<void> {
  // Opened first, so that a failure leaves no file that appears after the clean-up.
  const output = createWriteStream(file, { flags: 'wx', mode: 0o600, flush: true });
  await once(output, 'open');
  await pipeline(tarOf(entries), createGzip(), output, { signal });
}

/** Reads all of a file, and throws unless it is a whole backup and nothing else. */
export async function verify(file: string): Promise<void> {
  const entries = await entriesOf(file);
  const unexpected = entries.find((entry) => !isBackupEntry(entry));
  if (unexpected) throw new Error(`${file} is not a Leadline backup: it holds ${unexpected.path}.`);
  const missing = REQUIRED_FILES.find((required) => !entries.some(({ path }) => path === required));
  if (missing) throw new Error(`${file} is not a Leadline backup: it lacks ${missing}.`);
}

export async function unpack(file: string, folder: string): Promise<void> {
  const { extract } = await import('tar');
  // Synchronous, so that nothing is still being written when a failure is cleaned up. Empty pages compress without limit.
  extract({ file, cwd: folder, sync: true, strict: true, preserveOwner: false, maxDecompressionRatio: Infinity });
}

interface Entry {
  path: string;
  type: string;
}

function isBackupEntry({ path, type }: Entry): boolean {
  const isInMember = MEMBERS.some((member) => `${path}/`.startsWith(`${member}/`)) && !path.split('/').includes('..');
  return isInMember && (type === 'File' || type === 'Directory');
}

async function entriesOf(file: string): Promise<Entry[]> {
  const { list } = await import('tar');
  const entries: Entry[] = [];
  const reader = list({ strict: true, onReadEntry: ({ path, type }) => entries.push({ path, type }) });
  try {
    await pipeline(createReadStream(file), createGunzip(), reader);
    return entries;
  } catch (cause) {
    throw new Error(`${file} ${describeReadError(cause, entries)} (${messageOf(cause)}).`, { cause });
  }
}

function describeReadError(error: unknown, entriesRead: Entry[]): string {
  if (['ENOENT', 'EACCES', 'EISDIR'].some((code) => hasCode(error, code))) return 'cannot be read';
  if (hasCode(error, 'Z_BUF_ERROR')) return 'is cut short';
  return entriesRead.some(isBackupEntry) ? 'is damaged' : 'is not a Leadline backup';
}
