import type { DomainScope } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { scopeIds } from './activity';
import { eachRow } from './each-row';
import { matchesPaths, pathFilterOf } from './path-filter';

/** The data needed to apply a project's `paths` filters. The paths themselves stay in the database. */
export interface PathSelection {
  /** For each repository with the filter, the commits that touch its paths. */
  touching: ReadonlyMap<string, ReadonlySet<string>>;
  /** For each pull request that was merged by rebase, the copies of its commits that lead up to its landing commit. */
  rebased: ReadonlyMap<string, string[]>;
}

// A scope with pull requests and no commits, such as a webhook, finds them in the project's other repositories.
const TOUCHING = `
  select sha from commits
  where sha in (
      select commit_sha from repo_commits
      where repo_id = any(case when exists (select from repo_commits where repo_id = $1) then array[$1] else $2 end)
    )
    and exists (select from unnest(paths) path where ${matchesPaths('path', '$3', '$4')})`;

// A forge reports a rebase like a squash, by its last commit alone. But a rebase keeps author dates, and makes no merges.
const REBASED = `
  with recursive walk (request_id, sha, depth) as (
    select id, merge_commit_sha, 0 from pull_requests where base_repo_id = any($1) and status = 'MERGED'
    union all
    select request_id, parent_sha, depth + 1
    from walk, lateral (
      select min(parent_commit_sha) as parent_sha from commit_parents where commit_sha = walk.sha having count(*) = 1
    ) only_parent
    where depth + 1 < (select count(*) from pull_request_commits where pull_request_id = request_id)
      and (
        select bool_and(exists (
          select from pull_request_commits where pull_request_id = request_id and commit_authored_date = authored_date
        ))
        from commits where sha in (walk.sha, parent_sha)
      )
  )
  select request_id as id, json_agg(sha order by depth) as shas from walk where depth > 0 group by request_id`;

export class Paths {
  constructor(private readonly store: Store) {}

  /** Reads nothing unless a scope has the filter. */
  async select(scopes: DomainScope[]): Promise<PathSelection | undefined> {
    const repoIds = scopeIds(scopes, 'repos');
    const touching = new Map<string, Set<string>>();
    for (const { table, rowId, filter } of scopes) {
      if (table !== 'repos' || !filter?.paths?.length) continue;
      const shas = new Set<string>();
      const values = [rowId, repoIds, ...pathFilterOf(filter.paths)];
      await eachRow(this.store, TOUCHING, values, ({ sha }: { sha: string }) => shas.add(sha));
      touching.set(rowId, shas);
    }
    if (touching.size === 0) return undefined;
    const rebased = await this.store.query<{ id: string; shas: string[] }>(REBASED, [repoIds]);
    return { touching, rebased: new Map(rebased.map(({ id, shas }) => [id, shas])) };
  }
}
