import fc from 'fast-check';
import { cronLine, nextOccurrence } from './schedule';

it('refuses any cron line, or finds its next time', () => {
  const odd = fc.string({
    unit: fc.constantFrom(...'*/-,#?LW+0125', '31', 'FEB', 'MON', '@daily'),
    minLength: 1,
    maxLength: 4,
  });
  const field = fc.oneof({ arbitrary: fc.constantFrom('*', '2', '29', '*'), weight: 4 }, { arbitrary: odd, weight: 1 });
  const lines = fc.sample(fc.array(field, { minLength: 5, maxLength: 5 }), { seed: 1, numRuns: 600 });
  const now = new Date('2026-01-31T00:00:00Z');

  const accepted = lines.map((fields) => fields.join(' ')).filter((line) => cronLine.safeParse(line).success);

  expect(accepted.length).toBeGreaterThan(50);
  expect(accepted.filter((line) => !(nextOccurrence(line, now) > now))).toEqual([]);
});

it.each([
  ['0 25 * * *', 'the hour is "25", but must be 0 to 23)'],
  ['0 0 32 * *', 'the day is "32", but must be 1 to 31)'],
  ['0 0 * 13 *', 'the month is "13", but must be 1 to 12 or JAN to DEC)'],
  ['0 0 * * someday', 'the weekday is "someday"'],
  ['5-1 * * * *', 'the minute is "5-1", but must be 0 to 59, or a list, rising range or step'],
  ['0 9:30 * * *', 'the hour is "9:30"'],
  ['0 0 0 * * *', 'it needs five fields, for minute, hour, day, month and weekday, and has 6'],
  ['2099-01-01T00:00:00', 'and has 1'],
  ['0 0 30 2 *', 'it never comes due'],
])('says what is wrong with "%s"', (line, cause) => {
  expect(cronLine.safeParse(line).error.issues[0].message).toContain(cause);
});
