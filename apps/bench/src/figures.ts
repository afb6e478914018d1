export interface Figure {
  work: string;
  /** With its baseline, where it has one. */
  measured: string;
  goal: string;
  met: boolean;
}

/** `scale` shrinks the data, for a quick look while tuning. The goals hold at 1. */
export type Scenario = (scale: number) => AsyncIterable<Figure>;

export function duration(ms: number): string {
  return ms < 1000 ? `${ms.toPrecision(ms < 10 ? 2 : 3)} ms` : `${(ms / 1000).toPrecision(3)} s`;
}

export function timeFigure(work: string, ms: number, limitMs: number): Figure {
  const goal = `under ${limitMs < 1000 ? `${limitMs} ms` : `${limitMs / 1000} s`}`;
  return { work, measured: duration(ms), goal, met: ms < limitMs };
}

export function ratioFigure(work: string, ms: number, baselineMs: number, maxRatio: number): Figure {
  const ratio = ms / baselineMs;
  const measured = `${duration(ms)} against ${duration(baselineMs)}: ${ratio.toPrecision(3)}×`;
  return { work, measured, goal: `at most ${maxRatio}×`, met: ratio <= maxRatio };
}

export function memoryFigure(work: string, megabytes: number, limit: number): Figure {
  return { work, measured: `${Math.round(megabytes)} MB`, goal: `under ${limit} MB`, met: megabytes < limit };
}

const MAX_TIME_RATIO = 12;
const MAX_MEMORY_RATIO = 1.5;

/** One first sync, by a process that had done nothing before. */
export interface Cost {
  ms: number;
  peakMegabytes: number;
}

export function* growth(work: string, whole: Cost, tenth: Cost): Generator<Figure> {
  yield ratioFigure(`${work}, against a tenth`, whole.ms, tenth.ms, MAX_TIME_RATIO);
  const ratio = whole.peakMegabytes / tenth.peakMegabytes;
  yield {
    work: "Its collector's peak memory, against a tenth",
    measured: `${Math.round(whole.peakMegabytes)} MB against ${Math.round(tenth.peakMegabytes)} MB: ${ratio.toPrecision(2)}×`,
    goal: `flat: at most ${MAX_MEMORY_RATIO}×`,
    met: ratio <= MAX_MEMORY_RATIO,
  };
}

/** In milliseconds. */
export async function timed(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Times `work` again and again, after a few rounds that warm it up. */
export async function sample(count: number, work: () => Promise<unknown>): Promise<number[]> {
  const warmUps = 5;
  const times: number[] = [];
  while (times.length < warmUps + count) times.push(await timed(work));
  return times.slice(warmUps);
}

/** Nearest-rank. */
export function percentile(values: number[], fraction: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(fraction * values.length) - 1] ?? NaN;
}
