import { ignoring, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { pathOf } from '../api';
import type { UpstreamBuild } from './actions';
import { withInherited } from './commits';
import { BUILD_FIELDS, listedBuild, type Inherited, type ListedBuild } from './schema';

const BUILDS_PER_PAGE = 100;
const MAX_PAGES_KEPT = 20;
const MAX_CHAIN_LENGTH = 10;

const page = z.object({
  firstBuild: z.object({ number: z.int() }).nullable().catch(null),
  allBuilds: z.array(listedBuild.nullable().catch(null)).transform((builds) => builds.filter((one) => one !== null)),
});
/** Null if its job cannot be read, and undefined if only this request failed. */
type Page = z.infer<typeof page> | null | undefined;

/** Finds the commits that builds inherit from upstream or replayed builds. Use one instance per sync. */
export class UpstreamReader {
  /** Jobs that are gone, or that the user may not read. */
  readonly unreadable = new Set<string>();
  /** An LRU cache: the most recently used page is last. */
  private readonly pages = new Map<string, Promise<Page>>();

  constructor(private readonly api: ToolClient) {}

  /** Undefined if the build has no upstream build, or Jenkins has deleted that build. */
  async inheritedBy(
    build: { job: string; scheduledAt: string; source?: UpstreamBuild },
    length = 1,
  ): Promise<Inherited | undefined> {
    if (!build.source || length > MAX_CHAIN_LENGTH) return undefined;
    const { job = build.job, number, isReplay } = build.source;
    const earlier = await this.find(job, number);
    // A recreated job starts again at 1, so the number may now belong to a later build.
    if (!earlier || earlier.scheduledAt > build.scheduledAt) return undefined;
    const inherited = await this.inheritedBy({ ...earlier, job }, length + 1);
    return isReplay ? inherited : withInherited(earlier, inherited);
  }

  private async find(job: string, number: number): Promise<ListedBuild | undefined> {
    const newest = await this.page(job, 0);
    if (newest === null || number < (newest?.firstBuild?.number ?? 0)) return undefined;
    const findIn = (listed: Page): ListedBuild | undefined => listed?.allBuilds.find((one) => one.number === number);
    // The page that has the build, unless newer builds were deleted.
    const index = Math.floor(Math.max(0, (newest?.allBuilds[0]?.number ?? 0) - number) / BUILDS_PER_PAGE);
    return (
      findIn(newest) ??
      findIn(await this.page(job, index)) ??
      this.api
        .read(`${pathOf(job)}/${number}/api/json`, listedBuild, { query: { tree: BUILD_FIELDS } })
        .catch(ignoring('notFound'))
    );
  }

  private page(job: string, index: number): Promise<Page> {
    const key = `${index} ${job}`;
    const known = this.pages.get(key) ?? this.read(job, index * BUILDS_PER_PAGE);
    this.pages.delete(key);
    this.pages.set(key, known);
    for (const old of [...this.pages.keys()].slice(0, -MAX_PAGES_KEPT)) this.pages.delete(old);
    return known;
  }

  private read(job: string, start: number): Promise<Page> {
    const tree = `firstBuild[number],allBuilds[${BUILD_FIELDS}]{${start},${start + BUILDS_PER_PAGE}}`;
    return this.api
      .read(`${pathOf(job)}/api/json`, page, { query: { tree } })
      .catch(ignoring('unavailable', 'refused', 'answer'))
      .catch((error: unknown) => {
        ignoring('notFound', 'permission')(error);
        this.unreadable.add(job);
        return null;
      });
  }
}
