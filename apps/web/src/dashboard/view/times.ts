import { DateTime } from 'luxon';

const DAY = 'd MMM yyyy';

/** A calendar day, which is the same in any zone. */
export function dayText(date: string, format = DAY): string {
  return DateTime.fromISO(date, { zone: 'utc', locale: 'en' }).toFormat(format);
}

export function timeText(time: string, tz: string, format = `${DAY}, HH:mm`): string {
  return DateTime.fromISO(time, { zone: tz, locale: 'en' }).toFormat(format);
}

/** The days that `[from, to)` touches. */
export function spanText({ from, to }: { from: string; to: string }, tz: string): string {
  const lastInstant = new Date(Date.parse(to) - 1).toISOString();
  return [...new Set([from, lastInstant].map((time) => timeText(time, tz, DAY)))].join(' – ');
}

/** Reasons and findings quote times in UTC. */
export function withLocalTimes(text: string, tz: string): string {
  return text.replace(/\d{4}-\d\d-\d\dT[\d:.]+Z/g, (time) => timeText(time, tz));
}
