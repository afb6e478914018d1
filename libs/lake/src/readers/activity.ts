import type { DomainScope, ScopeTable } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { MERGED_DATE, type PullRequestRow } from '../reviews/tables';
import type { IncidentRow } from '../tickets/tables';
import { readArrivals, type ProductionDeployment } from './arrivals';
import { eachRow } from './each-row';
import type { Selected } from '../columns';

export interface MergedPullRequest extends Selected<
  PullRequestRow,
  | 'id'
  | 'baseRepoId'
  | 'pullRequestKey'
  | 'title'
  | 'url'
  | 'authorName'
  | 'authorIsBot'
  | 'labels'
  | 'headRef'
  | 'headCommitSha'
  | 'mergeCommitSha'
  | 'squashCommitSha'
  | 'revertedKey'
  | 'createdDate'
> {
  mergedDate: Date;
  /** It names no merge commit, and `mergeCommitSha` is the copy that a rebase made of its head. */
  isRebased?: boolean;
  /** Times in these two lists are milliseconds since 1970. */
  commits: { sha: string; authoredAt: number | null }[];
  comments: { authorName: string | null; authorIsBot: boolean; createdAt: number }[];
}

export type OpenPullRequest = Pick<
  MergedPullRequest,
  | 'id'
  | 'baseRepoId'
  | 'pullRequestKey'
  | 'title'
  | 'url'
  | 'authorName'
  | 'authorIsBot'
  | 'labels'
  | 'headCommitSha'
  | 'createdDate'
  | 'commits'
>;

/** Two lists of plain values, which PostgreSQL builds several times faster than one of objects. */
interface PackedPullRequest extends Omit<MergedPullRequest, 'commits'> {
  commits: [shas: string[] | null, authoredAt: (number | null)[] | null];
}

export type Incident = Selected<
  IncidentRow,
  | 'id'
  | 'scopeId'
  | 'incidentKey'
  | 'title'
  | 'url'
  | 'status'
  | 'labels'
  | 'deploymentKey'
  | 'commitSha'
  | 'createdDate'
  | 'startedDate'
  | 'resolutionDate'
>;

export function scopeIds(scopes: DomainScope[], table: ScopeTable): string[] {
  return scopes.filter((scope) => scope.table === table).map(({ rowId }) => rowId);
}

/** Reads what happened in a project's scopes, each narrowed by its filter. */
export class Activity {
  constructor(private readonly store: Store) {}

  /** In order of finish, then id. */
  deployments(scopes: DomainScope[]): Promise<ProductionDeployment[]> {
    return readArrivals(this.store, scopes);
  }

  /** All of them, or those with these ids. */
  async mergedPullRequests(scopes: DomainScope[], ids?: string[]): Promise<MergedPullRequest[]> {
    const requests: MergedPullRequest[] = [];
    await eachRow(
      this.store,
      `select id, base_repo_id as "baseRepoId", pull_request_key as "pullRequestKey", title, url,
         author_name as "authorName", author_is_bot as "authorIsBot", labels, head_ref as "headRef",
         head_commit_sha as "headCommitSha", merge_commit_sha as "mergeCommitSha",
         squash_commit_sha as "squashCommitSha", reverted_key as "revertedKey",
         created_date as "createdDate", ${MERGED_DATE} as "mergedDate",
         (select json_build_array(json_agg(commit_sha), json_agg(date_part('epoch', commit_authored_date) * 1000))
          from pull_request_commits where pull_request_id = request.id) as commits,
         (select coalesce(json_agg(json_build_object(
            'authorName', author_name, 'authorIsBot', author_is_bot, 'createdAt', date_part('epoch', created_date) * 1000
          )), '[]') from pull_request_comments where pull_request_id = request.id) as comments
       from pull_requests request
       where base_repo_id = any($1) and status = 'MERGED' and ${MERGED_DATE} is not null
         and ($2::text[] is null or id = any($2))
       order by id`,
      [scopeIds(scopes, 'repos'), ids],
      (row: PackedPullRequest) => {
        const [shas, times] = row.commits;
        requests.push({
          ...row,
          commits: (shas ?? []).map((sha, index) => ({ sha, authoredAt: times?.[index] ?? null })),
        });
      },
    );
    return requests;
  }

  /** In order of id. */
  openPullRequests(scopes: DomainScope[]): Promise<OpenPullRequest[]> {
    return this.store.query<OpenPullRequest>(
      `select id, base_repo_id as "baseRepoId", pull_request_key as "pullRequestKey", title, url,
         author_name as "authorName", author_is_bot as "authorIsBot", labels, head_commit_sha as "headCommitSha",
         created_date as "createdDate",
         (select coalesce(json_agg(json_build_object(
            'sha', commit_sha, 'authoredAt', date_part('epoch', commit_authored_date) * 1000
          )), '[]') from pull_request_commits where pull_request_id = request.id) as commits
       from pull_requests request where base_repo_id = any($1) and status = 'OPEN' order by id`,
      [scopeIds(scopes, 'repos')],
    );
  }

  /** An incident that is on several of the boards comes once. */
  incidents(scopes: DomainScope[]): Promise<Incident[]> {
    const boards = scopes
      .filter(({ table }) => table === 'boards')
      .map(({ rowId, filter }) => ({ id: rowId, labels: filter?.labels ?? [], components: filter?.components ?? [] }));
    return this.store.query<Incident>(
      `select distinct on (incident.id) incident.id, scope_id as "scopeId", incident_key as "incidentKey", title, url,
         status, incident.labels, deployment_key as "deploymentKey", commit_sha as "commitSha",
         created_date as "createdDate", started_date as "startedDate", resolution_date as "resolutionDate"
       from json_to_recordset($1) as board (id text, labels text[], components text[])
       join incidents incident on scope_id = board.id
       where (board.labels = '{}' or board.labels && incident.labels)
         and (board.components = '{}' or board.components && incident.components)
       order by incident.id, scope_id`,
      [JSON.stringify(boards)],
    );
  }
}
