import { Router } from 'express';
import { z } from 'zod';
import type { ChangeRequest, Issue, Remark } from '../../company/model';
import { isBetween, sorted } from '../../server/ordering';
import { direction, time } from '../../server/requests';
import { one } from '../../server/responses';
import { nodeId, timestampOf } from '../records/common';
import { byTime, closedAtOf, COMMENT, remarksOf, stateOf, stateReasonOf, typeOf } from '../records/issues';
import { allows, has, TOKEN_OWNER, type Hosted, type Site } from '../site';
import { presentUser } from './accounts';
import { found, paged, parametersOf, httpError, repositoryOf } from './responses';

type Row = ChangeRequest | Issue;

export const ListQuery = z.object({
  state: z.enum(['open', 'closed', 'all']).default('open'),
  sort: z.enum(['created', 'updated']).default('created'),
  direction: direction.default('desc'),
});

const Query = ListQuery.extend({ since: time, labels: z.string().optional() });

export function listed<Listed extends Row>(rows: Listed[], query: z.infer<typeof ListQuery>): Listed[] {
  const wanted = rows.filter((row) => query.state === 'all' || stateOf(row) === query.state);
  return sorted<Listed>(wanted, byTime(`${query.sort}At`, query.direction === 'desc'));
}

/** To this API every pull request is an issue too. */
export function issueRoutes(site: Site): Router {
  const rowsOf = ({ repository }: Hosted): Row[] => [...repository.issues, ...repository.changeRequests];
  const issues = paged(site, (request) => {
    const repo = repositoryOf(site, request);
    // Either permission allows the list, which then silently omits the records that need the other.
    if (!has(repo, 'issues') || !allows(repo, 'pull_requests')) repositoryOf(site, request, 'issues');
    const isVisible = (row: Row): boolean => allows(repo, 'merge' in row ? 'pull_requests' : 'issues');
    const query = parametersOf(request, Query);
    const labels = query.labels?.split(',') ?? [];
    const wanted = rowsOf(repo).filter(
      (row) =>
        isVisible(row) && isBetween(row.updatedAt, query.since) && labels.every((label) => row.labels.includes(label)),
    );
    return { rows: listed(wanted, query), present: (row: Row) => presentIssue(repo, row) };
  });
  const issue = one((request) => {
    const repo = repositoryOf(site, request, 'issues');
    const row = repo.repository.issues.find(({ number }) => `${number}` === request.params.number);
    if (!row) throw httpError(410, 'This issue was deleted');
    return presentIssue(repo, row);
  });
  const comments = paged(site, (request) => {
    const repo = repositoryOf(site, request);
    const row = found(rowsOf(repo).findLast(({ number }) => `${number}` === request.params.number));
    repositoryOf(site, request, 'merge' in row ? 'pull_requests' : 'issues');
    return { rows: 'merge' in row ? remarksOf(row, 'comment') : [], present: presentComment };
  });
  return Router({ mergeParams: true })
    .get('/issues', issues)
    .get('/issues/:number', issue)
    .get('/issues/:number/comments', comments);
}

/** What an issue and a pull request have in common. */
export function presentBasics(repo: Hosted, row: Row): object {
  const isPull = 'merge' in row;
  return {
    id: row.id,
    node_id: nodeId(isPull ? 'PR' : 'I', repo, row.id),
    html_url: `${repo.webUrl}/${isPull ? 'pull' : 'issues'}/${row.number}`,
    number: row.number,
    title: row.title,
    body: isPull && row.description ? row.description : null,
    user: presentUser(isPull ? row.author : TOKEN_OWNER),
    labels: row.labels.map((name) => ({ name })),
    assignees: [],
    state: stateOf(row),
    created_at: timestampOf(row.createdAt),
    updated_at: timestampOf(row.updatedAt),
    closed_at: timestampOf(closedAtOf(row)),
  };
}

function presentIssue(repo: Hosted, row: Row): object {
  const basics = presentBasics(repo, row);
  if (!('merge' in row)) return { ...basics, type: typeOf(row), state_reason: stateReasonOf(row) };
  const pull_request = { url: `${repo.apiUrl}/pulls/${row.number}`, merged_at: timestampOf(row.merge?.at ?? null) };
  return { ...basics, type: null, state_reason: null, pull_request };
}

function presentComment({ id, author, at }: Remark): object {
  return { id, user: presentUser(author), body: COMMENT, created_at: timestampOf(at), updated_at: timestampOf(at) };
}
