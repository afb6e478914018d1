import type { Page } from '../http/tool-client';
import type { Batch, Collecting, ConfirmDeletions, ToolTypes } from './collection';

// Tools stamp a record before they commit it, and their replicas and search indexes lag.
const OVERLAP_MS = 5 * 60_000;
// Page tokens expire, and offsets drift.
const RESUMABLE_MS = 24 * 3_600_000;

export interface UpdateCursor {
  /** Every change before this moment is stored. Null until a first walk has ended. */
  since: string | null;
  unfinished?: { startedAt: string; next: string };
  basis?: string;
}

export interface Walk {
  /** Fetch what was updated from then on: the last sync or the horizon, or null for all. */
  since: Date | null;
  /** The `next` of the last page that an interrupted walk stored. */
  from: string | undefined;
  /** It is a first or full sync, which must not skip what seems unchanged. */
  isFull: boolean;
}

export interface UpdateOptions<Item = unknown> {
  /** Whether a full walk removes what it does not meet. Not for records that the tool expires, which we keep. */
  findsDeletions: boolean | ConfirmDeletions<Item>;
  /** Whatever else the items depend on, such as a query. When it changes, all are fetched again. */
  basis?: string;
}

/** Keeps the cursor of a collection whose tool can list what was updated since a moment. */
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
  const takesCensus = isFull && findsDeletions;
  if (takesCensus && !resumed) yield { opensCensus: true, cursor: { since, basis } };
  const walk = { since: since === null ? context.horizon : new Date(since), from: resumed?.next, isFull };
  for await (const { items, next, total } of pages(walk)) {
    yield { items, total, cursor: next === undefined ? undefined : { since, basis, unfinished: { startedAt, next } } };
  }
  yield {
    closesCensus: takesCensus,
    cursor: { since: new Date(Date.parse(startedAt) - OVERLAP_MS).toISOString(), basis },
  };
}
