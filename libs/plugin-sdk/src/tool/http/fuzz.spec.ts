import fc from 'fast-check';
import { nextPageQuery, parseBody } from './response';
import { requestedWaitMs } from './retry-after';

const SEEDED = { seed: 1, numRuns: 500 };
const madeOf = (...pieces) => fc.string({ unit: fc.constantFrom(...pieces), maxLength: 12 });

it('reads any JSON as JSON.parse does, but keeps long whole numbers exact', () => {
  const inner = fc.oneof(fc.json(), madeOf('"', '\\', ':', '12345678901234567').map(JSON.stringify));
  fc.assert(
    fc.property(
      inner.filter((json) => !/(^|[:,[])-?\d{16,}($|[,\]}])/.test(json)),
      (json) => {
        expect(parseBody(`[${json},9007199254740993]`)).toEqual([JSON.parse(json), '9007199254740993']);
      },
    ),
    SEEDED,
  );
});

it('takes a large answer that is cut within a string as text', () => {
  const cut = `[9007199254740993,"${'\\"'.repeat(500_000)}`;

  expect(parseBody(cut) === cut).toBe(true);
});

it('finds the next page behind any other links', () => {
  const noise = madeOf('<', '>', ';', ',', ' ', '?', '"', 'rel=', 'rel="last"', '%', '/a');
  fc.assert(
    fc.property(noise, (before) => {
      const headers = { link: `${before}, </items?page=2>; rel="next"` };
      expect(nextPageQuery({ headers }, new URLSearchParams())).toBe('page=2');
    }),
    SEEDED,
  );
});

it('makes of any rate-limit header a wait, or none', () => {
  fc.assert(
    fc.property(madeOf('-', '1', '9', '.', 'e', ' ', 'Infinity', 'Mon, ', 'Jan', ':'), (value) => {
      expect(requestedWaitMs({ status: 429, headers: { 'retry-after': value } }, 0) ?? 0).toBeGreaterThanOrEqual(0);
    }),
    SEEDED,
  );
});
