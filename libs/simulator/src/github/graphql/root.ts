import { GraphQLError } from 'graphql';
import type { ChangeRequest, Deployment, Id, Remark, Run } from '../../company/model';
import { isBetween } from '../../server/ordering';
import { connection, type ConnectionArguments } from '../../server/relay';
import { jobsOf, keptRuns, PROGRESS, timesOf } from '../records/actions';
import { listedReleases, nodeId, parseNodeId, releaseUrl } from '../records/common';
import { historiesOf, type History } from '../records/deployments';
import { MAX_COMMITS, remarksOf } from '../records/issues';
import { allows, findRepository, FORBIDDEN, type Hosted, type Permission, type Site } from '../site';

type Finder = (id: string) => object | undefined;

/** A resolver that returns this error makes its own field null, and leaves the rest of the response. */
export function failure(type: string, message: string): GraphQLError {
  return new GraphQLError(message, { extensions: { type } });
}

/** The root value of one query. Its indexes are not reused, so the next query sees any edit of the company. */
export function rootOf(site: Site): object {
  const notFound = (what: string): GraphQLError => failure('NOT_FOUND', `Could not resolve to ${what}.`);
  const finders = new Map<string, Record<string, Finder>>();
  const node = (text: string): object => {
    const { prefix, repositoryId, id } = parseNodeId(text);
    const repo = findRepository(site, { id: repositoryId });
    if (repo && !finders.has(repositoryId)) finders.set(repositoryId, findersOf(repo));
    return finders.get(repositoryId)?.[prefix]?.(id) ?? notFound(`a node with the global id of '${text}'`);
  };
  return {
    node: ({ id }: { id: string }) => node(id),
    nodes: ({ ids }: { ids: string[] }) => ids.map(node),
    repository: ({ owner, name }: { owner: string; name: string }) => {
      const repo = findRepository(site, { path: `${owner}/${name}` });
      return repo ? repositoryNode(repo) : notFound(`a Repository with the name '${owner}/${name}'`);
    },
  };
}

function findersOf(repo: Hosted): Record<string, Finder> {
  const finder = <Row extends { id: Id }>(
    permission: Permission,
    rows: Row[],
    nodeOf: (row: Row) => object,
  ): Finder => {
    let index: Map<string, Row> | undefined;
    return (id) => {
      if (!allows(repo, permission)) return failure('FORBIDDEN', FORBIDDEN);
      const row = (index ??= new Map(rows.map((one) => [`${one.id}`, one]))).get(id);
      return row && nodeOf(row);
    };
  };
  const { changeRequests, deployments } = repo.repository;
  let historyOf: ReturnType<typeof historiesOf> | undefined;
  return {
    PR: finder('pull_requests', changeRequests, (change) => pullRequestNode(repo, change)),
    CS: finder('checks', keptRuns(repo), (run) => checkSuiteNode(repo, run)),
    DE: finder('deployments', deployments, (row) => deploymentNode(repo, row, (historyOf ??= historiesOf(repo))(row))),
  };
}

/** A connection that keeps the order of `rows`. */
function pageOf<Row>(rows: Row[], given: ConnectionArguments, nodeOf: (row: Row) => object): object {
  const page = connection([...rows.entries()], { keyOf: ([position]) => [position] }, given, ([, row]) => nodeOf(row));
  return { ...page, totalCount: rows.length };
}

function repositoryNode(repo: Hosted): object {
  const requirePermission = (permission: Permission): void => {
    if (!allows(repo, permission)) throw failure('FORBIDDEN', FORBIDDEN);
  };
  return {
    issues: (given: ConnectionArguments & { filterBy?: { since?: Date | null } | null }) => {
      requirePermission('issues');
      const wanted = repo.repository.issues.filter(({ updatedAt }) => isBetween(updatedAt, given.filterBy?.since));
      return pageOf(wanted, given, ({ number }) => ({ number }));
    },
    releases: (given: ConnectionArguments) => {
      requirePermission('contents');
      return pageOf(listedReleases(repo), given, (release) => ({
        tagName: release.tag,
        // A draft's tag is created when it is published.
        tagCommit: release.publishedAt && { oid: release.sha },
        url: releaseUrl(repo, release),
        isDraft: release.publishedAt === null,
        isPrerelease: release.isPrerelease,
        publishedAt: release.publishedAt,
      }));
    },
  };
}

function pullRequestNode(repo: Hosted, change: ChangeRequest): object {
  const remarkNode = ({ id, author, at }: Remark): object => ({
    fullDatabaseId: `${id}`,
    author: { __typename: author.isBot ? 'Bot' : 'User', login: author.login },
    createdAt: at,
    submittedAt: at,
  });
  return {
    __typename: 'PullRequest',
    id: nodeId('PR', repo, change.id),
    commits: (given: ConnectionArguments) =>
      pageOf(change.commits.slice(0, MAX_COMMITS), given, ({ sha, authoredAt }) => ({
        commit: { oid: sha, authoredDate: authoredAt },
      })),
    reviews: (given: ConnectionArguments) => pageOf(remarksOf(change, 'approval'), given, remarkNode),
    comments: (given: ConnectionArguments) => pageOf(remarksOf(change, 'comment'), given, remarkNode),
  };
}

/** In GraphQL a run is a check suite, and its jobs are check runs. */
function checkSuiteNode(repo: Hosted, run: Run): object {
  return {
    __typename: 'CheckSuite',
    id: nodeId('CS', repo, run.id),
    updatedAt: run.updatedAt,
    checkRuns: (given: ConnectionArguments & { filterBy?: { checkType?: string | null } | null }) =>
      pageOf(jobsOf(run, given.filterBy?.checkType === 'ALL' ? 'all' : 'latest'), given, (job) => ({
        databaseId: job.id,
        name: job.name,
        status: PROGRESS[job.outcome].status.toUpperCase(),
        conclusion: PROGRESS[job.outcome].conclusion?.toUpperCase(),
        ...timesOf(run, job),
      })),
  };
}

function deploymentNode(repo: Hosted, { id }: Deployment, { statuses, updatedAt }: History): object {
  return {
    __typename: 'Deployment',
    id: nodeId('DE', repo, id),
    updatedAt,
    statuses: (given: ConnectionArguments) =>
      pageOf(statuses, given, (status) => ({ ...status, state: status.state.toUpperCase() })),
  };
}
