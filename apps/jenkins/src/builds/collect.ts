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
import { job as jobCollection } from '../job';
import { parameterOf } from './commits';
import { BuildCompleter } from './complete';
import { convertBuild } from './convert';
import { deployingPart, isForPullRequest } from './deployments';
import { discardedBefore, gapOf, knownBuilds } from './discarded';
import { listJobs, type ListedJob } from './listing';
import { sampleRuns } from './sample';
import { buildQuery, keyOf, type Build } from './schema';
import { walkBuilds, type Progress, type WalkContext } from './walk';

interface JobCursor extends Progress {
  /** Whether all builds up to this progress were stored with their stages. */
  withStages: boolean;
  /** Whether they were stored with the commits of their upstream builds. */
  withUpstream?: boolean;
  /** The parameters whose values those builds are stored with. */
  parameters?: string[];
  /** The time before which Jenkins discarded builds that were never read. Null if none, and absent until calculated. */
  discardedBefore?: string | null;
}
/** One entry for the job, or one for each branch of a multibranch job. */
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
  needsCollecting,
  sample: async (context) => ({ jobRuns: await sampleRuns(context) }),
};

/** If not, all the job's builds are read again. */
function hasWhatRulesNeed(cursor: JobCursor, scope: ScopeOf<Jenkins>, hasStages: boolean): boolean {
  const part = deployingPart(scope);
  return (
    (cursor.withStages || !hasStages || part !== 'stage') &&
    (cursor.withUpstream === true || !part) &&
    isDeepStrictEqual(cursor.parameters ?? [], parametersOf(scope.rules))
  );
}

async function needsCollecting({
  scope,
  cursor = [],
  storedBy,
}: Pick<Context, 'scope' | 'cursor' | 'storedBy'>): Promise<boolean> {
  const [job] = await storedBy(jobCollection).find({});
  return cursor.some(([, ofJob]) => !hasWhatRulesNeed(ofJob, scope, job?.kind !== 'freestyle'));
}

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
  const walkContext = { api, horizon, query: buildQuery(parametersOf(scope.rules)) };
  const completer = new BuildCompleter(context, walkContext.query);
  const cursors = new Map(cursor);
  const firstBuilds = new Map<string, ListedJob['firstBuild']>();
  const running = new Set<string>();
  for await (const job of listJobs(walkContext, scope.fields.fullName, !cursor)) {
    firstBuilds.set(job.fullName, job.firstBuild);
    const before = cursors.get(job.fullName);
    let discarded = before ? before.discardedBefore : job.firstBuild?.number === 1 ? null : undefined;
    try {
      for await (const step of collectJob(context, walkContext, completer, job, before)) {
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
  const skippedBuilds = await completer.skippedBuilds();
  // Skipped builds still exist, so they must not be treated as deleted.
  for (const build of skippedBuilds) running.add(keyOf(build));
  const deletedWhileRunning = (await stored.find({ building: true })).filter((build) => !running.has(keyOf(build)));
  const remaining = [...cursors].filter(([job]) => firstBuilds.has(job));
  const unchecked = remaining.filter(([, progress]) => progress.discardedBefore === undefined);
  const known = await knownBuilds(
    stored,
    skippedBuilds,
    unchecked.map(([job]) => job),
  );
  for (const [job, progress] of unchecked) {
    progress.discardedBefore = discardedBefore(known.get(job) ?? [], firstBuilds.get(job), horizon);
  }
  yield {
    items: deletedWhileRunning.map((build) => ({ ...build, building: false })),
    cursor: remaining,
    gap: deployingPart(scope) ? gapOf(remaining, scope) : null,
  };
  for (const warning of await completer.warnings()) context.warn(warning);
}

async function* collectJob(
  { scope }: Context,
  walkContext: WalkContext,
  completer: BuildCompleter,
  job: ListedJob,
  cursor: JobCursor | undefined,
): AsyncGenerator<Batch<Build, JobCursor> & { cursor: JobCursor; skipsNumbers: boolean }> {
  const needsStages = deployingPart(scope) === 'stage' && job.kind === 'pipeline';
  const parameters = parametersOf(scope.rules);
  const isCursorUsable = cursor && hasWhatRulesNeed(cursor, scope, job.kind === 'pipeline');
  const withUpstream = !isCursorUsable || cursor.withUpstream;
  let reached: Progress = isCursorUsable ? cursor : {};
  for await (const { builds: listed, progress, skipsNumbers } of walkBuilds(walkContext, job, reached)) {
    if (listed.length === 0 && !reached.unfinished && progress.settled === reached.settled) continue;
    reached = progress;
    const batch = await completer.complete(job, listed);
    const withStages = needsStages && completer.stages.isAvailable;
    yield { ...batch, skipsNumbers, cursor: { ...progress, withStages, withUpstream, parameters } };
  }
}
