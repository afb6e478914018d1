import { Router, type Request } from 'express';
import { z } from 'zod';
import type { ChangeRequest, Commit, Remark } from '../../company/model';
import { matches } from '../../server/ordering';
import { direction } from '../../server/requests';
import { one } from '../../server/responses';
import { timestampOf } from '../records/common';
import { headOf, MAX_COMMITS, remarksOf, testMergeOf } from '../records/issues';
import type { Hosted, Site } from '../site';
import { presentUser } from './accounts';
import { listed, ListQuery, presentBasics } from './issues';
import { found, paged, parametersOf, repositoryOf } from './responses';

/** There is no `since` filter, and the default direction is descending only for `sort=created`. */
const Query = ListQuery.extend({ base: z.string().optional(), direction: direction.optional() }).transform((query) => ({
  ...query,
  direction: query.direction ?? (query.sort === 'created' ? 'desc' : 'asc'),
}));

/** Where every pull request branched off. */
const BASE_SHA = 'b'.repeat(40);

export function pullRoutes(site: Site): Router {
  const repoOf = (request: Request): Hosted => repositoryOf(site, request, 'pull_requests');
  const pullOf = (request: Request): ChangeRequest =>
    found(repoOf(request).repository.changeRequests.find(({ number }) => `${number}` === request.params.number));
  const pulls = paged(site, (request) => {
    const repo = repoOf(request);
    const query = parametersOf(request, Query);
    const wanted = repo.repository.changeRequests.filter(({ targetBranch }) => matches(targetBranch, query.base));
    return { rows: listed(wanted, query), present: (change: ChangeRequest) => presentPull(repo, change) };
  });
  const pull = one((request) => presentPull(repoOf(request), pullOf(request)));
  const commits = paged(site, (request) => {
    const change = pullOf(request);
    return { rows: change.commits.slice(0, MAX_COMMITS), present: (commit: Commit) => presentCommit(change, commit) };
  });
  const reviews = paged(site, (request) => ({ rows: remarksOf(pullOf(request), 'approval'), present: presentReview }));
  const comparison = paged(site, (request) => {
    const { changeRequests } = repositoryOf(site, request).repository;
    const change = found(changeRequests.find((row) => request.params.range === `${BASE_SHA}...${headOf(row)}`));
    const present = (commit: Commit): object => presentCommit(change, commit);
    return { rows: change.commits, present, wrap: (page) => ({ total_commits: change.commits.length, commits: page }) };
  });
  return Router({ mergeParams: true })
    .get('/compare/:range', comparison)
    .get('/pulls', pulls)
    .get('/pulls/:number', pull)
    .get('/pulls/:number/commits', commits)
    .get('/pulls/:number/reviews', reviews);
}

function presentPull(repo: Hosted, change: ChangeRequest): object {
  const inRepository = { repo: { id: repo.repository.id, full_name: repo.repository.path } };
  return {
    ...presentBasics(repo, change),
    draft: false,
    merged_at: timestampOf(change.merge?.at ?? null),
    merge_commit_sha: change.merge?.sha ?? testMergeOf(change),
    head: { ref: change.sourceBranch, sha: headOf(change), ...inRepository },
    base: { ref: change.targetBranch, sha: BASE_SHA, ...inRepository },
  };
}

function presentCommit({ author }: ChangeRequest, { sha, message, authoredAt }: Commit): object {
  const signature = { name: author.login, email: `${author.login}@example.com`, date: timestampOf(authoredAt) };
  return { sha, commit: { author: signature, committer: signature, message }, author: presentUser(author) };
}

function presentReview({ id, author, at }: Remark): object {
  return { id, user: presentUser(author), body: '', state: 'APPROVED', submitted_at: timestampOf(at) };
}
