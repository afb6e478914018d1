import { createHash } from 'node:crypto';

export type Choices<Item> = readonly [Item, ...Item[]];

/** The largest factor by which `around` differs from the median. */
const SPREAD = 3;

/** A seeded random number generator. */
export class Random {
  private draws = 0;

  constructor(private readonly seed: string) {}

  between(low: number, high: number): number {
    const fraction = createHash('md5').update(`${this.seed}/${this.draws++}`).digest().readUInt32BE() / 2 ** 32;
    return low + fraction * (high - low);
  }

  chance(probability: number): boolean {
    return this.between(0, 1) < probability;
  }

  /** Mostly near the median, with a longer tail above it, as delays have. */
  around(median: number): number {
    return median * SPREAD ** (this.between(0, 1) - this.between(0, 1));
  }

  /** A whole number that is `mean` on average. */
  count(mean: number): number {
    return Math.floor(mean * this.between(0.4, 1.6) + this.between(0, 1));
  }

  pick<Item>(choices: Choices<Item>): Item {
    return choices[Math.floor(this.between(0, choices.length))] ?? choices[0];
  }
}
