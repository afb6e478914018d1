import {
  groupBy,
  invalid,
  METRIC_NAMES,
  pageWindow,
  type DoraApi,
  type DoraOverview,
  type Input,
  type Output,
  type ProjectApi,
  type ProjectOverview,
} from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { scopeIds } from '@leadline/lake';
import { enablesDora } from '../settings';
import { daysIn } from './days';
import { metricsOf, valuesOf } from './metrics';
import { sharedCalendar } from './periods';
import { inputsOf } from './reasons';
import { eachTimeline, NOT_COMPUTED, type Timeline } from './timeline';
import { changesOf, Totals, totalsOf, type MetricChanges } from './totals';
import { weeksOf, windowBefore, type Window } from './window';

// The answer must fit one NATS message.
const MAX_POINTS = 100_000;

export type Listed = Output<ProjectApi['identifyMany']>['projects'][number];
type Choice = Pick<Input<DoraApi['getOverview']>, 'sort' | 'order' | 'page' | 'pageSize'>;
type Numbers = Pick<ProjectOverview, 'metrics' | 'series'> & Pick<Timeline, 'evidence'>;

interface Overview extends Pick<DoraOverview, 'totals'> {
  page: (Numbers & { state: Listed; change: MetricChanges })[];
}

function pageOf(projects: Listed[], choice: Choice): Listed[] {
  const { offset, limit } = pageWindow(choice);
  return projects.slice(offset, offset + limit);
}

/** The projects of the page, in any order, where that does not depend on their numbers. `projects` are in order of name. */
export function knownPage(projects: Listed[], choice: Choice): Listed[] | undefined {
  if (choice.sort === 'name') return pageOf(choice.order === 'asc' ? projects : projects.toReversed(), choice);
  return projects.length <= choice.pageSize ? pageOf(projects, choice) : undefined;
}

/** A rate's change is its difference. That of the others is relative: a day more means little after a month, and much after an hour. */
function sortValueOf(changes: MetricChanges, sort: Choice['sort']): number | null {
  const metric = METRIC_NAMES.find((name) => sort.startsWith(name));
  if (!metric) return null;
  const { value, difference, relative } = changes[metric];
  if (sort === metric) return value;
  if (difference === null || difference === 0 || metric.endsWith('Rate')) return difference;
  return relative ?? Number.MAX_VALUE;
}

/** Projects without a value come last in either order, and equal ones stay in order of name. */
function sorted(projects: Listed[], changeOf: (state: Listed) => MetricChanges, { sort, order }: Choice): Listed[] {
  if (sort === 'name') return order === 'asc' ? projects : projects.toReversed();
  return projects
    .map((state) => ({ state, value: sortValueOf(changeOf(state), sort) }))
    .sort(({ value: one }, { value: other }) => {
      if (one === null || other === null) return Number(one === null) - Number(other === null);
      return order === 'asc' ? one - other : other - one;
    })
    .map(({ state }) => state);
}

/** The ids of those that have a CI/CD scope in common with another, and so may have deployments in common. */
function sharingIds(projects: Listed[]): number[] {
  const holders = projects.flatMap(({ project, scopes }) =>
    scopeIds(scopes, 'cicd_scopes').map((rowId) => ({ rowId, id: project.id })),
  );
  const shared = [...groupBy(holders, ({ rowId }) => rowId).values()].filter(({ length }) => length > 1);
  return [...new Set(shared.flat().map(({ id }) => id))];
}

/** One page of many projects, and the totals of all, in a fixed number of queries. */
export async function readOverview(
  store: Store,
  projects: Listed[],
  window: Window,
  choice: Choice,
  now: Date,
): Promise<Overview> {
  if (weeksOf(window) * pageOf(projects, choice).length > MAX_POINTS) {
    throw invalid(
      'pageSize',
      `times the weeks of the window is more than the limit of ${MAX_POINTS}. Ask for less of either.`,
    );
  }
  const previous = windowBefore(window);
  const calendar = sharedCalendar();
  const weeks = calendar(window, 'week');
  const daysOf = daysIn(window.tz);
  const numbersOf = (timeline: Timeline, inputs = inputsOf(timeline, window, true, daysOf)): Numbers => ({
    evidence: timeline.evidence,
    metrics: metricsOf(window, inputs, now, calendar),
    series: weeks.map(({ date, from, to }) => ({
      date,
      deployments: timeline.deployments.countBefore(to) - timeline.deployments.countBefore(from),
    })),
  });

  const enabled = projects.filter(({ metrics }) => enablesDora(metrics));
  const idsOf = (states: Listed[]): number[] =>
    states.filter(({ metrics }) => enablesDora(metrics)).map(({ project }) => project.id);
  const known = knownPage(projects, choice);
  const onPage = new Set(idsOf(known ?? []));
  const [totals, totalsBefore] = [new Totals(window), new Totals(previous)];
  const [changes, numbers] = [new Map<number, MetricChanges>(), new Map<number, Numbers>()];
  const both = { from: previous.from, to: window.to, hashed: sharingIds(enabled) };
  await eachTimeline(store, idsOf(enabled), both, (timeline, id) => {
    const inputs = inputsOf(timeline, window, true, onPage.has(id) ? daysOf : undefined);
    const [values, before] = [valuesOf(window, inputs), valuesOf(previous, inputsOf(timeline, previous, true))];
    totals.add(timeline, values);
    totalsBefore.add(timeline, before);
    changes.set(id, changesOf(values, before));
    if (onPage.has(id)) numbers.set(id, numbersOf(timeline, inputs));
  });

  const unknown = valuesOf(window, inputsOf(NOT_COMPUTED, window, true));
  const changeOf = ({ project }: Listed): MetricChanges => changes.get(project.id) ?? changesOf(unknown, unknown);
  const page = pageOf(sorted(projects, changeOf, choice), choice);
  if (!known) await eachTimeline(store, idsOf(page), window, (timeline, id) => numbers.set(id, numbersOf(timeline)));
  return {
    totals: totalsOf(totals, totalsBefore, [...changes.values()]),
    page: page.map((state) => ({
      state,
      change: changeOf(state),
      ...(numbers.get(state.project.id) ??
        numbersOf(NOT_COMPUTED, inputsOf(NOT_COMPUTED, window, enablesDora(state.metrics)))),
    })),
  };
}
