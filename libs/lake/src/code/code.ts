import type { Store } from '@leadline/database';
import { addCommits, type Commit } from './add-commits';
import { refs, type RefRow } from './tables';

export type Ref = Omit<RefRow, 'id' | 'repoId'>;

export class Code {
  constructor(private readonly store: Store) {}

  /** A commit never changes and is never removed, so what was deployed stays known after a force push. */
  addCommits(repoId: string, commits: Commit[]): Promise<void> {
    return addCommits(this.store, repoId, commits);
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
