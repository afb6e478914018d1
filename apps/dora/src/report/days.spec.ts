import fc from 'fast-check';
import { DateTime } from 'luxon';
import { daysIn } from './days';

const HOUR_MS = 3_600_000;

it.each([
  ['Europe/Berlin', '2025-03-30'],
  ['America/Havana', '2025-11-02'],
  ['America/Santiago', '2025-04-06'],
  ['Australia/Lord_Howe', '2025-10-05'],
  ['Pacific/Apia', '2011-12-30'],
  ['Asia/Kathmandu', '1969-12-31'],
])('finds the days of %s around %s', (zone, day) => {
  const instant = fc.integer({ min: Date.parse(day) - 48 * HOUR_MS, max: Date.parse(day) + 48 * HOUR_MS });
  const daysOf = daysIn(zone);
  const agrees = (instants) => {
    const dates = instants.map((ms) => DateTime.fromMillis(ms, { zone }).toISODate());
    expect(daysOf(Float64Array.from(instants))).toEqual([...new Set(dates)]);
  };
  fc.assert(fc.property(fc.array(fc.noBias(instant), { maxLength: 4 }), agrees), { seed: 20260105, numRuns: 300 });
});
