/** Guesses which jobs or environments are production: by their names, and else by the order in which they run. */
import { countBelow, groupBy, type Confidence } from '@leadline/contracts';
import { pathOf } from '../../source/suggestions/suggester';
import { refKindOf } from './names';
import type { Run, Series } from './series';

/** The share of runs that makes a habit. */
const USUALLY = 0.8;
const RECENT_RUNS = 200;
const MIN_RUNS = 3;
/** Each is compared with each other, and with more than these the order would prove little anyway. */
const MAX_COMPARED = 30;

export type Guesses = Record<Confidence, Series[]>;

function usually(runs: Run[], holds: (run: Run) => boolean): boolean {
  const recent = runs.slice(-RECENT_RUNS);
  return recent.length > 0 && recent.filter(holds).length >= recent.length * USUALLY;
}

function hasCommits({ runs }: Series): boolean {
  return usually(runs, ({ commitSha }) => commitSha !== undefined);
}

/** The median time from the end of a run of `earlier` to the start of the next run of `later`. */
function usualWait(earlier: Series, later: Series): number {
  const waits = later.runs.slice(-RECENT_RUNS).map(({ startedAt }) => {
    const before = earlier.runs[countBelow(earlier.runs, startedAt + 1, ({ finishedAt }) => finishedAt) - 1];
    return startedAt - (before?.finishedAt ?? -Infinity);
  });
  return waits.sort((a, b) => a - b)[Math.floor(waits.length / 2)] ?? Infinity;
}

/** Whether what `later` runs has usually passed `earlier` first, as a change passes staging before production. */
function precedes(earlier: Series, later: Series): boolean {
  if (hasCommits(earlier) && hasCommits(later)) {
    const byCommit = groupBy(earlier.runs, ({ commitSha }) => commitSha);
    return usually(later.runs, ({ commitSha, startedAt }) =>
      Boolean(byCommit.get(commitSha)?.some(({ finishedAt }) => finishedAt <= startedAt)),
    );
  }
  const isAsFrequent = earlier.runs.length >= later.runs.length * USUALLY;
  return later.runs.length >= MIN_RUNS && isAsFrequent && usualWait(earlier, later) * 2 < usualWait(later, earlier);
}

/** As the jobs for two regions do. */
function runTogether(one: Series, other: Series): boolean {
  const sharesCommits = (some: Series, others: Series): boolean => {
    const shas = new Set(others.runs.flatMap(({ commitSha }) => commitSha ?? []));
    return usually(some.runs, ({ commitSha }) => shas.has(commitSha ?? ''));
  };
  return sharesCommits(one, other) && sharesCommits(other, one);
}

/** By repository. A job that checks nothing out may deploy any of them, so it joins each group. */
function byRepository(all: Series[]): Series[][] {
  const groups = groupBy(all, ({ runs }) => pathOf(runs.findLast(({ repoUrl }) => repoUrl)?.repoUrl ?? ''));
  const anywhere = groups.get('') ?? [];
  if (groups.size === 1 || anywhere.length > MAX_COMPARED) return [...groups.values()];
  groups.delete('');
  return Array.from(groups.values(), (group) => [...group, ...anywhere]);
}

/** Whether the same name exists for another environment: `ship-staging` beside `ship`, `ship-live` or `ship-blue`. */
function hasTwin({ stem }: Series, all: Series[]): boolean {
  return all.some(
    (other) =>
      other.environment === 'other' &&
      other.action !== 'other' &&
      other.stem.length > 0 &&
      stem.length <= other.stem.length + 1 &&
      other.stem.every((word) => stem.includes(word)),
  );
}

function runsOnMainRefs({ runs }: Series): boolean {
  return usually(runs, ({ branch }) => !branch || refKindOf(branch) !== 'other branches');
}

function firstNonEmpty(...lists: Series[][]): Series[] {
  return lists.find((list) => list.length > 0) ?? [];
}

/** Those that come last. A job gives way to its own stages. */
function lastOf(candidates: Series[]): Series[] {
  if (candidates.length > MAX_COMPARED) return [];
  const onMainRefs = firstNonEmpty(candidates.filter(runsOnMainRefs), candidates);
  const innermost = onMainRefs.filter(({ name }) => !onMainRefs.some(({ runs }) => runs[0]?.within === name));
  return innermost.filter(
    (one) => !innermost.some((other) => other !== one && precedes(one, other) && !precedes(other, one)),
  );
}

function guessInRepository(all: Series[]): Partial<Guesses> {
  const possible = all.filter(({ environment, action }) => environment !== 'other' && action !== 'other');
  const named = possible.filter(({ environment }) => environment === 'production');
  const sure = firstNonEmpty(
    named.filter(({ action, stem }) => action === 'deploys' || stem.length === 0),
    named.filter((series) => series.action !== undefined || hasTwin(series, all)),
  );
  if (sure.length > 0) return { sure };

  const hinted = lastOf(
    firstNonEmpty(
      possible.filter((series) => series.action === 'deploys' || hasTwin(series, all)),
      named,
      possible.filter(({ action }) => action === 'mayDeploy'),
    ),
  );
  if (hinted.length > 0) {
    const agree = hinted.every((one) => hinted.every((other) => one === other || runTogether(one, other)));
    return agree ? { likely: hinted } : {};
  }

  // No name helps. What ends the pipeline may still be the deployment, above all if other branches never run it.
  const [last, rival] = lastOf(possible);
  if (!last || rival || last.runs.length < MIN_RUNS || !all.some((other) => other !== last && precedes(other, last)))
    return {};
  const isKeptToMainRefs = last.splitBy !== 'branch' && runsOnMainRefs(last) && !all.every(runsOnMainRefs);
  return isKeptToMainRefs ? { likely: [last] } : { unsure: [last] };
}

/** Each repository is judged by itself, since `deploy` may be production in one and staging in the next. */
export function guessProduction(all: Series[]): Guesses {
  const guesses = byRepository(all).map(guessInRepository);
  const of = (confidence: Confidence): Series[] => [...new Set(guesses.flatMap((guess) => guess[confidence] ?? []))];
  return { sure: of('sure'), likely: of('likely'), unsure: of('unsure') };
}
