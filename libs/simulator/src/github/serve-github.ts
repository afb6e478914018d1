import { Router } from 'express';
import { sendHttpError } from '../server/responses';
import { serve, type ToolServer } from '../server/serve';
import { App } from './app';
import { apiAuth, FINE_GRAINED_TOKEN, gitAuth, requireHeaders } from './auth';
import { graphqlEndpoint } from './graphql/endpoint';
import { appRoutes } from './rest/accounts';
import { restApi } from './rest/api';
import type { GithubOptions, Site } from './site';

export type { GithubOptions };
export type GithubServer = ToolServer & { token: string; fineGrainedToken: string; app: App };

const LAYOUTS = {
  enterprise: { rest: '/api/v3', graphql: '/api/graphql' },
  dotcom: { rest: '', graphql: '/graphql' },
};

export async function serveGithub(company: Site['company'], options: GithubOptions = {}): Promise<GithubServer> {
  const access = { token: options.token ?? 'simulated-github-token', app: new App(() => company.now()) };
  const { rest, graphql } = LAYOUTS[options.layout ?? 'enterprise'];
  const server = await serve(company, options, (url) => {
    const site = { url, apiUrl: url + rest, company, options };
    const routes = options.git ? Router().all(/\.git\//, gitAuth(access), options.git) : Router();
    return routes
      .post(graphql, requireHeaders, apiAuth(access), graphqlEndpoint(site))
      .use(rest || '/', requireHeaders, appRoutes(access.app), apiAuth(access), restApi(site, access.app))
      .use(sendHttpError);
  });
  return { ...server, ...access, fineGrainedToken: FINE_GRAINED_TOKEN };
}
