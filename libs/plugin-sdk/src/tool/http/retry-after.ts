import type { ToolResponse } from './response';

const FIRST_BACKOFF_MS = 500;
const MAX_BACKOFF_MS = 60_000;
const MAX_ESCALATED_WAIT_MS = 16 * 60_000;

/** Doubles with each attempt. The jitter keeps tasks that failed together from returning together. */
export function backoffMs(attempt: number, random: number): number {
  return Math.min(MAX_BACKOFF_MS, FIRST_BACKOFF_MS * 2 ** (attempt - 1)) * (0.5 + random / 2);
}

/** For a rate limit without a reset time: the wait doubles each time the same request is limited again. */
export function escalatedWaitMs(firstMs: number, occurrence: number): number {
  return Math.max(firstMs, Math.min(MAX_ESCALATED_WAIT_MS, firstMs * 2 ** (occurrence - 1)));
}

function limitHeader({ headers }: ToolResponse, name: string): string | undefined {
  return headers[`ratelimit-${name}`] ?? headers[`x-ratelimit-${name}`];
}

/** Tools write a wait as seconds, as seconds since 1970, or as a date. */
function msUntil(moment: string | undefined, now: number): number | undefined {
  if (!moment) return undefined;
  const seconds = Number(moment);
  const ms = Number.isNaN(seconds) ? Date.parse(moment) - now : seconds * 1000 - (seconds > 1e9 ? now : 0);
  return Number.isNaN(ms) ? undefined : Math.max(0, ms);
}

/** The wait that the response's headers ask for, by the tool's clock. Undefined if they ask for none. */
export function requestedWaitMs(response: ToolResponse, toolNow: number): number | undefined {
  const retryAfter = response.status >= 400 ? msUntil(response.headers['retry-after'], toolNow) : undefined;
  if (retryAfter !== undefined) return retryAfter;
  return limitHeader(response, 'remaining') === '0' ? msUntil(limitHeader(response, 'reset'), toolNow) : undefined;
}

/** A 403 is a rate limit only when it says so; otherwise waiting would hide a missing permission. */
export function isThrottled(response: ToolResponse): boolean {
  const hasLimitHeaders = response.headers['retry-after'] !== undefined || limitHeader(response, 'remaining') === '0';
  return response.status === 429 || (response.status === 403 && hasLimitHeaders);
}
