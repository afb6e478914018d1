import { invalid, type Output, type ProjectApi, type ProjectOverview } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { enablesDora } from '../settings';
import { daysIn } from './days';
import { detailsOf, figuresOf } from './figures';
import { metricsOf } from './metrics';
import { sharedCalendar } from './periods';
import { NOT_COMPUTED, readTimelines, type Timeline } from './timeline';
import { lengthOf, type Window } from './window';

// The answer must fit one NATS message.
const MAX_POINTS = 100_000;

type Listed = Output<ProjectApi['identifyMany']>['projects'][number];
type Numbers = Pick<ProjectOverview, 'metrics' | 'series'> & Pick<Timeline, 'evidence'>;

/** The numbers of many projects, in as many queries as those of one. */
export async function readOverview(
  store: Store,
  projects: Listed[],
  window: Window,
  now: Date,
): Promise<(Numbers & { state: Listed })[]> {
  if (lengthOf(window).as('weeks') * projects.length > MAX_POINTS) {
    throw invalid(
      'pageSize',
      `times the weeks of the window is more than the limit of ${MAX_POINTS}. Ask for less of either.`,
    );
  }
  const calendar = sharedCalendar();
  const weeks = calendar(window, 'week');
  const daysOf = daysIn(window.tz);
  const numbersOf = (timeline: Timeline, isEnabled: boolean): Numbers => {
    const inputs = { isEnabled, ...figuresOf(timeline, window, daysOf), ...detailsOf(timeline, window) };
    return {
      evidence: timeline.evidence,
      metrics: metricsOf(window, inputs, now, calendar),
      series: weeks.map((week) => ({ date: week.date, deployments: timeline.deployments.within(week).length })),
    };
  };

  const enabledIds = projects.filter(({ metrics }) => enablesDora(metrics)).map(({ project }) => project.id);
  const numbers = await readTimelines(store, enabledIds, window, (timeline) => numbersOf(timeline, true));
  return projects.map((state) => ({
    state,
    ...(numbers.get(state.project.id) ?? numbersOf(NOT_COMPUTED, enablesDora(state.metrics))),
  }));
}
