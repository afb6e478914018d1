import { messageOf, type Request, type RunnerApi } from '@leadline/contracts';
import { isOutage } from '@leadline/messaging';
import { shortened } from './task-report';

const FIRST_RETRY_MS = 500;
const MAX_OUTAGE_RETRY_MS = 5000;
const MAX_SPREAD_MS = 60_000;

/** Thrown by a task that cannot start yet. It gives its worker slot back, and runs again from its start. */
export class Postponed extends Error {
  constructor(
    readonly forMs: number,
    reason: string,
  ) {
    super(reason);
  }
}

export interface Attempt {
  /** From 1. */
  attempt: number;
  /** How long the task has been postponed for outages so far. */
  outageMs: number;
}

export type Ending = Pick<Request<RunnerApi['finishTask']>, 'outcome' | 'message' | 'retry' | 'failedByOutage'>;

/** How a task that threw `error` ends. It waits out an outage of PostgreSQL, NATS or a service for up to `maxOutageMs`. */
export function endingAfter(error: unknown, { attempt, outageMs }: Attempt, maxOutageMs: number): Ending {
  const message = shortened(messageOf(error));
  const backoffMs = FIRST_RETRY_MS * 2 ** (attempt - 1);
  if (error instanceof Postponed) {
    // Otherwise a thousand tasks that share a slow budget would all come back for each free request.
    const inMs = Math.ceil(Math.max(error.forMs, Math.min(backoffMs, MAX_SPREAD_MS)));
    return { outcome: 'interrupted', message, retry: { inMs, isOutage: false } };
  }
  if (!isOutage(error)) return { outcome: 'failed', message };
  if (outageMs >= maxOutageMs) return { outcome: 'failed', message, failedByOutage: true };
  const retry = { inMs: Math.min(backoffMs, MAX_OUTAGE_RETRY_MS), isOutage: true };
  return { outcome: 'interrupted', message: `Waiting for an outage to end: ${message}`, retry };
}
