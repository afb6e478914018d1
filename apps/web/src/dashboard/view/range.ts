import type { Interval } from '@leadline/contracts';
import { DateTime, IANAZone, type DurationLike } from 'luxon';
import { z } from 'zod';

const preset = z.enum(['30d', '90d', '6m', '1y']);

export const PRESETS: Record<z.infer<typeof preset>, { label: string; length: DurationLike }> = {
  '30d': { label: '30 days', length: { days: 30 } },
  '90d': { label: '90 days', length: { days: 90 } },
  '6m': { label: '6 months', length: { months: 6 } },
  '1y': { label: '1 year', length: { years: 1 } },
};

/** It is the API's own default window, which reaches back from this moment and not from a midnight. */
const DEFAULT_PRESET = '90d';

const date = z.iso.date().optional().catch(undefined);

// Invalid parameters fall back to their defaults.
const parameters = z.object({
  range: preset.catch(DEFAULT_PRESET),
  from: date,
  to: date,
  tz: z
    .string()
    .refine((tz) => /^[a-z]/i.test(tz) && IANAZone.isValidZone(tz))
    .catch(() => DateTime.local().zoneName),
  interval: z.enum(['day', 'week', 'month']).optional().catch(undefined),
});

export interface Range {
  /** Null for custom dates. */
  preset: keyof typeof PRESETS | null;
  /** Both days are included, as people read a range. */
  firstDay: string;
  lastDay: string;
  days: number;
  tz: string;
  interval: Interval;
  /** As the API takes it: `to` is excluded, and left out for "until now". Its default window has neither end. */
  window: { from?: string; to?: string; tz: string };
}

function isoDate(day: DateTime): string {
  return day.toFormat('yyyy-MM-dd');
}

/** The finest interval that gives a chart no more than about `points` points. */
export function intervalFor(days: number, points: number): Interval {
  return days <= points ? 'day' : days <= 7 * points ? 'week' : 'month';
}

/** The part of a URL's query that chooses the range, for links that keep it. */
export function rangeParameters(search: URLSearchParams): Record<string, string> {
  return Object.fromEntries([...search].filter(([name]) => name in parameters.shape));
}

export function rangeOf(search: URLSearchParams): Range {
  const { range, from, to, tz, interval } = parameters.parse(Object.fromEntries(search));
  const dayOf = (text: string): DateTime => DateTime.fromISO(text, { zone: 'utc' });
  const today = dayOf(isoDate(DateTime.now().setZone(tz)));
  // Future days would lower the deployment frequency.
  const last = to ? DateTime.min(dayOf(to), today) : today;
  const end = last.plus({ days: 1 });
  const first = from ? dayOf(from) : end.minus(PRESETS[range].length);
  const days = end.diff(first).as('days');
  const chosen = (from ?? to) ? null : range;
  const isDefault = chosen === DEFAULT_PRESET;
  return {
    preset: chosen,
    firstDay: isoDate(isDefault ? DateTime.utc().minus(PRESETS[range].length).setZone(tz) : first),
    lastDay: isoDate(last),
    days,
    tz,
    interval: interval ?? intervalFor(days, 31),
    window: { from: isDefault ? undefined : isoDate(first), to: last < today ? isoDate(end) : undefined, tz },
  };
}
