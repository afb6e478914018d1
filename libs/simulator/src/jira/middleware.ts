import type { RequestHandler } from 'express';
import { refuse, type Site } from './site';

export const CREDENTIALS = {
  username: 'reader@example.com',
  /** Cloud's API token, or Data Center's password. */
  password: 'simulated-jira-password',
  /** Data Center's personal access token. */
  token: 'simulated-jira-token',
};

export interface RateLimit {
  requests: number;
  perSeconds: number;
}

/** Cloud takes Basic alone, and serves a search as anonymous when that fails. Data Center also takes a bearer token. */
export function authentication({ isCloud, state }: Site): RequestHandler {
  const { username, password, token } = CREDENTIALS;
  const basic = `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}`;
  const accepted = isCloud ? [basic] : [basic, `Bearer ${token}`];
  return ({ headers: { authorization = '' }, path }, response, next) => {
    if (state.tokenExpired || !accepted.includes(authorization)) {
      if (isCloud && authorization.startsWith('Bearer')) refuse(403, 'Failed to parse Connect Session Auth Token');
      if (authorization) response.set('X-Seraph-LoginReason', 'AUTHENTICATED_FAILED');
      if (!isCloud || !path.includes('/search')) refuse(401, 'Client must be authenticated to access this resource.');
      response.locals.isAnonymous = true;
    }
    next();
  };
}

/** The first pattern that a path matches gives the scopes that it needs. */
const SCOPES: [RegExp, string[]][] = [
  [/^\/agile\/.*\/configuration$/, ['read:board-scope.admin:jira-software', 'read:project:jira']],
  [/^\/agile\//, ['read:board-scope:jira-software', 'read:project:jira']],
  [/\/myself$/, ['read:jira-user']],
  [/^/, ['read:jira-work']],
];

/** The gateway does not say which scope is missing. */
export function tokenScopes({ state }: Site): RequestHandler {
  return ({ path }, response, next) => {
    const [, needed = []] = SCOPES.find(([pattern]) => pattern.test(path)) ?? [];
    if (!needed.some((scope) => state.missingScopes.has(scope))) next();
    else response.status(401).json({ code: 401, message: 'Unauthorized; scope does not match' });
  };
}

/** Its windows follow the real clock, since a client waits in real time. */
export function rateLimiting({ requests, perSeconds }: RateLimit): RequestHandler {
  let window = { endsAt: 0, used: 0 };
  return (_, response, next) => {
    if (Date.now() >= window.endsAt) window = { endsAt: Date.now() + perSeconds * 1000, used: 0 };
    const remaining = requests - ++window.used;
    response.set({ 'X-RateLimit-Limit': String(requests), 'X-RateLimit-Remaining': String(Math.max(0, remaining)) });
    if (remaining < 0) {
      response.set('Retry-After', String(Math.ceil((window.endsAt - Date.now()) / 1000)));
      refuse(429, 'Rate limit exceeded.');
    }
    next();
  };
}
