import { z } from 'zod';

/** A tool's id for a record, as text, so that it stays exact however large it is. */
export const toolKey = z.union([z.int().transform(String), z.string().min(1).max(500)]);

function isoOf(value: unknown): string | null {
  if (typeof value !== 'string' && typeof value !== 'number') return null;
  const time = new Date(value);
  // Tools write "never" as the year 1, as 1970 or as -1.
  return time.getUTCFullYear() > 1970 && time.getUTCFullYear() < 10_000 ? time.toISOString() : null;
}

/** Parses text or milliseconds to ISO 8601 in UTC. Null if the value is missing or not a valid date. */
export const optionalToolTime = z.unknown().optional().transform(isoOf);

export const toolTime = optionalToolTime.pipe(z.string('is not a valid date'));

/** Text that a tool may leave out. */
export const optionalToolText = z
  .string()
  .nullish()
  .transform((value) => value || null);

export function dateOf(time: string | null): Date | null {
  return time === null ? null : new Date(time);
}

/** The end date, or null if it is before the start, so that no duration is negative. */
export function endOf(start: string | null, end: string | null): Date | null {
  return start !== null && end !== null && end < start ? null : dateOf(end);
}
