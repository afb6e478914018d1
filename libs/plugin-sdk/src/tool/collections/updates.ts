import type { Page } from '../http/tool-client';
import type { Batch, Collecting, ConfirmDeletions, StoredItems, ToolTypes } from './collection';

// Tools set a record's update time before they commit it, and their replicas and search indexes lag.
const OVERLAP_MS = 5 * 60_000;
// An interrupted listing is only resumed for this long, because page tokens expire and offsets drift.
const RESUMABLE_MS = 24 * 3_600_000;

export interface UpdateCursor {
  /** Every change before this time is stored. Null until the first listing has finished. */
  since: string | null;
  unfinished?: { startedAt: string; next: string };
  basis?: string;
}

export interface Walk {
  /** Fetch records updated from this time on (the last sync, or else the horizon). Null means all records. */
  since: Date | null;
  /** Where to resume an interrupted listing: the `next` of the last page that was stored. */
  from: string | undefined;
  /** True in a first or full sync, which must not skip records that look unchanged. */
  isFull: boolean;
}

export interface UpdateOptions<Item = unknown> {
  /**
   * Whether a full listing removes the stored items that it does not include. Use false for records that the tool
   * expires, so that their history is kept.
   */
  findsDeletions: boolean | ConfirmDeletions<Item>;
  /** Anything else that the items depend on, such as a query. When it changes, all items are fetched again. */
  basis?: string;
}

/** Syncs incrementally from a tool that can list the records updated since a given time, and maintains the cursor. */
export async function* walkUpdates<Item>(
  context: Pick<Collecting<ToolTypes, Item, UpdateCursor>, 'api' | 'cursor' | 'horizon'>,
  { findsDeletions, basis }: UpdateOptions<Item>,
  pages: (walk: Walk) => AsyncIterable<Page<Item>>,
): AsyncGenerator<Batch<Item, UpdateCursor>> {
  const now = context.api.now();
  const { since = null, unfinished } = (context.cursor?.basis === basis ? context.cursor : undefined) ?? {};
  const resumed =
    unfinished && now.getTime() - Date.parse(unfinished.startedAt) < RESUMABLE_MS ? unfinished : undefined;
  const startedAt = resumed?.startedAt ?? now.toISOString();
  const isFull = since === null;
  const sweep = isFull && findsDeletions;
  if (sweep && !resumed) yield { startsDeletionSweep: true, cursor: { since, basis } };
  const walk = { since: since === null ? context.horizon : new Date(since), from: resumed?.next, isFull };
  for await (const { items, next, total } of pages(walk)) {
    yield { items, total, cursor: next === undefined ? undefined : { since, basis, unfinished: { startedAt, next } } };
  }
  yield {
    endsDeletionSweep: sweep,
    cursor: { since: new Date(Date.parse(startedAt) - OVERLAP_MS).toISOString(), basis },
  };
}

/** Finds deleted records, which tools do not list. Fetches `all` items only if the tool's `count` differs from ours. */
export async function* sweepIfCountDiffers<Item>(
  stored: StoredItems<Item>,
  count: number | undefined,
  all: () => AsyncIterable<Page<Item>>,
  confirm?: ConfirmDeletions<Item>,
): AsyncGenerator<Batch<Item, never>> {
  if ((await stored.count()) === count) return;
  yield { startsDeletionSweep: true };
  for await (const { items } of all()) yield { items };
  yield { endsDeletionSweep: confirm ?? true };
}
