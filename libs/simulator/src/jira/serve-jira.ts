import { Router, type ErrorRequestHandler } from 'express';
import type { Company } from '../company/model';
import { serve, type ServerOptions, type ToolServer } from '../server/serve';
import { authentication, CREDENTIALS, rateLimiting, tokenScopes, type RateLimit } from './middleware';
import { boardRoutes, platformRoutes, projectRoutes } from './routes';
import { cloudSearchRoutes, dataCenterSearchRoutes } from './search';
import { HttpError, refuse, type JiraState, type Site } from './site';

export interface JiraOptions extends ServerOptions {
  /** Cloud by default. */
  edition?: 'cloud' | 'dataCenter';
  /** The account's, in which dates are written and JQL's are read. */
  timeZone?: string;
  /** The most issues a page, where Data Center's administrator has changed it. */
  pageCap?: number;
  rateLimit?: RateLimit;
  /** The site's own address, where it is served through Atlassian's API gateway. */
  siteUrl?: string;
}

export type JiraServer = ToolServer & typeof CREDENTIALS & { state: JiraState };

const sendHttpError: ErrorRequestHandler = (error, _, response, next) => {
  if (error instanceof HttpError) response.status(error.status).json({ errorMessages: [error.message], errors: {} });
  else next(error);
};

function restApi(site: Site, { rateLimit, pageCap, siteUrl }: JiraOptions): Router {
  const search = site.isCloud ? cloudSearchRoutes(site) : dataCenterSearchRoutes(site, pageCap);
  return Router()
    .use(authentication(site), tokenScopes(site), rateLimit ? [rateLimiting(rateLimit)] : [])
    .use('/agile/1.0', boardRoutes(site))
    .use(site.isCloud ? ['/api/2', '/api/3'] : '/api/2', platformRoutes(site, siteUrl), projectRoutes(site), search)
    .use(({ originalUrl }) => refuse(404, `No endpoint at ${originalUrl}`))
    .use(sendHttpError);
}

/** Serves `company.jira`, each board as a project of its own. Both editions take `username` with `password`. */
export async function serveJira(company: Company, options: JiraOptions = {}): Promise<JiraServer> {
  const { edition = 'cloud', timeZone = 'UTC' } = options;
  const state: JiraState = {
    tokenExpired: false,
    filters: new Map(),
    hiddenProjects: new Set(),
    isAdministrator: false,
    isGerman: false,
    setsResolution: true,
    resolvesOnClosing: false,
    lostChangelogs: new Set(),
    brokenChangelogs: new Set(),
    hasSoftware: true,
    missingScopes: new Set(),
  };
  const server = await serve(company, options, (url) =>
    Router().use('/rest', restApi({ company, url, isCloud: edition === 'cloud', timeZone, state }, options)),
  );
  return { ...server, ...CREDENTIALS, state };
}
