import { Router } from 'express';
import { z } from 'zod';
import type { Issue } from '../../company/model';
import { matches } from '../../server/ordering';
import { one } from '../../server/responses';
import { TOKEN_OWNER, type Project, type Site } from '../site';
import { findIssuables, IssuableQuery, presentIssuable } from './issuables';
import { paged, parametersOf, presentUser, projectOf } from './responses';

const IssueType = z.enum(['issue', 'incident', 'test_case', 'task']);
const GUEST = 10;
const SEVERITIES = ['CRITICAL', 'HIGH', 'MEDIUM', 'LOW'];

const Query = IssuableQuery.extend({
  state: z.enum(['opened', 'closed', 'all']).default('all'),
  issue_type: IssueType.optional(),
});

export function issueRoutes(site: Site): Router {
  const issues = paged(site, (request) => {
    const query = parametersOf(request, Query);
    const project = projectOf(site, request, 'issues');
    const rows = visibleIssues(site, project).filter(
      (issue) => ['all', stateOf(issue)].includes(query.state) && matches(typeOf(issue), query.issue_type),
    );
    return { rows: findIssuables(rows, query), present: (issue: Issue) => present(site, project, issue) };
  });
  const statistics = one((request) => {
    const all = findIssuables(
      visibleIssues(site, projectOf(site, request, 'issues')),
      parametersOf(request, IssuableQuery),
    );
    const closed = all.filter((issue) => stateOf(issue) === 'closed').length;
    return { statistics: { counts: { all: all.length, closed, opened: all.length - closed } } };
  });
  return Router().get('/projects/:project/issues', issues).get('/projects/:project/issues_statistics', statistics);
}

function visibleIssues({ options }: Site, { repository }: Project): Issue[] {
  return repository.issues.filter(({ isConfidential }) => !isConfidential || options.accessLevel !== GUEST);
}

function stateOf({ status }: Issue): string {
  return status === 'done' ? 'closed' : 'opened';
}

/** GitLab has no type for a bug or a story. */
function typeOf({ type }: Issue): string {
  return IssueType.options.find((known) => known === type.toLowerCase()) ?? 'issue';
}

function present(site: Site, { repository, webUrl }: Project, issue: Issue): object {
  const type = typeOf(issue);
  const severity = SEVERITIES.find((known) => type === 'incident' && known === issue.priority?.toUpperCase());
  return {
    ...presentIssuable(repository.id, issue),
    description: null,
    state: stateOf(issue),
    closed_at: issue.resolvedAt,
    type: type.toUpperCase(),
    issue_type: type,
    severity: severity ?? 'UNKNOWN',
    author: presentUser(site, TOKEN_OWNER),
    assignees: [],
    confidential: issue.isConfidential ?? false,
    moved_to_id: issue.closedAs === 'moved' ? 1 : null,
    _links: { closed_as_duplicate_of: issue.closedAs === 'duplicate' ? `${webUrl}/-/issues/1` : null },
    references: { short: `#${issue.number}`, full: `${repository.path}#${issue.number}` },
    web_url: `${webUrl}/-/issues/${issue.number}`,
  };
}
