import { Router, type RequestHandler } from 'express';
import type { Person } from '../../company/model';
import { parentPath } from '../../company/names';
import { one } from '../../server/responses';
import type { App } from '../app';
import { isFineGrained, tokenOf } from '../auth';
import { timestampOf } from '../records/common';
import { TOKEN_OWNER, type Site } from '../site';
import { paged, httpError } from './responses';

const FIRST_ORGANISATION_ID = 9100;

/** The routes about the token's account. Personal and installation tokens are each refused on the other's routes. */
export function accountRoutes(site: Site, app: App): Router {
  const personal: RequestHandler = (request, response, next) => {
    if (app.accepts(tokenOf(request))) throw httpError(403, 'Resource not accessible by integration');
    if (!isFineGrained(request)) response.set('X-OAuth-Scopes', 'read:org, repo');
    next();
  };
  const installed: RequestHandler = (request, _, next) => {
    if (!app.accepts(tokenOf(request))) throw httpError(403, 'You must authenticate with an installation access token');
    next();
  };
  const organisations = paged(site, (request) => ({
    rows: isFineGrained(request) ? [] : organisationsOf(site),
    present: (login: string) => presentOwner(site, login),
  }));
  return Router()
    .use('/user', personal)
    .use('/installation', installed)
    .get(
      '/user',
      one(() => presentUser(TOKEN_OWNER)),
    )
    .get('/user/orgs', organisations);
}

export function organisationsOf({ company }: Site): string[] {
  return [...new Set(company.github.map(({ path }) => parentPath(path)))].filter(
    (login) => login !== TOKEN_OWNER.login,
  );
}

export function presentOwner(site: Site, login: string): object {
  if (login === TOKEN_OWNER.login) return presentUser(TOKEN_OWNER);
  const first = site.company.github.findIndex(({ path }) => path.startsWith(`${login}/`));
  return { login, id: FIRST_ORGANISATION_ID + first, type: 'Organization' };
}

/** REST marks a bot's login, and GraphQL does not. */
export function presentUser({ id, login, isBot }: Person): object {
  return { login: isBot ? `${login}[bot]` : login, id, type: isBot ? 'Bot' : 'User', site_admin: false };
}

/** The routes that are authenticated with an App's JWT. */
export function appRoutes(app: App): Router {
  return Router()
    .use('/app', (request, _, next) => {
      const problem = app.jwtProblem(tokenOf(request) ?? '');
      next(problem ? httpError(401, problem) : undefined);
    })
    .post('/app/installations/:id/access_tokens', ({ params }, response) => {
      if (params.id !== `${app.installationId}`) throw httpError(404, 'Not Found');
      const { token, expiresAt } = app.issueToken();
      response.status(201).json({ token, expires_at: timestampOf(expiresAt), repository_selection: 'all' });
    });
}
