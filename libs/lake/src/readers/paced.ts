import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers/promises';

/** A request needs about ten turns of the event loop, and waits this long at each. */
const TURN_MS = 3;

/** A long loop that yields to the event loop regularly, since the API may be served by the same process. */
export async function forEachPaced<Item>(items: Iterable<Item>, visit: (item: Item) => void): Promise<void> {
  let turnEnds = performance.now() + TURN_MS;
  for (const item of items) {
    visit(item);
    if (performance.now() < turnEnds) continue;
    await setImmediate();
    turnEnds = performance.now() + TURN_MS;
  }
}

/** Leaves out the items for which `map` gives nothing. */
export async function mapPaced<Item, Result>(
  items: Iterable<Item>,
  map: (item: Item) => Result | undefined,
): Promise<Result[]> {
  const results: Result[] = [];
  await forEachPaced(items, (item) => {
    const result = map(item);
    if (result !== undefined) results.push(result);
  });
  return results;
}
