import type { Request, RequestHandler } from 'express';
import { basicPassword, credentials } from '../server/requests';
import type { App } from './app';
import { httpError } from './rest/responses';

interface Access {
  token: string;
  app: App;
}

/** The only one that is simulated, and GitHub's default. */
const API_VERSION = '2022-11-28';

/** It has no scopes, sees no organisations, and cannot be given `checks`. */
export const FINE_GRAINED_TOKEN = 'github_pat_simulated';

export function isFineGrained(request: Request): boolean {
  return tokenOf(request) === FINE_GRAINED_TOKEN;
}

export function tokenOf(request: Request): string | undefined {
  return credentials(request, 'Bearer');
}

export const requireHeaders: RequestHandler = (request, response, next) => {
  const version = request.get('X-GitHub-Api-Version') ?? API_VERSION;
  if (version !== API_VERSION) throw httpError(400, `The API version "${version}" is not supported.`);
  response.set('X-GitHub-Api-Version-Selected', version);
  if (request.get('User-Agent')) next();
  else response.status(403).type('html').send('Please make sure your request has a User-Agent header');
};

export function apiAuth(access: Access): RequestHandler {
  return (request, _, next) => {
    const sent = tokenOf(request);
    if (!isValidToken(access, sent)) throw httpError(401, sent ? 'Bad credentials' : 'Requires authentication');
    next();
  };
}

export function gitAuth(access: Access): RequestHandler {
  return (request, response, next) => {
    if (isValidToken(access, basicPassword(request))) next();
    else response.status(401).set('WWW-Authenticate', 'Basic realm="GitHub"').send('Invalid username or token.');
  };
}

function isValidToken({ token, app }: Access, sent: string | undefined): boolean {
  return sent === token || sent === FINE_GRAINED_TOKEN || app.accepts(sent);
}
