import { z } from 'zod';
import { time } from '../../server/requests';

const DAY_MS = 86_400_000;
const SECOND_MS = 1000;

/** The search syntax: `A..B` with `*` for an open end, `>A`, `>=A`, `<A`, `<=A` or `A`. The bounds come out inclusive. */
export const DateRange = z
  .string()
  .transform(boundsOf)
  .pipe(z.object({ from: z.date().optional(), to: z.date().optional() }));

function boundsOf(text: string): { from?: Date; to?: Date } {
  const [, operator, operand = ''] = /^([<>]=?)?(.*)$/.exec(text) ?? [];
  if (operator === '>') return { from: new Date(endOf(operand) + 1) };
  if (operator === '>=') return { from: new Date(startOf(operand)) };
  if (operator === '<') return { to: new Date(startOf(operand) - 1) };
  if (operator === '<=') return { to: new Date(endOf(operand)) };
  const [from = '', to = from] = operand.split('..');
  return { from: from === '*' ? undefined : new Date(startOf(from)), to: to === '*' ? undefined : new Date(endOf(to)) };
}

function startOf(text: string): number {
  return time.safeParse(text).data?.getTime() ?? NaN;
}

/** A date stands for its whole day, and a time for its whole second. */
function endOf(text: string): number {
  return startOf(text) + (text.includes('T') ? SECOND_MS : DAY_MS) - 1;
}
