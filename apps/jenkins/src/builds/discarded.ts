import { unescape } from 'node:querystring';
import { mayDeployToProduction, type Batch, type Collecting, type ScopeOf } from '@leadline/plugin-sdk';
import type { Jenkins } from '../forms';
import { branchOfJob } from './commits';
import type { ListedJob } from './listing';
import type { Build } from './schema';

/** Smaller gaps in the build numbers are taken as manual deletions, and larger ones as log rotation. */
const MAX_DELETED_BY_HAND = 2;

type Numbered = Pick<Build, 'number' | 'scheduledAt'>;

/** The numbers and times of these jobs' stored and skipped builds. They are read in pages to limit memory use. */
export async function knownBuilds(
  stored: Collecting<Jenkins, Build, unknown>['stored'],
  skippedBuilds: Build[],
  jobs: string[],
): Promise<Map<string, Numbered[]>> {
  const known = new Map(jobs.map((job): [string, Numbered[]] => [job, []]));
  const add = ({ job, number, scheduledAt }: Build): void => void known.get(job)?.push({ number, scheduledAt });
  skippedBuilds.forEach(add);
  if (known.size > 0) for await (const page of stored.notBefore('scheduledAt', new Date(0))) page.forEach(add);
  return known;
}

/**
 * The time of the first build after the latest gap that log rotation left. Null if no build is missing since `horizon`.
 */
export function discardedBefore(
  builds: Numbered[],
  firstBuild: ListedJob['firstBuild'] | undefined,
  horizon: Date | null,
): string | null {
  if (!firstBuild) return null;
  const known = [...builds, { number: firstBuild.number, scheduledAt: firstBuild.timestamp }];
  const isWanted = ({ scheduledAt }: Numbered): boolean => !horizon || new Date(scheduledAt) > horizon;
  const afterGap = known
    .sort((one, other) => other.scheduledAt.localeCompare(one.scheduledAt))
    .find((build, index) => {
      const older = known[index + 1];
      if (!older) return build.number > 1 && isWanted(build);
      const missing = build.number - older.number - 1;
      // A gap just before Jenkins's oldest build is log rotation since the last sync, however small.
      return missing > (build.number === firstBuild.number ? 0 : MAX_DELETED_BY_HAND) && isWanted(older);
    });
  return afterGap?.scheduledAt ?? null;
}

/** The history gap of a scope: the latest among its jobs that can deploy to production. */
export function gapOf(
  jobs: [job: string, { discardedBefore?: string | null }][],
  { fields, rules }: ScopeOf<Jenkins>,
): Batch<never, never>['gap'] {
  const [latest] = jobs
    .filter(([job]) => mayDeployToProduction({ branch: branchOfJob(job, fields.fullName) }, rules))
    .flatMap(([job, { discardedBefore: until }]) => (until ? { job, until } : []))
    .sort((one, other) => other.until.localeCompare(one.until));
  if (!latest) return null;
  return {
    text: `Jenkins had discarded builds of ${unescape(latest.job)} before ${latest.until.slice(0, 10)} when Leadline read the job, so their deployments are missing.`,
    untilDate: new Date(latest.until),
  };
}
