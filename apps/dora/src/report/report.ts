import { setImmediate } from 'node:timers/promises';
import type { DoraGroup, DoraReport, Grouping, Interval } from '@leadline/contracts';
import { caveatsOf, type CurrentState } from './caveats';
import { daysIn } from './days';
import { figuresOf } from './figures';
import { readGaps } from './gaps';
import { bucketOf, metricsOf } from './metrics';
import { bucketsOf, sharedCalendar } from './periods';
import type { Snapshot } from './reader';
import { inputsOf } from './reasons';
import { eachTimeline, groupsOf, NOT_COMPUTED } from './timeline';
import { windowBefore, windowView, type Window } from './window';

export async function readReport(
  snapshot: Snapshot & { current: CurrentState },
  window: Window,
  { interval, groupBy }: { interval: Interval; groupBy?: Grouping },
  now: Date,
): Promise<DoraReport> {
  const { store, project, isEnabled, current } = snapshot;
  const buckets = bucketsOf(window, interval);
  const previous = windowBefore(window);
  let timeline = NOT_COMPUTED;
  const span = { from: previous.from, to: window.to, groupBy };
  await eachTimeline(store, project ? [project.id] : [], span, (read) => (timeline = read));
  const { evidence } = timeline;

  function numbers(): Omit<DoraReport, 'caveats'> {
    const [daysOf, calendar] = [daysIn(window.tz), sharedCalendar()];
    const metricsIn = (part: Window, rows = timeline): ReturnType<typeof metricsOf> =>
      metricsOf(part, inputsOf(rows, part, isEnabled, daysOf), now, calendar);
    const inputs = inputsOf(timeline, window, isEnabled, daysOf);
    const groups =
      groupBy && groupsOf(timeline, window).map(([key, rows]) => ({ key: key || null, ...metricsIn(window, rows) }));
    return {
      window: windowView(window),
      ...metricsOf(window, inputs, now, calendar),
      computedAt: project?.computedAt.toISOString() ?? null,
      previous: { window: windowView(previous), ...metricsIn(previous) },
      interval,
      series: buckets.map((bucket) => bucketOf({ ...bucket, ...figuresOf(timeline, bucket, daysOf) }, inputs)),
      ...(groups && { groups: groups.sort(byKey) }),
    };
  }

  // Once the query for the gaps is on its way, so that PostgreSQL works on it meanwhile.
  const [gaps, report] = await Promise.all([
    project && readGaps(store, project.id, window),
    setImmediate().then(numbers),
  ]);
  return { ...report, caveats: gaps && evidence ? caveatsOf(window, evidence, gaps, current) : [] };
}

function byKey({ key: one }: DoraGroup, { key: other }: DoraGroup): number {
  return one === null || other === null
    ? Number(one === null) - Number(other === null)
    : one.localeCompare(other, 'en');
}
