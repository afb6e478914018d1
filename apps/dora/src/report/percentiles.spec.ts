import fc from 'fast-check';
import { NONE } from '../results/months';
import { Sample } from './percentiles';

it('gives the nearest rank that sorting gives, whatever the spread, the repeats and the nulls', () => {
  const values = fc.constantFrom(3, 1000, 10_000_000, NONE - 1).chain((max) =>
    fc.array(fc.oneof(fc.nat(max), fc.nat(Math.min(max, 300)), fc.constantFrom(max, NONE)), {
      maxLength: 900,
      size: 'max',
    }),
  );
  fc.assert(
    fc.property(values, (all) => {
      const known = all.filter((value) => value !== NONE).sort((a, b) => a - b);
      const rank = (share) => known[Math.ceil(known.length * share) - 1];
      const expected =
        known.length > 0 ? { p50Seconds: rank(0.5), p90Seconds: known[Math.ceil((known.length * 9) / 10) - 1] } : null;
      expect(new Sample(Uint32Array.from(all)).percentiles).toEqual(expected);
    }),
    { seed: 1, numRuns: 300 },
  );
});
