import type { Request, RequestHandler } from 'express';
import { RateLimitWindow } from '../server/rate-limit-window';
import { basicPassword, credentials } from '../server/requests';
import { findProject, type Site } from './site';

export interface Tokens {
  /** Has the scopes `read_api` and `read_repository`. */
  token: string;
  /** Has only `read_user`, so it passes `/user` and `/version` and nothing else. */
  tokenWithoutReadApi: string;
}

const INSUFFICIENT_SCOPE = {
  error: 'insufficient_scope',
  error_description: 'The request requires higher privileges than provided by the access token.',
  scope: 'api read_api',
};

function insufficientPermission(permission: string): object {
  return {
    error: 'insufficient_granular_scope',
    error_description: `Access denied: This operation requires a fine-grained personal access token with the following project permissions: [${permission}].`,
  };
}

export function restToken(request: Request): string | undefined {
  return request.get('PRIVATE-TOKEN') ?? credentials(request, 'Bearer');
}

export function restAuth({ options }: Site, { token, tokenWithoutReadApi }: Tokens): RequestHandler {
  const openToAnyScope = ['/user', '/version', '/personal_access_tokens/self'];
  return (request, response, next) => {
    const sent = restToken(request);
    const [lacking] = Object.entries(options.lacks ?? {}).find(([, paths]) => paths.test(request.path)) ?? [];
    if (sent !== token && sent !== tokenWithoutReadApi) response.status(401).json({ message: '401 Unauthorized' });
    else if (lacking) response.status(403).json(insufficientPermission(lacking));
    else if (sent === token || openToAnyScope.includes(request.path)) next();
    else response.status(403).json(INSUFFICIENT_SCOPE);
  };
}

export function graphqlAuth({ token }: Tokens): RequestHandler {
  return (request, response, next) => {
    if (credentials(request, 'Bearer') === token) next();
    else response.status(401).json({ errors: [{ message: 'Invalid token' }] });
  };
}

export function gitAuth(site: Site, { token }: Tokens): RequestHandler {
  return (request, response, next) => {
    const project = findProject(site, { path: request.path.replace(/^\/|\.git\/.*/g, '') });
    if (basicPassword(request) !== token) {
      response
        .status(401)
        .set('WWW-Authenticate', 'Basic realm="GitLab"')
        .type('text')
        .send('HTTP Basic: Access denied');
    } else if (project?.has('repository') === false) {
      response.status(403).type('text').send('You are not allowed to download code from this project.');
    } else next();
  };
}

export function throttle({ company, options }: Site): RequestHandler {
  const usageWindow = new RateLimitWindow(() => company.now());
  return (_, response, next) => {
    if (!options.rateLimit) {
      next();
      return;
    }
    const { requests, periodSeconds = 60 } = options.rateLimit;
    const { used, secondsLeft, reset } = usageWindow.spend(1, periodSeconds);
    response.set({
      'RateLimit-Name': 'throttle_authenticated_api',
      // A quota for a minute, whatever the period is.
      'RateLimit-Limit': Math.ceil((requests * 60) / periodSeconds),
      'RateLimit-Observed': used,
      'RateLimit-Remaining': Math.max(0, requests - used),
      'RateLimit-Reset': reset,
    });
    if (used <= requests) next();
    else {
      response.set({ 'Retry-After': secondsLeft, 'RateLimit-ResetTime': new Date(reset * 1000).toUTCString() });
      response.status(429).type('text').send('Retry later\n');
    }
  };
}
