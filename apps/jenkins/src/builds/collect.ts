import { isDeepStrictEqual } from 'node:util';
import {
  asPipelines,
  ignoring,
  type Batch,
  type Collecting,
  type Collection,
  type ScopeOf,
} from '@leadline/plugin-sdk';
import { parametersOf, type Jenkins } from '../forms';
import { parameterOf } from './commits';
import { BuildCompleter } from './complete';
import { convertBuild } from './convert';
import { deployingPart, isForPullRequest } from './deployments';
import { discardedBefore, gapOf, knownBuilds } from './discarded';
import { listJobs, type ListedJob } from './listing';
import { buildQuery, keyOf, type Build } from './schema';
import { walkBuilds, type Progress, type Reading } from './walk';

interface JobCursor extends Progress {
  /** None of the builds that the progress covers lacks its stages. */
  withStages: boolean;
  /** Nor what it inherits from upstream builds. */
  withUpstream?: boolean;
  /** The parameters whose values those builds are stored with. */
  parameters?: string[];
  /** Absent until it has been worked out. What Jenkins discards after that is stored. */
  discardedBefore?: string | null;
}
/** By full name: the job's own, or one for each branch. */
type Cursor = [job: string, JobCursor][];
type Context = Collecting<Jenkins, Build, Cursor>;

export const builds: Collection<Jenkins, Build, Cursor> = {
  name: 'Builds',
  entities: ['CICD'],
  version: 3,
  keyOf,
  collect,
  into: asPipelines('JenkinsBuild', convertBuild),
  caveat,
};

function caveat(build: Build, scope: ScopeOf<Jenkins>): string | undefined {
  const unread = [...new Set(parametersOf(scope.rules))].filter((name) => {
    const parameter = parameterOf(build, name);
    return parameter ? parameter.value === undefined : !build.parameters;
  });
  const caveats = [
    deployingPart(scope) === 'stage' &&
      !build.stages &&
      'No stages are stored for some builds. If these are Pipeline builds, a sync may find deployments among them.',
    unread.length > 0 &&
      `No value of ${unread.join(' or ')} is stored for some builds. Once the rules are saved, a sync reads those that Jenkins still has.`,
  ];
  return caveats.filter(Boolean).join(' ') || undefined;
}

async function* collect(context: Context): AsyncGenerator<Batch<Build, Cursor>> {
  const { api, scope, cursor, horizon, stored } = context;
  const reading = { api, horizon, query: buildQuery(parametersOf(scope.rules)) };
  const completer = new BuildCompleter(context, reading.query);
  const cursors = new Map(cursor);
  const firstBuilds = new Map<string, ListedJob['firstBuild']>();
  const running = new Set<string>();
  for await (const job of listJobs(reading, scope.fields.fullName, !cursor)) {
    firstBuilds.set(job.fullName, job.firstBuild);
    const before = cursors.get(job.fullName);
    let discarded = before ? before.discardedBefore : job.firstBuild?.number === 1 ? null : undefined;
    try {
      for await (const step of collectJob(context, reading, completer, job, before)) {
        const { items = [], removed } = step;
        for (const build of items) if (build.building && !build.superseded) running.add(keyOf(build));
        if (step.skipsNumbers) discarded = undefined;
        cursors.set(job.fullName, {
          ...step.cursor,
          discardedBefore: isForPullRequest(job.fullName) ? null : discarded,
        });
        yield { items, removed, cursor: [...cursors] };
      }
    } catch (error) {
      // A branch can be deleted while it is read.
      ignoring('notFound')(error);
    }
  }
  yield await completer.retry();
  const waiting = await completer.waiting();
  // What was skipped is still in Jenkins.
  for (const build of waiting) running.add(keyOf(build));
  const vanished = (await stored.find({ building: true })).filter((build) => !running.has(keyOf(build)));
  const remaining = [...cursors].filter(([job]) => firstBuilds.has(job));
  const unchecked = remaining.filter(([, progress]) => progress.discardedBefore === undefined);
  const known = await knownBuilds(
    stored,
    waiting,
    unchecked.map(([job]) => job),
  );
  for (const [job, progress] of unchecked) {
    progress.discardedBefore = discardedBefore(known.get(job) ?? [], firstBuilds.get(job), horizon);
  }
  yield {
    items: vanished.map((build) => ({ ...build, building: false })),
    cursor: remaining,
    gap: deployingPart(scope) ? gapOf(remaining, scope) : null,
  };
  for (const warning of await completer.warnings()) context.warn(warning);
}

async function* collectJob(
  { scope }: Context,
  reading: Reading,
  completer: BuildCompleter,
  job: ListedJob,
  cursor: JobCursor | undefined,
): AsyncGenerator<Batch<Build, JobCursor> & { cursor: JobCursor; skipsNumbers: boolean }> {
  const part = deployingPart(scope);
  const needsStages = part === 'stage' && job.kind === 'pipeline';
  const parameters = parametersOf(scope.rules);
  // Where the rules need other things than are stored, all builds are read again.
  const isEnough =
    cursor &&
    (cursor.withStages || !needsStages) &&
    (cursor.withUpstream === true || !part) &&
    isDeepStrictEqual(cursor.parameters ?? [], parameters);
  let reached: Progress = isEnough ? cursor : {};
  for await (const { builds: listed, progress, skipsNumbers } of walkBuilds(reading, job, reached)) {
    if (listed.length === 0 && !reached.unfinished && progress.settled === reached.settled) continue;
    reached = progress;
    const batch = await completer.complete(job, listed);
    const withStages = needsStages && completer.stages.isAvailable;
    yield { ...batch, skipsNumbers, cursor: { ...progress, withStages, withUpstream: part !== undefined, parameters } };
  }
}
