import { unescape } from 'node:querystring';

export const TIMEOUT_MS = 10_000;
/** After this, a notification is no longer worth sending. */
export const MAX_AGE_MS = 24 * 3_600_000;

const FIRST_RETRY_MS = 1000;
const MAX_RETRY_MS = 10 * 60_000;

/** Why a receiver did not take a notification. It quotes neither an error nor an answer, which may hold the secret URL. */
export interface Refusal {
  problem: string;
  status?: number;
  retryAfter?: string | null;
}

/** Null if the receiver took it. */
export async function post(address: string, body: object): Promise<Refusal | null> {
  const url = new URL(address);
  const headers = new Headers({ 'Content-Type': 'application/json' });
  // `fetch` refuses a URL with credentials.
  if (url.username || url.password) {
    headers.set(
      'Authorization',
      `Basic ${Buffer.from(unescape(`${url.username}:${url.password}`)).toString('base64')}`,
    );
    url.username = url.password = '';
  }
  const signal = AbortSignal.timeout(TIMEOUT_MS);
  try {
    const response = await fetch(url, {
      method: 'POST',
      headers,
      body: JSON.stringify(body),
      redirect: 'manual',
      signal,
    });
    await response.body?.cancel().catch(() => undefined);
    const { ok, status } = response;
    const problem = `answered ${status}${status < 400 ? ', and redirects are not followed' : ''}`;
    return ok ? null : { problem, status, retryAfter: response.headers.get('Retry-After') };
  } catch (error) {
    if (signal.aborted) return { problem: `did not answer within ${TIMEOUT_MS / 1000} s` };
    const code = (error as { cause?: { code?: string } }).cause?.code;
    return { problem: `cannot be reached${code ? `: ${code}` : ''}` };
  }
}

/** How long to wait after so many attempts. Null to give up. */
export function retryDelayMs(
  { status, retryAfter }: Refusal,
  attempts: number,
  createdAt: Date,
  now: Date,
): number | null {
  if (status !== undefined && status < 500 && status !== 408 && status !== 429) return null;
  const backoffMs = Math.min(MAX_RETRY_MS, FIRST_RETRY_MS * 2 ** (attempts - 1));
  const delayMs = Math.max(backoffMs, requestedWaitMs(retryAfter ?? '', now));
  return now.getTime() + delayMs - createdAt.getTime() > MAX_AGE_MS ? null : delayMs;
}

/** `Retry-After` holds seconds or a date. */
function requestedWaitMs(retryAfter: string, now: Date): number {
  const seconds = Number(retryAfter);
  return (Number.isNaN(seconds) ? Date.parse(retryAfter) - now.getTime() : seconds * 1000) || 0;
}
