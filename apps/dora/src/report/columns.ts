import { endianness } from 'node:os';
import { countBelow } from '@leadline/contracts';
import type { Span } from './window';

/** One table's part of a month, as `packMonths` wrote it. */
export interface Packed {
  startsAt: number;
  base64: string | null;
}

function numbersIn(base64: string | null): Uint32Array {
  const numbers = new Uint32Array(Buffer.byteLength(base64 ?? '', 'base64') / Uint32Array.BYTES_PER_ELEMENT);
  const bytes = Buffer.from(numbers.buffer);
  bytes.write(base64 ?? '', 'base64');
  if (endianness() === 'LE') bytes.swap32();
  return numbers;
}

/** Rows in order of time, held column by column, with no object for each. */
export class Columns<Field extends string> {
  private constructor(
    /** In milliseconds since 1970. */
    readonly times: Float64Array,
    private readonly whole: Record<Field, Uint32Array>,
    private readonly start = 0,
  ) {}

  /** `months` must be in order. */
  static unpack<Field extends string>(fields: Field[], months: Packed[]): Columns<Field> {
    const parts = months.map(({ startsAt, base64 }) => {
      const numbers = numbersIn(base64);
      return { startsAt, numbers, rows: numbers.length / (1 + fields.length) };
    });
    const times = new Float64Array(parts.reduce((sum, { rows }) => sum + rows, 0));
    const columns = fields.map((field) => [field, new Uint32Array(times.length)] as const);
    let start = 0;
    for (const { startsAt, numbers, rows } of parts) {
      for (let row = 0; row < rows; row++) times[start + row] = startsAt + (numbers[row] ?? 0);
      columns.forEach(([, column], index) =>
        column.set(numbers.subarray((index + 1) * rows, (index + 2) * rows), start),
      );
      start += rows;
    }
    return new Columns(times, Object.fromEntries(columns) as Record<Field, Uint32Array>);
  }

  get length(): number {
    return this.times.length;
  }

  column(field: Field): Uint32Array {
    return this.whole[field].subarray(this.start, this.start + this.length);
  }

  within({ from, to }: Span): Columns<Field> {
    const first = this.countBefore(from);
    return new Columns(this.times.subarray(first, this.countBefore(to)), this.whole, this.start + first);
  }

  countBefore(instant: Date): number {
    return countBelow(this.times, instant.getTime(), Number);
  }
}
