import { Router, type Request } from 'express';
import { z } from 'zod';
import type { Repository } from '../../company/model';
import { lastSegment, parentPath } from '../../company/names';
import { sorted } from '../../server/ordering';
import { direction, flag } from '../../server/requests';
import { one, type Listing } from '../../server/responses';
import { hosted, REPORTER, TOKEN_OWNER, type Feature, type Project, type Site } from '../site';
import { contains, fullName, groupOf, presentNamespace } from './groups';
import { paged, parametersOf, projectOf } from './responses';

const Query = z.object({
  search: z.string().optional(),
  search_namespaces: flag,
  include_subgroups: flag,
  membership: flag,
  min_access_level: z.coerce.number().default(0),
  archived: flag,
  simple: flag,
  order_by: z.enum(['id', 'name', 'path', 'created_at', 'updated_at', 'last_activity_at', 'similarity']).optional(),
  sort: direction.default('desc'),
});

export function projectRoutes(site: Site): Router {
  const list = (request: Request, namespace?: string): Listing<Repository> => {
    const query = parametersOf(request, Query);
    const isInNamespace = (path: string): boolean =>
      !namespace || (query.include_subgroups ? path.startsWith(`${namespace}/`) : parentPath(path) === namespace);
    const matchesSearch = (path: string): boolean =>
      contains(query.search_namespaces ? path : lastSegment(path), query.search);
    const hasRole = (site.options.accessLevel ?? REPORTER) >= query.min_access_level;
    const byName = query.order_by === 'name' || query.order_by === 'path';
    const rows = sorted(
      site.company.gitlab.filter(
        ({ path }) => hasRole && !query.archived && isInNamespace(path) && matchesSearch(path),
      ),
      { keyOf: ({ id, path }) => (byName ? [lastSegment(path), id] : [id]), descending: query.sort === 'desc' },
    );
    return {
      rows,
      present: (repository) => (query.simple ? presentSimple : presentFull)(site, hosted(site, repository)),
    };
  };
  const project = one((request) => presentFull(site, projectOf(site, request)));
  const ofGroup = paged(site, (request) => list(request, groupOf(site, request)));
  return Router()
    .get('/projects', paged(site, list))
    .get('/projects/:project', project)
    .get('/groups/:group/projects', ofGroup);
}

function presentSimple(site: Site, { repository: { id, path }, webUrl }: Project): object {
  const namespace = parentPath(path);
  return {
    id,
    description: null,
    name: lastSegment(path),
    name_with_namespace: fullName(path),
    path: lastSegment(path),
    path_with_namespace: path,
    created_at: '2015-01-01T00:00:00.000Z',
    last_activity_at: site.company.now(),
    default_branch: 'main',
    http_url_to_repo: `${webUrl}.git`,
    ssh_url_to_repo: `git@${new URL(webUrl).hostname}:${path}.git`,
    web_url: webUrl,
    namespace: { ...presentNamespace(site, namespace), kind: namespace === TOKEN_OWNER.login ? 'user' : 'group' },
  };
}

function presentFull(site: Site, project: Project): object {
  const level = (feature: Feature): string => (project.has(feature) ? 'enabled' : 'disabled');
  return {
    ...presentSimple(site, project),
    visibility: 'private',
    archived: false,
    empty_repo: false,
    issues_enabled: project.has('issues'),
    merge_requests_enabled: project.has('merge_requests'),
    jobs_enabled: project.has('builds'),
    repository_access_level: level('repository'),
    releases_access_level: level('releases'),
    issues_access_level: level('issues'),
    merge_requests_access_level: level('merge_requests'),
    builds_access_level: level('builds'),
    environments_access_level: level('environments'),
    permissions: {
      project_access: { access_level: site.options.accessLevel ?? REPORTER, notification_level: 3 },
      group_access: null,
    },
  };
}
