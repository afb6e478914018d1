import { Router } from 'express';
import type { Repository } from '../../company/model';
import { lastSegment, parentPath } from '../../company/names';
import { nodeId } from '../records/common';
import { has, hosted, type Hosted, type Site } from '../site';
import { organisationsOf, presentOwner } from './accounts';
import { found, paged } from './responses';

export function repositoryListRoutes(site: Site): Router {
  const present = (repository: Repository): object => presentRepository(hosted(site, repository));
  const visible = paged(site, ({ query }) => ({
    rows: site.company.github.filter(({ isPublic }) => !isPublic || query.visibility !== 'private'),
    present,
  }));
  const installed = paged(site, () => {
    const rows = site.company.github;
    return { rows, present, wrap: (repositories) => ({ total_count: rows.length, repositories }) };
  });
  const ofOrganisation = paged(site, ({ params }) => {
    const owner = found(organisationsOf(site).find((login) => login === params.owner));
    return { rows: site.company.github.filter(({ path }) => parentPath(path) === owner), present };
  });
  return Router()
    .get('/user/repos', visible)
    .get('/installation/repositories', installed)
    .get('/orgs/:owner/repos', ofOrganisation);
}

export function presentRepository(repo: Hosted): object {
  const { id, path, isArchived = false, isEmpty, isPublic } = repo.repository;
  return {
    id,
    node_id: nodeId('R', repo, id),
    name: lastSegment(path),
    full_name: path,
    owner: presentOwner(repo.site, parentPath(path)),
    description: null,
    private: !isPublic,
    fork: false,
    archived: isArchived,
    size: isEmpty ? 0 : 100,
    has_issues: has(repo, 'issues'),
    has_pull_requests: has(repo, 'changeRequests'),
    default_branch: 'main',
    url: repo.apiUrl,
    html_url: repo.webUrl,
    clone_url: `${repo.webUrl}.git`,
  };
}
