export function append<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** `Map.groupBy`, which Node.js 20 lacks. */
export function groupBy<Item, Key>(items: Item[], keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) append(groups, keyOf(item), item);
  return groups;
}

/** How many items of a sorted list are below `limit`, by binary search. */
export function countBelow<Item>(sorted: ArrayLike<Item>, limit: number, valueOf: (item: Item) => number): number {
  let [low, high] = [0, sorted.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (valueOf(sorted[middle] as Item) < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}

export function distinct<Item>(items: Item[]): Item[] {
  return [...new Set(items)];
}

/** `wanted`, or else the first of `wanted (2)`, `wanted (3)`… that is not taken. */
export function freeName(wanted: string, taken: string[]): string {
  const used = new Set(taken);
  let name = wanted;
  for (let number = 2; used.has(name); number++) name = `${wanted} (${number})`;
  return name;
}

export function chunksOf<Item>(items: Item[], size: number): Item[][] {
  return Array.from({ length: Math.ceil(items.length / size) }, (_, index) =>
    items.slice(index * size, (index + 1) * size),
  );
}
