import { listBuilds, type ListedJob, type ListContext, type Position } from './listing';
import type { ListedBuild } from './schema';

const BUILDS_PER_STEP = 50;

/** How far one job's builds are stored. */
export interface Progress {
  /** The newest build up to which all builds are finished and stored, as `number@time`. */
  settled?: string;
  /** An interrupted listing: its position, and the value that `settled` gets when it ends. */
  unfinished?: { position: Position; settling?: string };
}

interface Step {
  builds: ListedBuild[];
  progress: Progress;
  /** Whether build numbers are missing in or before the listed range. */
  skipsNumbers: boolean;
}

export interface WalkContext extends ListContext {
  horizon: Date | null;
}

/** Lists the builds that are new or were still running. Jenkins has no time filter, so this reads back to `settled`. */
export async function* walkBuilds(walkContext: WalkContext, job: ListedJob, progress: Progress): AsyncGenerator<Step> {
  const caughtUp = progress.unfinished ? yield* walk(walkContext, job, progress) : progress;
  yield* walk(walkContext, job, caughtUp);
}

async function* walk(
  walkContext: WalkContext,
  job: ListedJob,
  { settled, unfinished }: Progress,
): AsyncGenerator<Step, Progress> {
  const { api, query, horizon } = walkContext;
  const builds: ListedBuild[] = [];
  let settling = unfinished?.settling;
  let expected: number | undefined;
  let skipsNumbers = false;
  for await (const { record, position, isBrief } of listBuilds(walkContext, job, unfinished?.position)) {
    skipsNumbers ||= position.number < (expected ?? 0);
    expected = position.number - 1;
    const [build] = api.wellFormed(query.schema, [record], `${job.fullName}, near #${position.number}`);
    if (!build) continue;
    if (horizon && new Date(build.scheduledAt) < horizon) break;
    // The time is included, because a recreated job starts again at 1.
    const identity = `${build.number}@${build.scheduledAt}`;
    settling = build.building ? undefined : (settling ?? identity);
    if (identity === settled) break;
    if (builds.push({ ...build, isBrief }) === BUILDS_PER_STEP) {
      yield { builds: builds.splice(0), progress: { settled, unfinished: { position, settling } }, skipsNumbers };
    }
  }
  const progress = { settled: settling };
  // The list may also end before it reaches `settled`.
  skipsNumbers ||= settled !== undefined && (expected ?? 0) > Number.parseInt(settled);
  yield { builds, progress, skipsNumbers };
  return progress;
}
