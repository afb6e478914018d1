import type { Collecting, Page } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import { pagesSince, FULL_PAGE, inSeconds } from '../lists';
import { restRun, type ListedRun } from './schema';

type Context = Pick<Collecting<Github, unknown, unknown>, 'api' | 'horizon' | 'warn'>;

// A filtered list ends after 1,000 runs, whatever its total says.
const LAST_PAGE = '10';
const UNFILTERED = `per_page=${FULL_PAGE.per_page}&exclude_pull_requests=true`;

function windowOf(since: Date | null, until: Date): string {
  const created = `${inSeconds(since ?? new Date(0))}..${inSeconds(until)}`;
  return `${UNFILTERED}&${new URLSearchParams({ created }).toString()}`;
}

/**
 * Lists the runs created since a time, newest first. No `created` filter is used at first, because GitHub's index for
 * it can lag by days. After 1,000 runs, a full sync continues in time windows, because deep offsets shift while GitHub
 * deletes old runs.
 */
export function listRuns(
  { api, horizon, warn }: Context,
  path: string,
  { since, from = UNFILTERED, isFull }: { since: Date | null; from?: string; isFull: boolean },
): AsyncIterable<Page<ListedRun>> {
  function windowBefore(oldest: Date, exhausted: URLSearchParams): string | undefined {
    if (!exhausted.get('created')?.endsWith(`..${inSeconds(oldest)}`)) return windowOf(since, oldest);
    warn(`Over 1,000 runs were created at ${inSeconds(oldest)}, and GitHub lists no more of them.`);
    return since && since >= oldest ? undefined : windowOf(since, new Date(oldest.getTime() - 1000));
  }

  async function* pages(): AsyncGenerator<Page<ListedRun>> {
    for (let position: string | undefined = from; position !== undefined;) {
      const query: URLSearchParams = new URLSearchParams(position);
      const { items, next }: Page<ListedRun> = await api.page(path, restRun, {
        from: position,
        field: 'workflow_runs',
      });
      const startsNewWindow: boolean =
        query.get('page') === LAST_PAGE && (query.has('created') || (isFull && next !== undefined));
      const oldest: ListedRun | undefined = startsNewWindow ? items.at(-1) : undefined;
      position = oldest ? windowBefore(new Date(oldest.createdAt), query) : next;
      yield { items, next: position };
    }
  }

  return pagesSince({ since, horizon }, ({ createdAt }) => createdAt, pages());
}
