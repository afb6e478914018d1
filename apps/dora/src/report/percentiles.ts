import { NONE } from '../results/months';

export interface Percentiles {
  p50Seconds: number;
  p90Seconds: number;
}

/** Below this, sorting is quicker than counting. */
const FEW = 24;
const BUCKETS = 256;
const counts = new Uint32Array(BUCKETS);
const sorted = new Uint32Array(FEW);

/** Into `sorted`, which `values` may be a part of. For so few, the built-in sort costs more to call than this does to run. */
function insertionSorted(values: Uint32Array): Uint32Array {
  for (let end = 0; end < values.length; end++) {
    const value = values[end] ?? 0;
    let at = end;
    for (; at > 0 && (sorted[at - 1] ?? 0) > value; at--) sorted[at] = sorted[at - 1] ?? 0;
    sorted[at] = value;
  }
  return sorted;
}

/**
 * The value that sorting would put at `index`. It counts the values by range and goes on with those of the one range that
 * holds the index, which takes a fraction of the time of a quickselect: no branch depends on comparing two values.
 */
function select(values: Uint32Array, index: number, lowest: number, highest: number): number {
  if (lowest === highest) return lowest;
  if (values.length <= FEW) return insertionSorted(values)[index] ?? NaN;
  const shift = Math.max(0, 32 - Math.clz32(highest - lowest) - Math.log2(BUCKETS));
  const { length } = values;
  counts.fill(0);
  for (let at = 0; at < length; at++) {
    const bucket = ((values[at] ?? 0) - lowest) >>> shift;
    counts[bucket] = (counts[bucket] ?? 0) + 1;
  }
  let bucket = 0;
  let rest = index;
  while (rest >= (counts[bucket] ?? Infinity)) rest -= counts[bucket++] ?? 0;
  const size = counts[bucket] ?? 0;
  const inside = size <= FEW ? sorted.subarray(0, size) : new Uint32Array(size);
  for (let at = 0, filled = 0; filled < size; at++) {
    const value = values[at] ?? 0;
    if ((value - lowest) >>> shift === bucket) inside[filled++] = value;
  }
  const start = lowest + bucket * 2 ** shift;
  return select(inside, rest, start, start + 2 ** shift - 1);
}

function withoutNulls(column: Uint32Array): Uint32Array {
  const known = new Uint32Array(column.length);
  let size = 0;
  for (let at = 0; at < column.length; at++) if (column[at] !== NONE) known[size++] = column[at] ?? 0;
  return known.subarray(0, size);
}

/** The values of a column without its nulls, and their nearest-rank percentiles. */
export class Sample {
  readonly size: number;
  /** No value is greater. */
  private readonly highest: number;
  private readonly values: Uint32Array;

  constructor(column: Uint32Array) {
    this.values = column.includes(NONE) ? withoutNulls(column) : column;
    this.size = this.values.length;
    let bits = 0;
    for (let at = 0, { values, size } = this; at < size; at++) bits |= values[at] ?? 0;
    this.highest = bits >>> 0;
  }

  get median(): number | null {
    return this.size > 0 ? this.percentile(50) : null;
  }

  get percentiles(): Percentiles | null {
    return this.size > 0 ? { p50Seconds: this.percentile(50), p90Seconds: this.percentile(90) } : null;
  }

  percentile(percent: number): number {
    return select(this.values, Math.ceil((this.size * percent) / 100) - 1, 0, this.highest);
  }
}
