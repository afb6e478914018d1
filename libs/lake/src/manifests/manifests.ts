import { append } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { eachRow } from '../readers/each-row';
import { matchesPaths, pathFilterOf } from '../readers/path-filter';
import { Revisions } from '../revisions/revisions';
import { replay, type ManifestReference, type Step } from './replay';
import { manifestChanges, manifestCommits } from './tables';

export interface ManifestChange extends ManifestReference {
  path: string;
  isAdded: boolean;
}

export interface ManifestCommit {
  sha: string;
  firstParentSha: string | null;
  /** What its files gained and lost against the first parent. */
  changes: ManifestChange[];
}

const UNINDEXED = `
  select sha from (
    select commit_sha as sha from repo_commits where repo_id = $1
    except select commit_sha from manifest_commits where repo_id = $1
  ) unindexed
  order by (select committed_date from commits where sha = unindexed.sha)`;

const PARENTS = 'select commit_sha as sha, first_parent_sha as parent from manifest_commits where repo_id = $1';

const CHANGES = `
  select commit_sha as sha, name, image, is_added as "isAdded" from manifest_changes
  where repo_id = $1 and ${matchesPaths('path', '$2', '$3')}`;

/** The image tags and revisions in the files of repositories that hold deployment manifests. */
export class Manifests {
  constructor(private readonly store: Store) {}

  async isIndexed(repoId: string): Promise<boolean> {
    return (await this.store.query('select from manifest_commits where repo_id = $1 limit 1', [repoId])).length > 0;
  }

  /** The repository's commits that are yet to be indexed, oldest first. */
  async unindexed(repoId: string): Promise<string[]> {
    return (await this.store.query<{ sha: string }>(UNINDEXED, [repoId])).map(({ sha }) => sha);
  }

  /** Takes commits in any order. */
  add(repoId: string, commits: ManifestCommit[]): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await transaction.upsert(
        manifestCommits,
        commits.map(({ sha, firstParentSha }) => ({ repoId, commitSha: sha, firstParentSha })),
      );
      await transaction.upsert(
        manifestChanges,
        commits.flatMap(({ sha, changes }) =>
          changes.map((change, position) => ({ ...change, repoId, commitSha: sha, position })),
        ),
      );
      // A calculation that read these commits before they were indexed has to look at them again.
      await new Revisions(transaction).record([repoId], { addedShas: commits.map(({ sha }) => sha) });
    });
  }

  /**
   * All references in the files under `paths`, or in all files, as they stand at each of these commits. A commit that is
   * not indexed yet is absent. Commits may share a list, so it must not be changed.
   */
  async referencesAt(repoId: string, commitShas: string[], paths: string[]): Promise<Map<string, ManifestReference[]>> {
    if (commitShas.length === 0) return new Map();
    const children = new Map<string | null, string[]>();
    const steps = new Map<string, Step[]>();
    const references = new Map<string, ManifestReference>();
    // Commits first: each is stored together with its changes, so none that is seen here can lack them below.
    await eachRow(this.store, PARENTS, [repoId], ({ sha, parent }: { sha: string; parent: string | null }) =>
      append(children, parent, sha),
    );
    const values = [repoId, ...pathFilterOf(paths.length > 0 ? paths : ['/'])];
    await eachRow(this.store, CHANGES, values, (row: ManifestReference & { sha: string; isAdded: boolean }) => {
      const key = `${row.name} ${row.image ?? ''}`;
      const reference = references.get(key) ?? { name: row.name, image: row.image };
      references.set(key, reference);
      append(steps, row.sha, { reference, count: row.isAdded ? 1 : -1 });
    });
    return replay({ children, steps }, new Set(commitShas));
  }
}
