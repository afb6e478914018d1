import { Router } from 'express';
import { serve, type ToolServer } from '../server/serve';
import { graphqlEndpoint } from './graphql/endpoint';
import { gitAuth, graphqlAuth, restAuth, throttle, type Tokens } from './middleware';
import { restApi } from './rest/api';
import type { GitlabOptions, Site } from './site';

export type { GitlabOptions };
export type GitlabServer = ToolServer & Tokens;

export async function serveGitlab(company: Site['company'], options: GitlabOptions = {}): Promise<GitlabServer> {
  const tokens = { token: options.token ?? 'simulated-gitlab-token', tokenWithoutReadApi: 'simulated-read-user-token' };
  const server = await serve(company, options, (url) => {
    const site = { url, company, options };
    const routes = Router()
      .use('/api', throttle(site))
      .use('/api/v4', restAuth(site, tokens), restApi(site, tokens))
      .post('/api/graphql', graphqlAuth(tokens), graphqlEndpoint(site));
    return options.git ? routes.all(/\.git\//, gitAuth(site, tokens), options.git) : routes;
  });
  return { ...server, ...tokens };
}
