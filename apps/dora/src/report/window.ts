import { invalid, type DoraMetrics, type WindowQuery } from '@leadline/contracts';
import { DateTime, Duration } from 'luxon';

const DEFAULT_LENGTH = Duration.fromObject({ days: 90 });
const MAX_YEARS = 150;
const WEEK_MS = 7 * 86_400_000;

/** `[from, to)` */
export interface Span {
  from: Date;
  to: Date;
}

export interface Window extends Span {
  tz: string;
}

export function windowOf(query: Omit<WindowQuery, 'name'>, now: Date): Window {
  const { tz } = query;
  const to = query.to ? instantOf(query.to, tz) : now;
  const from = query.from ? instantOf(query.from, tz) : new Date(to.getTime() - DEFAULT_LENGTH.toMillis());
  if (from >= to) throw invalid('from', `must be before "to", which is ${to.toISOString()}`);
  if (DateTime.fromJSDate(from, { zone: tz }).plus({ years: MAX_YEARS }).toJSDate() < to) {
    throw invalid('from', `is further from "to" than the limit of ${MAX_YEARS} years`);
  }
  return { from, to, tz };
}

export function windowView({ from, to, tz }: Window): DoraMetrics['window'] {
  return { from: from.toISOString(), to: to.toISOString(), tz };
}

export function windowBefore(window: Window): Window {
  return { ...window, from: new Date(window.from.getTime() - lengthOf(window).toMillis()), to: window.from };
}

export function lengthOf({ from, to }: Span): Duration {
  return Duration.fromMillis(to.getTime() - from.getTime());
}

export function weeksOf({ from, to }: Span): number {
  return (to.getTime() - from.getTime()) / WEEK_MS;
}

/** A calendar day is held as its midnight in UTC, where adding days and months meets no clock change. */
export function dayOf(instant: Date, tz: string): DateTime {
  return DateTime.fromJSDate(instant, { zone: tz }).toUTC(0, { keepLocalTime: true }).startOf('day');
}

/** The first instant of a calendar day, also where a clock change skips midnight or repeats it. */
export function startOfDay(day: DateTime, tz: string): Date {
  const midnights = day.setZone(tz, { keepLocalTime: true }).getPossibleOffsets();
  return new Date(Math.min(...midnights.map((midnight) => midnight.toMillis())));
}

function instantOf(dateOrTime: string, tz: string): Date {
  return dateOrTime.includes('T')
    ? new Date(dateOrTime)
    : startOfDay(DateTime.fromISO(dateOrTime, { zone: 'utc' }), tz);
}
