import type { Band } from '@leadline/contracts';
import { periodsOf, type Calendar } from './periods';
import { dayOf, lengthOf, startOfDay, type Window } from './window';

const HOUR = 3600;
const DAY = 24 * HOUR;
const WEEK = 7 * DAY;

export function leadTimeBand(seconds: number): Band {
  if (seconds < DAY) return 'elite';
  if (seconds < WEEK) return 'high';
  return seconds < 30 * DAY ? 'medium' : 'low';
}

export function failureRateBand(rate: number): Band {
  if (rate <= 0.05) return 'elite';
  if (rate <= 0.1) return 'high';
  return rate <= 0.15 ? 'medium' : 'low';
}

export function recoveryBand(seconds: number): Band {
  if (seconds < HOUR) return 'elite';
  if (seconds < DAY) return 'high';
  return seconds < WEEK ? 'medium' : 'low';
}

/** Leaves out the future and the months before a project first deployed. */
export function observedPart({ from, to, tz }: Window, firstDeployedAt: Date, now: Date): Window {
  // Time zones are slow, and for most projects of an overview the month does not matter.
  const start = firstDeployedAt > from ? startOfDay(dayOf(firstDeployedAt, tz).startOf('month'), tz) : from;
  return { from: from > start ? from : start, to: to < now ? to : now, tz };
}

/** `days` are the ISO dates that had a deployment. Null for less than a week, which is too short to judge. */
export function frequencyBand(days: string[], window: Window, calendar: Calendar = periodsOf): Band | null {
  // The week in which the clocks go forward is an hour short.
  if (window.to.getTime() - window.from.getTime() < (WEEK - HOUR) * 1000) return null;
  const weekly = typicalDays(days, window, 'week', calendar);
  if (weekly >= 5) return 'elite';
  if (weekly >= 1) return 'high';
  return typicalDays(days, window, 'month', calendar) >= 1 ? 'medium' : 'low';
}

/** The median over whole periods, since one that is cut short would look slow. Without any, the window's average. */
function typicalDays(days: string[], window: Window, interval: 'week' | 'month', calendar: Calendar): number {
  const inOrder = days.toSorted();
  let next = 0;
  const countBefore = (date: string): number => {
    while ((inOrder[next] ?? date) < date) next++;
    return next;
  };
  const counts = calendar(window, interval)
    .filter(({ isWhole }) => isWhole)
    .map(({ date, nextDate }) => {
      const before = countBefore(date);
      return countBefore(nextDate) - before;
    })
    .sort((left, right) => left - right);
  return counts[Math.ceil(counts.length / 2) - 1] ?? days.length / lengthOf(window).as(interval);
}
