import { Cron } from 'croner';
import { text } from './fields';

/** The first time after `after` that a five-field cron line names, read in UTC. */
export function nextOccurrence(cronLine: string, after: Date): Date | null {
  return new Cron(cronLine, { utcOffset: 0, mode: '5-part' }).nextRun(after);
}

const FIELDS = [
  { name: 'minute', values: '0 to 59' },
  { name: 'hour', values: '0 to 23' },
  { name: 'day', values: '1 to 31' },
  { name: 'month', values: '1 to 12 or JAN to DEC' },
  { name: 'weekday', values: '0 to 7 or SUN to SAT' },
];

function isReadable(cronLine: string): boolean {
  // Croner would take a date as a one-off schedule.
  if (cronLine.includes(':')) return false;
  try {
    nextOccurrence(cronLine, new Date());
    return true;
  } catch {
    return false;
  }
}

/** Why nothing can be scheduled by a cron line. Croner's own messages count days and months from 0, and speak of seconds. */
export function cronProblemOf(cronLine: string): string | undefined {
  if (isReadable(cronLine)) return nextOccurrence(cronLine, new Date()) ? undefined : 'it never comes due';
  const parts = cronLine.match(/\S+/g) ?? [];
  if (parts.length !== FIELDS.length)
    return `it needs five fields, for minute, hour, day, month and weekday, and has ${parts.length}`;
  const wrong = parts.findIndex(
    (part, at) => !isReadable(FIELDS.map((_, each) => (each === at ? part : '*')).join(' ')),
  );
  const field = FIELDS[wrong];
  if (!field) return 'its fields do not fit together';
  const forms = /^\w+$/.test(parts[wrong] ?? '') ? '' : ', or a list, rising range or step such as 1,3 or 1-3 or */2';
  return `the ${field.name} is "${parts[wrong]}", but must be ${field.values}${forms}`;
}

export const cronLine = text(200).superRefine((value, context) => {
  const problem = cronProblemOf(value);
  if (problem) context.addIssue({ code: 'custom', message: `is not a cron line such as "0 0 * * *" (${problem})` });
});
