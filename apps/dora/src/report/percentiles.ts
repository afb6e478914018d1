import { NONE } from '../results/months';

export interface Percentiles {
  p50Seconds: number;
  p90Seconds: number;
}

/** Below this, sorting is quicker than counting. */
const FEW = 64;
const BUCKETS = 256;
const counts = new Uint32Array(BUCKETS);
const sorted = new Uint32Array(FEW);

/**
 * The value that sorting would put at `index`. It counts the values by range and goes on with those of the one range that
 * holds the index, which takes a fraction of the time of a quickselect: no branch depends on comparing two values.
 */
function select(values: Uint32Array, index: number, lowest: number, highest: number): number {
  if (lowest === highest) return lowest;
  if (values.length <= FEW) {
    sorted.set(values);
    return sorted.subarray(0, values.length).sort()[index] ?? NaN;
  }
  const shift = Math.max(0, 32 - Math.clz32(highest - lowest) - Math.log2(BUCKETS));
  counts.fill(0);
  for (let at = 0; at < values.length; at++) {
    const value = values[at] ?? NONE;
    const bucket = (value - lowest) >>> shift;
    if (value !== NONE) counts[bucket] = (counts[bucket] ?? 0) + 1;
  }
  let [bucket, rest] = [0, index];
  while (rest >= (counts[bucket] ?? Infinity)) rest -= counts[bucket++] ?? 0;
  const inside = new Uint32Array(counts[bucket] ?? 0);
  for (let [at, filled] = [0, 0]; filled < inside.length; at++) {
    const value = values[at] ?? NONE;
    if ((value - lowest) >>> shift === bucket && value !== NONE) inside[filled++] = value;
  }
  const start = lowest + bucket * 2 ** shift;
  return select(inside, rest, start, start + 2 ** shift - 1);
}

/** The values of a column without its nulls, and their nearest-rank percentiles. */
export class Sample {
  readonly size: number;
  /** No value is greater. */
  private readonly highest: number;

  constructor(private readonly column: Uint32Array) {
    let [size, bits] = [0, 0];
    for (let at = 0; at < column.length; at++) {
      const value = column[at] ?? NONE;
      if (value === NONE) continue;
      size++;
      bits |= value;
    }
    this.size = size;
    this.highest = bits >>> 0;
  }

  get median(): number | null {
    return this.size > 0 ? this.percentile(50) : null;
  }

  get percentiles(): Percentiles | null {
    return this.size > 0 ? { p50Seconds: this.percentile(50), p90Seconds: this.percentile(90) } : null;
  }

  percentile(percent: number): number {
    return select(this.column, Math.ceil((this.size * percent) / 100) - 1, 0, this.highest);
  }
}
