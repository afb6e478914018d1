import { Failure, messageOf } from '@leadline/contracts';
import type { ToolResponse } from './response';

export type ToolProblem =
  | 'address'
  | 'tls'
  | 'credentials'
  | 'permission'
  | 'notFound'
  /** The tool understood the request and will not serve it: a 400, a 410, or GraphQL errors. */
  | 'refused'
  | 'throttled'
  /** A time-out, a broken connection or a 5xx. */
  | 'unavailable'
  /** A response that is too large, or does not have the expected form. */
  | 'answer';

/**
 * A failed request to a tool. Our API reports it as invalid input, because the connection's settings are the likely
 * cause.
 */
export class ToolError extends Failure {
  constructor(
    readonly problem: ToolProblem,
    message: string,
    readonly status?: number,
  ) {
    super('invalid', message);
  }
}

export function isToolError(error: unknown, ...problems: ToolProblem[]): error is ToolError {
  return error instanceof ToolError && problems.includes(error.problem);
}

/** For `catch`: turns these problems into `undefined`, and lets all others through. */
export function ignoring(...problems: ToolProblem[]): (error: unknown) => undefined {
  return (error) => {
    if (!isToolError(error, ...problems)) throw error;
  };
}

const MAX_QUOTED_LENGTH = 300;
const UNREACHABLE = /^(ENOTFOUND|ECONNREFUSED|EHOSTUNREACH|ENETUNREACH|UND_ERR_CONNECT_TIMEOUT)$|^bad port$/;
const TLS = /CERT|SSL|TLS|UNABLE_TO_VERIFY|EPROTO/;

function rootCause(error: unknown): unknown {
  const hasCause = typeof error === 'object' && error !== null && 'cause' in error && error.cause;
  return hasCause ? rootCause(hasCause) : error;
}

/** Classifies a request that got no response. */
export function networkError(error: unknown, origin: string, viaProxy: boolean): ToolError {
  const cause = rootCause(error);
  const detail = messageOf(cause).trim();
  const code = typeof cause === 'object' && cause !== null && 'code' in cause ? String(cause.code) : detail;
  if (TLS.test(code)) {
    const advice = 'Check the scheme, and give a private CA as caCert';
    return new ToolError('tls', `No trusted TLS connection to ${origin}: ${detail}. ${advice}.`);
  }
  if (UNREACHABLE.test(code) || detail.startsWith('Proxy response')) {
    const [route, field] = viaProxy ? [' through the proxy', 'endpoint and the proxy'] : ['', 'endpoint'];
    return new ToolError('address', `Cannot reach the address ${origin}${route}: ${detail}. Check the ${field}.`);
  }
  return new ToolError('unavailable', `${origin} sent no complete response: ${detail}`);
}

function textOf(body: unknown): string {
  try {
    return typeof body === 'string' ? body.trim() : JSON.stringify(body);
  } catch {
    // It is nested deeper than the stack.
    return '';
  }
}

/** An excerpt of the response body for an error message. HTML pages are left out. */
export function quoted(body: unknown): string {
  const text = textOf(body);
  return text === '' || text.startsWith('<') ? '' : `: ${text.slice(0, MAX_QUOTED_LENGTH)}`;
}

/** Classifies an error response. `permissions` describes what the credentials need, to explain a 403. */
export function statusError({ status, body }: ToolResponse, request: string, permissions: string): ToolError {
  const summary = `${request} answered ${status}${quoted(body)}`;
  if (status === 401) return new ToolError('credentials', `The credentials were refused. ${summary}`, status);
  if (status === 403) return new ToolError('permission', `A permission is missing: ${permissions}. ${summary}`, status);
  if (status === 407) return new ToolError('address', `The proxy refused its credentials. ${summary}`, status);
  if (status === 404) {
    return new ToolError(
      'notFound',
      `Nothing is at this address, or the credentials cannot see it. ${summary}`,
      status,
    );
  }
  return new ToolError(status >= 500 || status === 408 ? 'unavailable' : 'refused', summary, status);
}
