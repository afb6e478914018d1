import type { Page } from '../http/tool-client';
import type { Batch, ConfirmDeletions, StoredItems } from './collection';

/** Finds deletions, which tools do not list. Only when the tool's `count` is not ours are `all` its items fetched. */
export async function* recount<Item>(
  stored: StoredItems<Item>,
  count: number | undefined,
  all: () => AsyncIterable<Page<Item>>,
  confirm?: ConfirmDeletions<Item>,
): AsyncGenerator<Batch<Item, never>> {
  if ((await stored.count()) === count) return;
  yield { opensCensus: true };
  for await (const { items } of all()) yield { items };
  yield { closesCensus: confirm ?? true };
}
