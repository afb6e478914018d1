import { open, readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { hasCode } from '../errors';

/** A file or a folder for an archive, by its path in the home. Read its content before asking for the next. */
export interface ArchiveEntry {
  path: string;
  /** Absent for a folder. `chunks` come to exactly `size` bytes. */
  content?: { size: number; chunks: AsyncIterable<Buffer> | Buffer[] };
}

const CHUNK_BYTES = 2 ** 20;

/**
 * All that is at or below `path`. A running PostgreSQL deletes, extends and truncates its files meanwhile, and its
 * recovery repeats those changes, so none of them is an error.
 */
export async function* entriesAt(
  home: string,
  path: string,
  isWanted: (path: string) => boolean = () => true,
): AsyncGenerator<ArchiveEntry> {
  if (!isWanted(path)) return;
  const stats = await stat(join(home, path)).catch(ignoreMissing);
  if (stats?.isDirectory()) {
    yield { path };
    const names = (await readdir(join(home, path)).catch(ignoreMissing)) ?? [];
    for (const name of names) yield* entriesAt(home, `${path}/${name}`, isWanted);
  } else if (stats?.isFile()) {
    yield* fileEntry(home, path, stats.size);
  }
}

async function* fileEntry(home: string, path: string, size: number): AsyncGenerator<ArchiveEntry> {
  const file = await open(join(home, path)).catch(ignoreMissing);
  if (!file) return;
  // What a truncation took away stays zero.
  const chunks = async function* (): AsyncGenerator<Buffer> {
    for (let position = 0; position < size; position += CHUNK_BYTES) {
      const chunk = Buffer.alloc(Math.min(CHUNK_BYTES, size - position));
      let [filled, bytesRead] = [0, 1];
      while (bytesRead > 0 && filled < chunk.length) {
        ({ bytesRead } = await file.read(chunk, filled, chunk.length - filled, position + filled));
        filled += bytesRead;
      }
      yield chunk;
    }
  };
  try {
    yield { path, content: { size, chunks: chunks() } };
  } finally {
    await file.close();
  }
}

function ignoreMissing(error: unknown): undefined {
  if (hasCode(error, 'ENOENT')) return undefined;
  throw error;
}
