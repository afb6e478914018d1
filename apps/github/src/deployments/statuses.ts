import type { Status } from './schema';

const FAILED = ['failure', 'error'];
// Breaks ties, because status times have a resolution of one second.
const ORDER = ['waiting', 'pending', 'queued', 'in_progress', ...FAILED, 'success', 'inactive'];

// Actions links each status to the job that deploys. A script's status often links to its run.
const RUN_URL = /^https?:.*\/actions\/runs\/(\d+)(?:\/jobs?\/(\d+))?/;
const RETENTION_MS = 90 * 24 * 3_600_000;
const SKIPPED_WITHIN_MS = 60_000;

export interface Link {
  url: string;
  runId: string;
  jobId: string | undefined;
}

/** Removes duplicates and sorts oldest first. */
export function historyOf(statuses: Status[]): Status[] {
  const distinct = new Map(statuses.map((status) => [`${status.createdAt} ${status.state}`, status]));
  return [...distinct.values()].sort(
    (a, b) => Date.parse(a.createdAt) - Date.parse(b.createdAt) || ORDER.indexOf(a.state) - ORDER.indexOf(b.state),
  );
}

/** A success is final whatever follows it, which is usually `inactive` after the next deployment. */
export function finalStatusOf(history: Status[]): Status | undefined {
  const last = history.findLast(({ state }) => state !== 'inactive');
  return history.find(({ state }) => state === 'success') ?? (last && FAILED.includes(last.state) ? last : undefined);
}

/** A job that is rejected or cancelled while it awaits approval is reported as failed, although it never ran. */
export function wasNeverApproved(history: Status[]): boolean {
  const has = (...states: string[]): boolean => history.some(({ state }) => states.includes(state));
  return has('waiting') && !has('in_progress', 'success');
}

/**
 * Whether the deployment succeeded, but its `success` status has expired. GitHub deletes all but the current status
 * after 90 days, and adds `inactive` only after a success. An immediate `inactive` does not count, because Vercel sets
 * that on a build that it skips.
 */
export function hasExpiredSuccess(history: Status[], createdAt: string, now: Date): boolean {
  const start = Date.parse(createdAt);
  const wasReplaced = (status: Status): boolean =>
    status.state === 'inactive' && Date.parse(status.createdAt) - start >= SKIPPED_WITHIN_MS;
  return now.getTime() - start >= RETENTION_MS && history.length > 0 && history.every(wasReplaced);
}

/** The job, or else the run, that created the deployment. Links of `inactive` statuses belong to a later deployment. */
export function linkOf(history: Status[]): Link | undefined {
  const links = [finalStatusOf(history), ...history.filter(({ state }) => state !== 'inactive')].flatMap((status) => {
    const [url, runId, jobId] = RUN_URL.exec(status?.logUrl ?? '') ?? [];
    return url && runId ? { url, runId, jobId } : [];
  });
  return links.find(({ jobId }) => jobId) ?? links[0];
}
