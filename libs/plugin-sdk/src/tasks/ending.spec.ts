import { Failure } from '@leadline/contracts';
import { endingAfter, Postponed } from './ending';

const down = new Failure('unavailable', 'project is not running');
const first = { attempt: 1, outageMs: 0 };

it('fails at once on an error that is no outage', () => {
  const full = Object.assign(new Error('No space left on device'), { code: '53100' });

  expect(endingAfter(full, first, 60_000)).toEqual({ outcome: 'failed', message: 'No space left on device' });
});

it('retries during an outage, ever less often, until its time is up', () => {
  const retryAt = (attempt) => endingAfter(down, { attempt, outageMs: 59_999 }, 60_000).retry;

  expect([1, 3, 2000].map(retryAt)).toEqual([500, 2000, 5000].map((inMs) => ({ inMs, isOutage: true })));
  expect(endingAfter(down, { attempt: 9, outageMs: 60_000 }, 60_000)).toEqual({
    outcome: 'failed',
    message: down.message,
    failedByOutage: true,
  });
});

it.each([
  [3_600_000.4, 1, 3_600_001],
  [3000, 1, 3000],
  [3000, 5, 8000],
  [3000, 50, 60_000],
])('postpones a wait of %d ms in attempt %d by %d ms, however long outages have lasted', (forMs, attempt, inMs) => {
  expect(endingAfter(new Postponed(forMs, 'Waiting'), { attempt, outageMs: 1 }, 0)).toEqual({
    outcome: 'interrupted',
    message: 'Waiting',
    retry: { inMs, isOutage: false },
  });
});
