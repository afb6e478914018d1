import type { Store } from '@leadline/database';
import { LANDING_SHA } from '../reviews/tables';

/** Following more links than this is no faster than reading everything. */
const MAX_LINKS = 100_000;

const MERGED = `merged as not materialized (
  select id, base_repo_id, pull_request_key, reverted_key, head_commit_sha, ${LANDING_SHA} as landing_sha
  from pull_requests where base_repo_id = any($1) and status = 'MERGED'
)`;

const REVERTS_AND_PICKS = `
  with ${MERGED}, naming as materialized (
    select sha, reverted_shas || picked_shas as names from commits
    where (reverted_shas <> '{}' or picked_shas <> '{}')
      and sha in (select commit_sha from repo_commits where repo_id = any($1))
  )
  select to_json(sha || names || array(
    select sha from unnest(names) name, lateral (select sha from commits where sha >= name and sha < name || 'g' offset 0) named
  )) as shas from naming
  union all
  select to_json(array_remove(array[revert.landing_sha, reverted.landing_sha], null)) from merged revert
  left join merged reverted on reverted.base_repo_id = revert.base_repo_id and reverted.pull_request_key = revert.reverted_key
  where revert.reverted_key is not null`;

// Each row is either a commit or a pull request.
const LINKED_REQUESTS = `
  with recursive ${MERGED}, reached (sha, request_id) as (
    select unnest($2::text[]) collate "C", null::text
    union
    select linked.* from reached, lateral (
      select null, id from merged where landing_sha = reached.sha
      union all select null, id from merged where head_commit_sha = reached.sha
      union all select null, id from pull_request_commits join merged on id = pull_request_id where commit_sha = reached.sha
      union all select unnest(array[landing_sha, head_commit_sha]), null from merged where id = reached.request_id
      union all select commit_sha, null from pull_request_commits where pull_request_id = reached.request_id
    ) linked
  )
  select count(*)::int,
    coalesce(json_agg(sha) filter (where sha is not null), '[]') as shas,
    coalesce(json_agg(request_id) filter (where request_id is not null), '[]') as "requestIds"
  from (select * from reached limit ${MAX_LINKS}) limited`;

const IMPORTED = `
  select commit_sha as sha from shipped_commits
  where project_id = $1 and in_baseline and deployment_id in (
    select deployment_id from shipped_commits where project_id = $1
    group by deployment_id having bool_or(in_baseline) and not bool_and(in_baseline)
  )`;

const REVIEWED = `
  with ${MERGED}
  select from unnest($2::text[]) asked, lateral (
    select from repo_commits, lateral (select from merged where landing_sha = commit_sha limit 1) landed
    where repo_id = asked limit 1
  ) found`;

const UNSHIPPED_ANCESTORS = `
  with recursive unshipped (sha) as (
    select sha collate "C" from unnest($3::text[]) sha
    where not exists (select from shipped_commits where project_id = $1 and commit_sha = sha)
    union
    select parent_commit_sha from unshipped, lateral (
      select parent_commit_sha from commit_parents parents
      where commit_sha = sha and exists (select from repo_commits where repo_id = any($2) and commit_sha = sha)
        and not exists (select from shipped_commits where project_id = $1 and commit_sha = parents.parent_commit_sha)
      offset 0
    ) parents
  )
  select sha from unshipped limit ${MAX_LINKS}`;

export interface Linked {
  shas: string[];
  requestIds: string[];
}

/** Finds the parts of a history that a calculation needs, so that it can leave the rest unread. */
export class Links {
  constructor(private readonly store: Store) {}

  /** Each revert and cherry-pick, with the SHAs that it names or may mean. A pull request is given by its landing commit. */
  async revertsAndPicks(repoIds: string[]): Promise<string[][]> {
    return (await this.store.query<{ shas: string[] }>(REVERTS_AND_PICKS, [repoIds])).map(({ shas }) => shas);
  }

  /** The commits without a lead time that shipped beside others with one, as imported history does. */
  imported(projectId: number): Promise<string[]> {
    return this.shas(IMPORTED, [projectId]);
  }

  /** Undefined if they are too many. */
  async shippedBy(projectId: number, deploymentIds: string[]): Promise<string[] | undefined> {
    const sql = `select commit_sha as sha from shipped_commits where project_id = $1 and deployment_id = any($2) limit $3`;
    return unlessTruncated(await this.shas(sql, [projectId, deploymentIds, MAX_LINKS]));
  }

  /** The deployments that first shipped these commits. */
  async shippers(projectId: number, shas: string[]): Promise<Set<string>> {
    const rows = await this.store.query<{ id: string }>(
      'select distinct deployment_id as id from shipped_commits where project_id = $1 and commit_sha = any($2)',
      [projectId, shas],
    );
    return new Set(rows.map(({ id }) => id));
  }

  /** These commits and their ancestors, as far as the project has not shipped them. Undefined if they are too many. */
  async unshipped(projectId: number, repoIds: string[], shas: string[]): Promise<string[] | undefined> {
    return unlessTruncated(await this.shas(UNSHIPPED_ANCESTORS, [projectId, repoIds, shas]));
  }

  /**
   * These commits, the merged pull requests that list them, have them as head or land as them, the other commits of those,
   * and so on. Undefined if they are too many.
   */
  async linked(repoIds: string[], shas: string[]): Promise<Linked | undefined> {
    const [reached] = await this.store.query<Linked & { count: number }>(LINKED_REQUESTS, [repoIds, shas]);
    return reached && reached.count < MAX_LINKS ? reached : undefined;
  }

  /** Whether each of the `asked` repositories holds the landing commit of a merged pull request of `repoIds`. */
  async landInAll(repoIds: string[], asked: string[]): Promise<boolean> {
    return (await this.store.query(REVIEWED, [repoIds, asked])).length === asked.length;
  }

  private async shas(sql: string, values: unknown[]): Promise<string[]> {
    return (await this.store.query<{ sha: string }>(sql, values)).map(({ sha }) => sha);
  }
}

function unlessTruncated(shas: string[]): string[] | undefined {
  return shas.length < MAX_LINKS ? shas : undefined;
}
