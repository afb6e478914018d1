import { Router, type Request } from 'express';
import type { Release } from '../../company/model';
import { one } from '../../server/responses';
import { listedReleases, releaseUrl, timestampOf } from '../records/common';
import type { Hosted, Permission, Site } from '../site';
import { MAX_RESULTS, paged, Paging, parametersOf, httpError, repositoryOf } from './responses';

/** Releases. The commit and check routes exist only to test permissions, and return empty lists. */
export function contentRoutes(site: Site): Router {
  const releases = paged(site, (request) => {
    const repo = repositoryOf(site, request, 'contents');
    const { page, per_page } = parametersOf(request, Paging);
    if ((page - 1) * per_page >= MAX_RESULTS) throw httpError(422, 'Only the first 1000 results are available.');
    return { rows: listedReleases(repo), present: (release: Release) => presentRelease(repo, release) };
  });
  const unlessEmpty = (permission: Permission, body: object) => (request: Request) => {
    if (repositoryOf(site, request, permission).repository.isEmpty) throw httpError(409, 'Git Repository is empty.');
    return body;
  };
  return Router({ mergeParams: true })
    .get('/releases', releases)
    .get('/commits', one(unlessEmpty('contents', [])))
    .get('/commits/:ref/check-suites', one(unlessEmpty('checks', { total_count: 0, check_suites: [] })));
}

/** It names the branch that its tag was made from, and not the tag's commit. */
function presentRelease(repo: Hosted, release: Release): object {
  return {
    id: release.id,
    name: release.tag,
    tag_name: release.tag,
    target_commitish: 'main',
    html_url: releaseUrl(repo, release),
    draft: release.publishedAt === null,
    prerelease: release.isPrerelease,
    published_at: timestampOf(release.publishedAt),
  };
}
