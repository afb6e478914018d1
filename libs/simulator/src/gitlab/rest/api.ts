import { Router } from 'express';
import { one, HttpError, sendHttpError } from '../../server/responses';
import { restToken, type Tokens } from '../middleware';
import { TOKEN_OWNER, type Site } from '../site';
import { deploymentRoutes, releaseRoutes } from './deployments';
import { groupRoutes } from './groups';
import { issueRoutes } from './issues';
import { mergeRequestRoutes } from './merge-requests';
import { pipelineRoutes } from './pipelines';
import { projectRoutes } from './projects';
import { found, presentUser } from './responses';

export function restApi(site: Site, { token }: Tokens): Router {
  const user = one(() => ({ ...presentUser(site, TOKEN_OWNER), bot: false }));
  const profile = one(({ params }) => {
    const changes = site.company.gitlab.flatMap(({ changeRequests }) => changeRequests);
    const people = changes.flatMap(({ author, remarks }) => [author, ...remarks.map((remark) => remark.author)]);
    const person = found(
      people.find(({ id }) => `${id}` === params.id),
      'User',
    );
    return { ...presentUser(site, person), bot: person.isBot };
  });
  const version = one(() => ({
    version: site.options.version ?? '18.3.0',
    revision: '00000000000',
    enterprise: false,
  }));
  const tokenInUse = one((request) => ({
    user_id: TOKEN_OWNER.id,
    scopes: restToken(request) === token ? (site.options.scopes ?? ['read_api', 'read_repository']) : ['read_user'],
    active: true,
    revoked: false,
    expires_at: null,
  }));
  const resources = [
    groupRoutes,
    projectRoutes,
    mergeRequestRoutes,
    issueRoutes,
    pipelineRoutes,
    deploymentRoutes,
    releaseRoutes,
  ];
  return Router()
    .get('/user', user)
    .get('/users/:id', profile)
    .get('/version', version)
    .get('/personal_access_tokens/self', tokenInUse)
    .use(resources.map((routesOf) => routesOf(site)))
    .use((_request, _response, next) => next(new HttpError(404, { error: '404 Not Found' })))
    .use(sendHttpError);
}
