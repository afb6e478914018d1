import { Info } from 'luxon';

const MINUTE_MS = 60_000;
const DAY_MS = 86_400_000;

/** The ISO dates that some instants, in milliseconds, fall on. Each comes once. */
export type DaysOf = (instants: Float64Array) => string[];

function memoized<Value>(find: (day: number) => Value): (day: number) => Value {
  const known = new Map<number, Value>();
  return (day) => {
    let value = known.get(day);
    if (value === undefined) known.set(day, (value = find(day)));
    return value;
  };
}

/** Time zone lookups are slow, so there is one per day, or one per instant on days when the clocks change. */
export function daysIn(tz: string): DaysOf {
  const zone = Info.normalizeZone(tz);
  const offsetAtStart = memoized((utcDay) => zone.offset(utcDay * DAY_MS));
  const constantOffsetOn = memoized((utcDay) =>
    offsetAtStart(utcDay) === offsetAtStart(utcDay + 1) ? offsetAtStart(utcDay) : undefined,
  );
  const dateOf = memoized((day) => new Date(day * DAY_MS).toISOString().slice(0, -'T00:00:00.000Z'.length));
  return (instants) => {
    const days = new Set<number>();
    // Neighbours mostly share their day, and so need no lookup.
    let [utcDay, day] = [NaN, NaN];
    let constant: number | undefined;
    for (let at = 0; at < instants.length; at++) {
      const instant = instants[at] ?? 0;
      if (utcDay !== Math.floor(instant / DAY_MS)) constant = constantOffsetOn((utcDay = Math.floor(instant / DAY_MS)));
      const local = Math.floor((instant + (constant ?? zone.offset(instant)) * MINUTE_MS) / DAY_MS);
      if (local !== day) days.add((day = local));
    }
    return Array.from(days, dateOf);
  };
}
