import type { Store } from '@leadline/database';
import { addCommits, type Commit } from './commits';
import { refs, type RefRow } from './tables';

export type Ref = Omit<RefRow, 'id' | 'repoId'>;

// Lookups one by one, so that the cost is that of the commits on the way and not of the tables.
const PARENTS_WITHIN = `
  with recursive walk (sha, since, child) as (
    select sha collate "C", since, null::text collate "C" from unnest($1::text[], $2::timestamptz[]) span (sha, since)
    union
    select parent, since, sha
    from walk, unnest(array(select parent_commit_sha from commit_parents where commit_sha = walk.sha)) parent
    where (select committed_date from commits where sha = parent) >= since
  )
  select child as sha, json_agg(distinct sha) as parents from walk where child is not null group by child`;

export class Code {
  constructor(private readonly store: Store) {}

  /** Commits stay until their repository is deleted, so what was deployed is still known after a force push. */
  addCommits(repoId: string, commits: Commit[]): Promise<void> {
    return addCommits(this.store, repoId, commits);
  }

  async commitDates(shas: string[]): Promise<Map<string, Date>> {
    const rows = await this.store.query<{ sha: string; date: Date }>(
      'select sha, committed_date as date from commits where sha = any($1)',
      [shas],
    );
    return new Map(rows.map(({ sha, date }) => [sha, date]));
  }

  /** The part of the graph that leads from each of these commits back to a commit date, as parents by child. */
  async parentsWithin(spans: { sha: string; since: Date }[]): Promise<Map<string, string[]>> {
    const rows = await this.store.query<{ sha: string; parents: string[] }>(PARENTS_WITHIN, [
      spans.map(({ sha }) => sha),
      spans.map(({ since }) => since),
    ]);
    return new Map(rows.map(({ sha, parents }) => [sha, parents]));
  }

  refsOf(repoId: string): Promise<Ref[]> {
    return this.store.query<Ref>(
      `select name, ref_type as "refType", commit_sha as "commitSha", created_date as "createdDate"
       from refs where repo_id = $1 order by name collate "C"`,
      [repoId],
    );
  }

  /** Makes these the only refs of a repository. Every commit that they reach must have been added before. */
  replaceRefs(repoId: string, current: Ref[]): Promise<void> {
    const rows = current.map((ref) => ({ ...ref, id: `${repoId}:${ref.name}`, repoId }));
    return this.store.transaction(async (transaction) => {
      await transaction.query('delete from refs where repo_id = $1 and id <> all($2)', [
        repoId,
        rows.map(({ id }) => id),
      ]);
      await transaction.upsert(refs, rows);
    });
  }
}
