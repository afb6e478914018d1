import { readableDuration, readableRate } from '@leadline/contracts';

export interface Scale {
  format: (value: number) => string;
  /** Round tick intervals for this unit, in ascending order. */
  steps: [number, ...number[]];
}

const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const ROUND = [1, 10, 100, 1000, 10_000].flatMap((power) => [power, 2 * power, 5 * power]);
const MAX_STEPS = 4;

export const COUNTS: Scale = { format: (count) => count.toLocaleString('en'), steps: [1, ...ROUND] };
export const RATES: Scale = { format: readableRate, steps: [0.01, 0.02, 0.05, 0.1, 0.25] };
export const DURATIONS: Scale = {
  format: readableDuration,
  steps: [
    15,
    ...[1, 5, 15, 30].map((minutes) => minutes * MINUTE),
    ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
    ...ROUND.map((days) => days * DAY),
  ],
};

/** Round ticks from zero to at least `highest`. The library's own would be round numbers of seconds. */
export function ticksUpTo(highest: number, { steps }: Scale): number[] {
  const step = steps.find((candidate) => candidate * MAX_STEPS >= highest) ?? highest / MAX_STEPS;
  return Array.from({ length: Math.max(1, Math.ceil(highest / step)) + 1 }, (_, index) => index * step);
}
