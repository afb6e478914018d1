import { Failure, type DomainScope } from '@leadline/contracts';
import { scopeIds, type Lake, type Miss, type ProductionDeployment } from '@leadline/lake';
import type { TaskContext } from '@leadline/plugin-sdk';
import { GitError } from '../git/git';
import type { Collected } from '../remote/clone';
import { presentIn } from './refs';
import { storeAncestries } from './store-history';

const HOUR_MS = 3600 * 1000;
/** A commit may reach the server after its deployment is reported, but not long after. */
const RECENT_MS = 7 * 24 * HOUR_MS;
/** After the first miss, the second and so on. Deliveries can start many syncs within a minute. */
const RETRY_WAITS_MS = [0, HOUR_MS, 6 * HOUR_MS, 24 * HOUR_MS];

const SHAS_PER_FETCH = 100;
const FETCHES_PER_SYNC = 20;

interface Wanted {
  sha: string;
  deployedAt: number;
}

function hasWaited({ attempts, triedDate }: Miss, now: number): boolean {
  return Math.max(0, now - triedDate.getTime()) >= (RETRY_WAITS_MS[attempts - 1] ?? Infinity);
}

/** What to ask for, in order: recent deployments before old ones, first attempts before repeats, then the newest. */
export function dueShas(wanted: Wanted[], misses: ReadonlyMap<string, Miss>, now: number): string[] {
  return wanted
    .map(({ sha, deployedAt }) => ({ sha, deployedAt, isRecent: now - deployedAt < RECENT_MS, miss: misses.get(sha) }))
    .filter(({ isRecent, miss }) => !miss || (isRecent && hasWaited(miss, now)))
    .sort(
      (a, b) =>
        +b.isRecent - +a.isRecent || (a.miss?.attempts ?? 0) - (b.miss?.attempts ?? 0) || b.deployedAt - a.deployedAt,
    )
    .map(({ sha }) => sha);
}

/** A forge deploys its own repository's commits, so those of the project's other ones are left to them. */
function wantedOf(deployments: ProductionDeployment[], unfetched: Set<string>, otherRepoIds: Set<string>): Wanted[] {
  const latest = new Map<string, number>();
  for (const { cicdScopeId, commits, finishedAt } of deployments) {
    if (otherRepoIds.has(cicdScopeId)) continue;
    for (const { commitSha } of commits) latest.set(commitSha.toLowerCase(), finishedAt);
  }
  return [...latest].flatMap(([sha, deployedAt]) => (unfetched.has(sha) ? { sha, deployedAt } : []));
}

/** The SHAs of a batch that the server refused. Servers word this differently, but all name the SHA. */
function refusedBy(error: unknown, batch: string[]): string[] {
  if (!(error instanceof GitError)) return [];
  if (error.message.includes('does not allow request for unadvertised object')) return batch;
  return batch.filter((sha) => error.message.includes(sha));
}

/** A server refuses a whole batch for one unknown SHA, so each costs a request. What is left waits for the next sync. */
async function fetchCommits(
  fetch: NonNullable<Collected['fetch']>,
  shas: string[],
  onRefused: (shas: string[]) => Promise<void>,
): Promise<void> {
  let pending = shas;
  let size = SHAS_PER_FETCH;
  for (let fetches = 0; fetches < FETCHES_PER_SYNC && pending.length > 0; fetches++) {
    const batch = pending.slice(0, size);
    let handled = batch;
    try {
      await fetch('commits', batch);
      size = Math.min(size * 2, SHAS_PER_FETCH);
    } catch (error) {
      handled = refusedBy(error, batch);
      if (handled.length === 0) throw error;
      await onRefused(handled);
      // Otherwise the first would wait until every other SHA of its batch is ruled out.
      size = 1;
    }
    pending = pending.filter((sha) => !handled.includes(sha));
  }
}

/** Stores the project's deployed commits that are on no branch, as far as this repository can supply them. */
export async function storeDeployedCommits(
  lake: Lake,
  { repoId, scopes }: { repoId: string; scopes: DomainScope[] },
  { repository, fetch }: Collected,
  { sync, warn }: Pick<TaskContext, 'sync' | 'warn'>,
): Promise<void> {
  const repoIds = scopeIds(scopes, 'repos');
  if (!repoIds.includes(repoId)) return;
  // Asked first, since it is usually empty and costs much less than the deployments.
  const unfetched = await lake.unfetchedCommits.of(scopeIds(scopes, 'cicd_scopes'), repoIds);
  if (unfetched.size === 0) return;
  const others = new Set(repoIds.filter((id) => id !== repoId));
  const wanted = wantedOf(await lake.activity.deployments(scopes), unfetched, others);
  const available = async (): Promise<Set<string>> => {
    const present = await presentIn(repository, new Set(wanted.map(({ sha }) => sha)));
    // The id of an annotated tag gives its commit, which nobody named.
    return new Set([...present].filter((sha) => unfetched.has(sha)));
  };
  const warnOf = (error: unknown): void => {
    if (!(error instanceof GitError || error instanceof Failure)) throw error;
    warn(`Cannot get the deployed commits that are on no branch: ${error.message}`);
  };

  if (fetch) {
    if (sync.fullSync) await lake.unfetchedCommits.forgetMisses(repoId);
    const [misses, present] = await Promise.all([lake.unfetchedCommits.misses(repoId), available()]);
    const due = dueShas(wanted, misses, Date.now()).filter((sha) => !present.has(sha));
    const record = (refused: string[]): Promise<void> => lake.unfetchedCommits.recordMisses(repoId, refused);
    await fetchCommits(fetch, due, record).catch(warnOf);
  }
  await storeAncestries(lake, repoId, repository, await available()).catch(warnOf);
}
