import { PAGE_INFO } from '@leadline/plugin-sdk';

/** All queries are in this file, so that one test can validate them against GitHub's schema. */

export const IDS_PER_LOOKUP = 100;
export const LOOKUPS = Array.from({ length: 10 }, (_, index) => `ids${index}`);

const AUTHOR = 'author { __typename login }';

export interface ChildQueries<List extends string> {
  /** The first page of each list, for many parents. */
  batch: string;
  /** A later page of one list of one parent, as `page`. */
  more: (list: List) => string;
  lists: List[];
}

function childQueries<List extends string>(
  type: string,
  fields: Record<List, string>,
  filter = '',
): ChildQueries<List> {
  const lists = Object.keys(fields) as List[];
  const page = (list: List, after = ''): string =>
    `${list}(first: 100 ${filter} ${after}) { ${PAGE_INFO} nodes { ${fields[list]} } }`;
  return {
    lists,
    batch: `query ($ids: [ID!]!) { nodes(ids: $ids) { ... on ${type} { ${lists.map((list) => page(list)).join(' ')} } } }`,
    more: (list) =>
      `query ($id: ID!, $after: String!) { node(id: $id) { ... on ${type} { page: ${page(list, 'after: $after')} } } }`,
  };
}

export const CHILDREN = {
  pullRequest: childQueries('PullRequest', {
    commits: 'commit { oid authoredDate }',
    reviews: `fullDatabaseId submittedAt ${AUTHOR}`,
    comments: `fullDatabaseId createdAt ${AUTHOR}`,
  }),
  // A run's jobs are the check runs of its check suite. ALL includes those of earlier attempts.
  run: childQueries(
    'CheckSuite',
    { checkRuns: 'databaseId name status conclusion startedAt completedAt' },
    'filterBy: { checkType: ALL }',
  ),
  deployment: childQueries('Deployment', { statuses: 'state createdAt logUrl' }),
};

export const UPDATE_TIMES = `query (${LOOKUPS.map((name) => `$${name}: [ID!]!`).join(', ')}) {
  ${LOOKUPS.map((name) => `${name}: nodes(ids: $${name}) { ...updated }`).join(' ')}
}
fragment updated on Node { ... on CheckSuite { updatedAt } ... on Deployment { updatedAt } }`;

export const ISSUE_COUNT = `query ($owner: String!, $name: String!, $since: DateTime) {
  repository(owner: $owner, name: $name) { issues(first: 1, filterBy: { since: $since }) { totalCount } }
}`;

export const RELEASES = `query ($owner: String!, $name: String!, $after: String) {
  repository(owner: $owner, name: $name) {
    releases(first: 100, after: $after) { ${PAGE_INFO} nodes { tagName tagCommit { oid } url isDraft isPrerelease publishedAt } }
  }
}`;
