import { Router, type Request } from 'express';
import { z } from 'zod';
import type { ChangeRequest, Commit, Remark } from '../../company/model';
import { titleOf } from '../../company/names';
import { matches, sorted } from '../../server/ordering';
import { direction } from '../../server/requests';
import { NOTES, shasOf, stateOf } from '../records';
import type { Project, Site } from '../site';
import { findIssuables, IssuableQuery, presentIssuable } from './issuables';
import { found, paged, parametersOf, presentUser, projectOf } from './responses';

const Query = IssuableQuery.extend({
  state: z.enum(['opened', 'closed', 'locked', 'merged', 'all']).default('all'),
  target_branch: z.string().optional(),
});

const NotesQuery = z.object({
  order_by: z.enum(['created_at', 'updated_at']).optional(),
  sort: direction.default('desc'),
});

export function mergeRequestRoutes(site: Site): Router {
  const changeOf = (request: Request): ChangeRequest => {
    const { changeRequests } = projectOf(site, request, 'merge_requests').repository;
    const iid = Number(request.params.iid);
    return found(changeRequests.find(({ number }) => number === iid));
  };
  const mergeRequests = paged(site, (request) => {
    const query = parametersOf(request, Query);
    const project = projectOf(site, request, 'merge_requests');
    const rows = project.repository.changeRequests.filter(
      (change) => ['all', stateOf(change)].includes(query.state) && matches(change.targetBranch, query.target_branch),
    );
    return { rows: findIssuables(rows, query), present: (change: ChangeRequest) => present(site, project, change) };
  });
  const commits = paged(site, (request) => {
    const change = changeOf(request);
    return { rows: change.commits.toReversed(), present: (commit: Commit) => presentCommit(change, commit) };
  });
  const notes = paged(site, (request) => {
    const descending = parametersOf(request, NotesQuery).sort === 'desc';
    const change = changeOf(request);
    const rows = sorted(change.remarks, { keyOf: ({ at, id }) => [at.getTime(), id], descending });
    return { rows, present: (remark: Remark) => presentNote(site, change, remark) };
  });
  return Router()
    .get('/projects/:project/merge_requests', mergeRequests)
    .get('/projects/:project/merge_requests/:iid/commits', commits)
    .get('/projects/:project/merge_requests/:iid/notes', notes);
}

function present(site: Site, { repository, webUrl }: Project, change: ChangeRequest): object {
  const shas = shasOf(change);
  const author = presentUser(site, change.author);
  return {
    ...presentIssuable(repository.id, change),
    description: change.description,
    state: stateOf(change),
    author,
    merge_user: change.merge && author,
    merged_at: change.lacksMergeTime ? null : (change.merge?.at ?? null),
    closed_at: change.closedAt,
    source_branch: change.sourceBranch,
    target_branch: change.targetBranch,
    source_project_id: repository.id,
    target_project_id: repository.id,
    user_notes_count: change.remarks.filter(({ kind }) => kind === 'comment').length,
    draft: false,
    sha: shas.head,
    merge_commit_sha: shas.merge,
    squash_commit_sha: shas.squash,
    squash: shas.squash !== null,
    references: { short: `!${change.number}`, full: `${repository.path}!${change.number}` },
    web_url: `${webUrl}/-/merge_requests/${change.number}`,
  };
}

function presentCommit({ author }: ChangeRequest, { sha, message, authoredAt }: Commit): object {
  return {
    id: sha,
    short_id: sha.slice(0, 8),
    // This list leaves the parents out.
    parent_ids: [],
    title: titleOf(message),
    message,
    author_name: author.login,
    author_email: `${author.login}@example.com`,
    created_at: authoredAt,
    authored_date: authoredAt,
    committed_date: authoredAt,
  };
}

function presentNote(site: Site, change: ChangeRequest, { id, kind, author, at }: Remark): object {
  return {
    id,
    type: null,
    ...NOTES[kind],
    author: presentUser(site, author),
    created_at: at,
    updated_at: at,
    noteable_id: change.id,
    noteable_iid: change.number,
    noteable_type: 'MergeRequest',
    resolvable: false,
  };
}
