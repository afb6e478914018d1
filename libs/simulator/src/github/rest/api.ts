import { Router } from 'express';
import { one } from '../../server/responses';
import type { App } from '../app';
import { EXCEEDED, rateLimiter } from '../rate-limit';
import type { Site } from '../site';
import { accountRoutes } from './accounts';
import { actionRoutes } from './actions';
import { contentRoutes } from './contents';
import { deploymentRoutes } from './deployments';
import { issueRoutes } from './issues';
import { pullRoutes } from './pulls';
import { presentRepository, repositoryListRoutes } from './repositories';
import { httpError, repositoryOf } from './responses';

export function restApi(site: Site, app: App): Router {
  const spend = rateLimiter(site, 'core');
  const repository = Router({ mergeParams: true }).get(
    '/',
    one((request) => presentRepository(repositoryOf(site, request))),
  );
  const resources = [issueRoutes, pullRoutes, actionRoutes, deploymentRoutes, contentRoutes].map((routesOf) =>
    routesOf(site),
  );
  return Router()
    .use((_, response, next) => next(spend(1, response) ? httpError(403, EXCEEDED) : undefined))
    .use(accountRoutes(site, app), repositoryListRoutes(site))
    .use('/repos/:owner/:name', repository, ...resources)
    .use('/repositories/:id', repository, ...resources)
    .use((_request, _response, next) => next(httpError(404, 'Not Found')));
}
