import type { Commit } from '@leadline/lake';

/**
 * NUL ends each field, since neither a message nor a path can hold one. A commit is an empty field, its header with its
 * message, and then its paths, the first of them after a line break.
 */
export const LOG_FORMAT = [
  ...['-z', '--format=%x00%H%n%P%n%an%n%ae%n%at%n%ct%n%B', '--name-only', '--diff-merges=first-parent'],
  // Without these, git would read file contents, which the clone does not hold.
  ...['--no-renames', '--no-mailmap', '--ignore-submodules=none'],
];
const HEADER_LINES = 6;

const MAX_MESSAGE_LENGTH = 1_000_000;
const BATCH_LENGTH = 300_000;

// At the start of a line only, where git writes them: a quoted or indented one speaks of another commit.
const REVERTED = /^This reverts commit ([\da-f]{7,64})\b/gm;
const PICKED = /^\(cherry picked from commit ([\da-f]{7,64})\)/gm;

/** The commits that git's own lines in a message name, in their order. */
export function namedCommits(message: string): Pick<Commit, 'revertedShas' | 'pickedShas'> {
  if (!message.includes('commit ')) return { revertedShas: [], pickedShas: [] };
  const named = (line: RegExp): string[] => [...new Set([...message.matchAll(line)].flatMap(([, sha]) => sha ?? []))];
  return { revertedShas: named(REVERTED), pickedShas: named(PICKED) };
}

function parseCommit(record: string): Commit {
  const header = record.split('\n', HEADER_LINES);
  const [sha = '', parents, authorName = '', authorEmail = '', authored, committed] = header;
  const message = record.slice(header.reduce((length, line) => length + line.length + 1, 0));
  const committedDate = dateOf(committed) ?? dateOf(authored) ?? new Date(0);
  const { revertedShas, pickedShas } = namedCommits(message);
  return {
    sha,
    parentShas: parents ? parents.split(' ') : [],
    authorName,
    authorEmail,
    authoredDate: dateOf(authored) ?? committedDate,
    committedDate,
    message: message.slice(0, MAX_MESSAGE_LENGTH).trimEnd(),
    revertedShas,
    pickedShas,
    paths: [],
  };
}

/** Parses a log in `LOG_FORMAT`. Batches are cut by size, so that long messages do not take more memory. */
export async function* commitBatches(log: AsyncIterable<string>): AsyncGenerator<Commit[]> {
  let batch: Commit[] = [];
  let batchLength = 0;
  let commit: Commit | undefined;
  for await (const fields of fieldsOf(log)) {
    for (const field of fields) {
      batchLength += field.length;
      if (!field) commit = undefined;
      else if (commit) commit.paths.push(commit.paths.length === 0 ? field.slice(1) : field);
      else {
        if (batchLength >= BATCH_LENGTH && batch.length > 0) {
          yield batch;
          batch = [];
          batchLength = field.length;
        }
        commit = parseCommit(field);
        batch.push(commit);
      }
    }
  }
  if (batch.length > 0) yield batch;
}

/** The fields that each chunk completes. */
async function* fieldsOf(log: AsyncIterable<string>): AsyncGenerator<string[]> {
  let unfinished = '';
  for await (const chunk of log) {
    const [first = '', ...rest] = chunk.split('\0');
    const fields = [unfinished + first, ...rest];
    unfinished = fields.pop() ?? '';
    yield fields;
  }
}

const LAST_SECOND = Date.UTC(9999, 11, 31) / 1000;

/** Git takes any number, or none, as a time. Those outside the years 1970 to 9999 count as unknown. */
export function dateOf(unixSeconds: string | undefined): Date | undefined {
  const seconds = unixSeconds ? Number(unixSeconds) : NaN;
  return seconds >= 0 && seconds <= LAST_SECOND ? new Date(seconds * 1000) : undefined;
}
