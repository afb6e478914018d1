import { Readable } from 'node:stream';
import type { Commit, Lake } from '@leadline/lake';
import type { TaskContext } from '@leadline/plugin-sdk';
import type { Repository } from '../git/git';
import { commitBatches, LOG_FORMAT } from './commits';
import { presentIn, readRefs, tipsOf } from './refs';

interface Source {
  repository: Repository;
  /** Whether this task has brought it up to date. */
  isFresh: boolean;
}

/** So that one batch is prepared while PostgreSQL writes the other. */
const BATCHES_AT_ONCE = 2;

/** Batches of the commits that `tips` reach and `known` do not. */
function readCommits(repository: Repository, tips: Set<string>, known: Set<string>, order: string[] = []): Readable {
  const wanted = [...tips].filter((sha) => !known.has(sha));
  // Given no commit, git would read HEAD.
  if (wanted.length === 0) return Readable.from([]);
  const log = repository.stream(
    ['log', ...LOG_FORMAT, ...order, '--stdin'],
    [...wanted, ...[...known].map((sha) => `^${sha}`)],
  );
  return Readable.from(commitBatches(log), { highWaterMark: 1 });
}

/** The stored refs are the cursor: all that they reach is in the lake. They are saved last, so a run can resume. */
export async function storeHistory(
  lake: Lake,
  repoId: string,
  { repository, isFresh }: Source,
  { sync, progress }: Pick<TaskContext, 'sync' | 'progress'>,
): Promise<void> {
  const storedTips = tipsOf(await lake.code.refsOf(repoId));
  const [refs, known] = await Promise.all([readRefs(repository), presentIn(repository, storedTips)]);
  // Another replica has fetched since this one did, so this clone is out of date.
  if (!isFresh && known.size < storedTips.size) return;

  let stored = 0;
  const store = async (batch: Commit[]): Promise<void> => {
    await lake.code.addCommits(repoId, batch);
    progress((stored += batch.length));
  };
  const batches = readCommits(repository, tipsOf(refs), sync.fullSync ? new Set() : known);
  await batches.forEach(store, { concurrency: BATCHES_AT_ONCE });
  await lake.code.replaceRefs(repoId, refs);
}

/** Stores commits that no ref leads to, with their ancestors. Parents go first, since there is no cursor to resume from. */
export async function storeAncestries(
  lake: Lake,
  repoId: string,
  repository: Repository,
  shas: Set<string>,
): Promise<void> {
  if (shas.size === 0) return;
  const known = await presentIn(repository, tipsOf(await lake.code.refsOf(repoId)));
  const batches = readCommits(repository, shas, known, ['--topo-order', '--reverse']);
  await batches.forEach((batch: Commit[]) => lake.code.addCommits(repoId, batch));
}
