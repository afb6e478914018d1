import { endianness } from 'node:os';
import { append, countBelow } from '@leadline/contracts';
import type { PackedGroups } from '../results/months';
import type { Span } from './window';

/** One table's part of a month, as `packMonths` wrote it. */
export interface Packed {
  startsAt: number;
  base64: string | null;
  hashes: string | null;
  groups: PackedGroups | null;
}

function countIn(base64: string | null): number {
  return Buffer.byteLength(base64 ?? '', 'base64') / Uint32Array.BYTES_PER_ELEMENT;
}

let scratch = Buffer.alloc(0);

/** Valid until the next call, since allocating for each month would be most of the work for a small project. */
function numbersIn(base64: string | null): Uint32Array {
  const size = countIn(base64) * Uint32Array.BYTES_PER_ELEMENT;
  if (scratch.length < size) scratch = Buffer.alloc(2 * size);
  scratch.write(base64 ?? '', 'base64');
  if (endianness() === 'LE') scratch.subarray(0, size).swap32();
  return new Uint32Array(scratch.buffer, 0, size / Uint32Array.BYTES_PER_ELEMENT);
}

export function concatenated(parts: Uint32Array[]): Uint32Array {
  const whole = new Uint32Array(parts.reduce((sum, { length }) => sum + length, 0));
  let start = 0;
  for (const part of parts) {
    whole.set(part, start);
    start += part.length;
  }
  return whole;
}

interface Whole<Field extends string> {
  columns: Record<Field, Uint32Array>;
  hashes?: Uint32Array;
  /** The positions of each group's rows, month by month. */
  groups?: Map<string, Uint32Array[]>;
}

/** Rows in order of time, held column by column, with no object for each. */
export class Columns<Field extends string> {
  private constructor(
    /** In milliseconds since 1970. */
    readonly times: Float64Array,
    private readonly whole: Whole<Field>,
    private readonly start = 0,
  ) {}

  /** `months` must be in order. */
  static unpack<Field extends string>(fields: Field[], months: Packed[]): Columns<Field> {
    const width = 1 + fields.length;
    const length = months.reduce((sum, { base64 }) => sum + countIn(base64) / width, 0);
    const times = new Float64Array(length);
    const columns = columnsOf(fields, length);
    const hashes = months.some((month) => month.hashes) ? new Uint32Array(length) : undefined;
    const groups = new Map<string, Uint32Array[]>();
    let start = 0;
    for (const month of months) {
      const numbers = numbersIn(month.base64);
      const rows = numbers.length / width;
      for (let row = 0; row < rows; row++) times[start + row] = month.startsAt + (numbers[row] ?? 0);
      fields.forEach((field, index) =>
        columns[field].set(numbers.subarray((index + 1) * rows, (index + 2) * rows), start),
      );
      // An older replica may have packed the numbers again without the rest.
      if (countIn(month.hashes) === rows) hashes?.set(numbersIn(month.hashes), start);
      for (const [key, packed] of Object.entries(month.groups ?? {})) {
        append(groups, key, shifted(numbersIn(packed).toSorted(), start));
      }
      start += rows;
    }
    return new Columns(times, { columns, hashes, groups });
  }

  get length(): number {
    return this.times.length;
  }

  /** Of the rows' ids, if they were read. */
  get hashes(): Uint32Array | undefined {
    return this.whole.hashes?.subarray(this.start, this.start + this.length);
  }

  column(field: Field): Uint32Array {
    return this.whole.columns[field].subarray(this.start, this.start + this.length);
  }

  within({ from, to }: Span): Columns<Field> {
    const first = this.countBefore(from);
    return new Columns(this.times.subarray(first, this.countBefore(to)), this.whole, this.start + first);
  }

  /** The rows of each group that has any in the span. Only for all that was unpacked, not a part of it. */
  groupsWithin({ from, to }: Span): Map<string, Columns<Field>> {
    const [first, end] = [this.countBefore(from), this.countBefore(to)];
    const groups = new Map<string, Columns<Field>>();
    for (const [key, months] of this.whole.groups ?? []) {
      const all = concatenated(months);
      const positions = all.subarray(countBelow(all, first, Number), countBelow(all, end, Number));
      if (positions.length > 0) groups.set(key, this.pick(positions));
    }
    return groups;
  }

  countBefore(instant: Date): number {
    return countBelow(this.times, instant.getTime(), Number);
  }

  private pick(positions: Uint32Array): Columns<Field> {
    const fields = Object.keys(this.whole.columns) as Field[];
    const times = new Float64Array(positions.length);
    const columns = columnsOf(fields, positions.length);
    for (let row = 0; row < positions.length; row++) times[row] = this.times[positions[row] ?? 0] ?? 0;
    for (const field of fields) {
      const [from, into] = [this.column(field), columns[field]];
      for (let row = 0; row < positions.length; row++) into[row] = from[positions[row] ?? 0] ?? 0;
    }
    return new Columns(times, { columns });
  }
}

/** To be filled whole. In one buffer from Node's pool, since allocating is most of the work for a small project. */
function columnsOf<Field extends string>(fields: Field[], length: number): Record<Field, Uint32Array> {
  const { buffer, byteOffset } = Buffer.allocUnsafe(fields.length * length * Uint32Array.BYTES_PER_ELEMENT);
  const all = new Uint32Array(buffer, byteOffset, fields.length * length);
  const columns = fields.map((field, index) => [field, all.subarray(index * length, (index + 1) * length)]);
  return Object.fromEntries(columns) as Record<Field, Uint32Array>;
}

function shifted(positions: Uint32Array, by: number): Uint32Array {
  for (let row = 0; row < positions.length; row++) positions[row] = (positions[row] ?? 0) + by;
  return positions;
}
