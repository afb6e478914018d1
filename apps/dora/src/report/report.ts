import type { DoraReport, Interval } from '@leadline/contracts';
import { caveatsOf, type CurrentState } from './caveats';
import { daysIn } from './days';
import { detailsOf, figuresOf } from './figures';
import { readGaps } from './gaps';
import { bucketOf, metricsOf } from './metrics';
import { bucketsOf } from './periods';
import type { Snapshot } from './reader';
import type { MetricInputs } from './reasons';
import { NOT_COMPUTED, readTimelines } from './timeline';
import { windowBefore, windowView, type Window } from './window';

export async function readReport(
  snapshot: Snapshot & { current: CurrentState },
  window: Window,
  interval: Interval,
  now: Date,
): Promise<DoraReport> {
  const { store, project, isEnabled, current } = snapshot;
  const buckets = bucketsOf(window, interval);
  const previous = windowBefore(window);
  const span = { from: previous.from, to: window.to };
  const [timeline = NOT_COMPUTED] = (
    await readTimelines(store, project ? [project.id] : [], span, (it) => it)
  ).values();

  const daysOf = daysIn(window.tz);
  const inputsIn = (part: Window): MetricInputs => ({
    isEnabled,
    ...figuresOf(timeline, part, daysOf),
    ...detailsOf(timeline, part),
  });
  const inputs = inputsIn(window);
  const { evidence } = inputs;
  return {
    window: windowView(window),
    ...metricsOf(window, inputs, now),
    caveats: project && evidence ? caveatsOf(window, evidence, await readGaps(store, project.id, window), current) : [],
    computedAt: project?.computedAt.toISOString() ?? null,
    previous: { window: windowView(previous), ...metricsOf(previous, inputsIn(previous), now) },
    interval,
    series: buckets.map((bucket) => bucketOf({ ...bucket, ...figuresOf(timeline, bucket, daysOf) }, inputs)),
  };
}
