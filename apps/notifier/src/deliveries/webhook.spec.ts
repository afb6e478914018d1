import { retryDelayMs } from './webhook';

const NOW = new Date('2026-01-05T09:00:00Z');

it.each([
  [{}, 1, 1000],
  [{ status: 500 }, 4, 8000],
  [{ status: 408 }, 2000, 600_000],
  [{ status: 429, retryAfter: '30' }, 1, 30_000],
  [{ status: 503, retryAfter: 'Mon, 05 Jan 2026 10:00:00 GMT' }, 1, 3_600_000],
  [{ status: 429, retryAfter: 'soon' }, 2, 2000],
  [{ status: 429, retryAfter: '999999999' }, 1, null],
  [{ status: 404 }, 1, null],
  [{ status: 302 }, 1, null],
])('after %j in attempt %i, waits %j ms', (refusal, attempts, delayMs) => {
  expect(retryDelayMs(refusal, attempts, NOW, NOW)).toBe(delayMs);
});

it('gives up after a day', () => {
  expect(retryDelayMs({ status: 500 }, 150, new Date('2026-01-04T09:05:00Z'), NOW)).toBeNull();
});
