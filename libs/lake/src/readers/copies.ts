import type { Store } from '@leadline/database';
import type { Copy } from '../comparisons/tables';
import { MERGED_DATE } from '../reviews/tables';
import { eachRow } from './each-row';
import { SUBJECT } from './history';

/** A commit that shares its author's email, its author date and its subject with others. */
export interface Lookalike {
  sha: string;
  repoIds: string[];
  paths: string[];
}

/** Larger groups come from a script or a conversion, not from cherry-picks, and would make too many pairs. */
const MAX_GROUP_SIZE = 100;

/** A backport often gets its branch before the subject, as in `[7.3.x]`, and another pull request's number after it. */
const PLAIN_SUBJECT = String.raw`regexp_replace(${SUBJECT}, '^(\s*[[(][^])]*\d[^])]*[])])+\s*|(\s*\(#\d+\))+$', '', 'g')`;

function lookalikesSql(dates: string): string {
  return `
    with alike as materialized (
      select array_agg(sha) as shas from commits where (authored_date, author_email) in (
        select authored_date, author_email from commits where authored_date in (${dates}) group by 1, 2 having count(*) > 1
      )
      group by authored_date, author_email, ${PLAIN_SUBJECT} having count(*) > 1
    ), held as materialized (
      select commit_sha as sha, json_agg(repo_id) as "repoIds" from repo_commits
      where repo_id = any($1) and commit_sha in (select unnest(shas) from alike) group by 1
    )
    select json_agg(json_build_object('sha', sha, 'repoIds', "repoIds", 'paths', paths) order by sha) as commits
    from (select row_number() over () as number, shas from alike) numbered, unnest(shas) member (sha)
    join held using (sha) join commits using (sha)
    where (select count(*) from commit_parents where commit_sha = sha) < 2
    group by number having count(*) between 2 and ${MAX_GROUP_SIZE}`;
}

// A pull request stores only the author date of each commit. Of several commits with that date, the rebased one was
// committed closest to the merge.
const REBASED_HEADS = `
  select head_commit_sha as head, (
    select sha from pull_request_commits listed join commits on authored_date = commit_authored_date
    where pull_request_id = request.id and listed.commit_sha = head_commit_sha
      and exists (select from repo_commits where commit_sha = sha and repo_id = any(holders))
      and (select count(*) from commit_parents where commit_sha = sha) < 2
    order by abs(date_part('epoch', committed_date - ${MERGED_DATE})), sha limit 1
  ) as copy
  from pull_requests request, lateral (
    -- A webhook has no commits of its own, and sends the pull requests of any repository.
    select case when exists (select from repo_commits where repo_id = base_repo_id) then array[base_repo_id] else $1 end
  ) repositories (holders)
  where base_repo_id = any($1) and status = 'MERGED' and merge_commit_sha is null and squash_commit_sha is null
    and not exists (select from repo_commits where commit_sha = head_commit_sha and repo_id = any(holders) offset 0)
  order by request.id`;

/** Finds the commits that may be one change under several SHAs. */
export class Copies {
  constructor(private readonly store: Store) {}

  /** The groups of non-merge commits that look alike: all of them, or those with the author date of one of `shas`. */
  async lookalikes(repoIds: string[], shas?: string[]): Promise<Lookalike[][]> {
    if (repoIds.length === 0 || shas?.length === 0) return [];
    const dates = shas
      ? 'select authored_date from commits where sha = any($2)'
      : 'select authored_date from commits group by 1 having count(*) > 1';
    const groups: Lookalike[][] = [];
    await eachRow(
      this.store,
      lookalikesSql(dates),
      shas ? [repoIds, shas] : [repoIds],
      (row: { commits: Lookalike[] }) => groups.push(row.commits),
    );
    return groups;
  }

  /** For each merged pull request that names only its head, which git does not have: the head, and its rebased copy. */
  async ofMissingHeads(repoIds: string[]): Promise<Copy[]> {
    const rows = await this.store.query<{ head: string; copy: string | null }>(REBASED_HEADS, [repoIds]);
    return rows.flatMap(({ head, copy }): Copy[] => (copy ? [[head, copy]] : []));
  }
}
