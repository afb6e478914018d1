import { Router, type Request } from 'express';
import { z } from 'zod';
import type { Deployment } from '../../company/model';
import { matches, NEWEST_FIRST, sorted } from '../../server/ordering';
import { one } from '../../server/responses';
import { nodeId, timestampOf } from '../records/common';
import { historiesOf, type History, type Status } from '../records/deployments';
import type { Hosted, Site } from '../site';
import { found, paged, parametersOf, repositoryOf } from './responses';

const Filters = z.object({ environment: z.string(), sha: z.string(), ref: z.string() }).partial();

export function deploymentRoutes(site: Site): Router {
  const deployments = paged(site, (request) => {
    const repo = repositoryOf(site, request, 'deployments');
    const { environment, sha, ref } = parametersOf(request, Filters);
    const wanted = repo.repository.deployments.filter(
      (row) => matches(row.environment.name, environment) && matches(row.sha, sha) && matches(row.branch, ref),
    );
    const historyOf = historiesOf(repo);
    const present = (row: Deployment): object => presentDeployment(repo, row, historyOf(row));
    return { rows: sorted<Deployment>(wanted, NEWEST_FIRST), present };
  });
  const single = one((request) => {
    const repo = repositoryOf(site, request, 'deployments');
    const deployment = deploymentOf(repo, request);
    return presentDeployment(repo, deployment, historiesOf(repo)(deployment));
  });
  const statuses = paged(site, (request) => {
    const repo = repositoryOf(site, request, 'deployments');
    const deployment = deploymentOf(repo, request);
    const present = (status: Status): object => presentStatus(deployment, status);
    return { rows: historiesOf(repo)(deployment).statuses, present };
  });
  return Router({ mergeParams: true })
    .get('/deployments', deployments)
    .get('/deployments/:deployment', single)
    .get('/deployments/:deployment/statuses', statuses);
}

function deploymentOf({ repository }: Hosted, { params }: Request): Deployment {
  return found(repository.deployments.find(({ id }) => `${id}` === params.deployment));
}

/** It has no state. Actions never sets the production flag, whatever the environment. */
function presentDeployment(repo: Hosted, deployment: Deployment, { updatedAt }: History): object {
  const { id, sha, branch, environment, createdAt, jobId } = deployment;
  return {
    id,
    node_id: nodeId('DE', repo, id),
    sha,
    ref: branch,
    task: 'deploy',
    description: null,
    environment: environment.name,
    original_environment: environment.name,
    production_environment: jobId === null && environment.tier === 'production',
    transient_environment: false,
    performed_via_github_app: jobId === null ? null : { slug: 'github-actions' },
    created_at: timestampOf(createdAt),
    updated_at: timestampOf(updatedAt),
  };
}

function presentStatus({ environment }: Deployment, { id, state, createdAt, logUrl }: Status): object {
  const links = { log_url: logUrl ?? '', target_url: logUrl ?? '' };
  return {
    id,
    state,
    environment: environment.name,
    ...links,
    created_at: timestampOf(createdAt),
    updated_at: timestampOf(createdAt),
  };
}
