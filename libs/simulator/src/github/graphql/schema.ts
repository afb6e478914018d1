import { schemaOf } from '../../server/graphql';
import { connectionTypes, PAGE_INFO_TYPE, PAGING_ARGUMENTS as PAGING } from '../../server/relay';

const LISTED = [
  'PullRequestCommit',
  'PullRequestReview',
  'Issue',
  'IssueComment',
  'CheckRun',
  'DeploymentStatus',
  'Release',
];

/** The part of GitHub's schema that the collector uses. `WideInt` replaces `Int` for ids, which exceed 32 bits. */
export const schema = schemaOf(
  `
  scalar BigInt scalar GitObjectID scalar URI scalar WideInt
  ${PAGE_INFO_TYPE}
  ${LISTED.map((node) => connectionTypes(node, 'totalCount: Int!')).join('')}

  type Query {
    repository(owner: String!, name: String!): Repository
    node(id: ID!): Node
    nodes(ids: [ID!]!): [Node]!
  }

  interface Node { id: ID! }
  interface Actor { login: String! }
  type User implements Actor { login: String! }
  type Bot implements Actor { login: String! }

  type Repository {
    issues(${PAGING}, filterBy: IssueFilters): IssueConnection!
    releases(${PAGING}): ReleaseConnection!
  }
  type Issue { number: Int! }
  input IssueFilters { since: DateTime }
  type Release {
    tagName: String!, tagCommit: Commit, url: URI!, isDraft: Boolean!, isPrerelease: Boolean!, publishedAt: DateTime
  }

  type PullRequest implements Node {
    id: ID!
    commits(${PAGING}): PullRequestCommitConnection!
    reviews(${PAGING}): PullRequestReviewConnection
    comments(${PAGING}): IssueCommentConnection!
  }
  type PullRequestCommit { commit: Commit! }
  type Commit { oid: GitObjectID!, authoredDate: DateTime! }
  type PullRequestReview { fullDatabaseId: BigInt, author: Actor, submittedAt: DateTime }
  type IssueComment { fullDatabaseId: BigInt, author: Actor, createdAt: DateTime! }

  type CheckSuite implements Node { id: ID!, updatedAt: DateTime!, checkRuns(${PAGING}, filterBy: CheckRunFilter): CheckRunConnection }
  input CheckRunFilter { checkType: CheckRunType }
  enum CheckRunType { ALL LATEST }
  type CheckRun {
    databaseId: WideInt, name: String!
    status: CheckStatusState!, conclusion: CheckConclusionState, startedAt: DateTime, completedAt: DateTime
  }
  enum CheckStatusState { WAITING IN_PROGRESS COMPLETED }
  enum CheckConclusionState { SUCCESS FAILURE CANCELLED SKIPPED }

  type Deployment implements Node { id: ID!, updatedAt: DateTime!, statuses(${PAGING}): DeploymentStatusConnection }
  type DeploymentStatus { state: DeploymentStatusState!, createdAt: DateTime!, logUrl: URI }
  enum DeploymentStatusState { WAITING IN_PROGRESS SUCCESS FAILURE ERROR INACTIVE }`,
  'DateTime',
);
