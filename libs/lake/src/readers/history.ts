import type { Store } from '@leadline/database';
import type { RepoRow } from '../scopes/scopes';
import { eachRow } from './each-row';
import type { Selected } from '../columns';

export interface HeldCommit {
  sha: string;
  /** Those of the repositories asked for that hold it, in order. A mirror or a fork makes it more than one. */
  repoIds: readonly string[];
}

export interface CommitLinks extends HeldCommit {
  parents: readonly string[];
}

export interface ProjectCommit extends HeldCommit {
  authorName: string;
  authorEmail: string;
  /** Milliseconds since 1970: a million `Date`s would take a tenth of a gigabyte. */
  authoredAt: number;
  isMerge: boolean;
  revertedShas: readonly string[];
  pickedShas: readonly string[];
  /** The first of the project's deployments that holds it, as `refdiff` found. */
  deploymentId: string | null;
  inBaseline: boolean;
}

export interface Tag {
  id: string;
  /** Without `refs/tags/`. */
  name: string;
  commitSha: string;
}

/** Lists are sent as text, which is several times faster to parse than the driver's arrays. */
type Packed<Row> = { [Key in keyof Row]: Row[Key] extends readonly string[] ? string : Row[Key] };

/** Some of a project's commits: by full SHA, or by a repository that holds them. */
export type CommitChoice = { shas: string[] } | { heldBy: string[] };

/** One grouping with duplicates, which `distinct` removes, is faster than separate groupings of repositories and parents. */
function heldCommits(choice?: CommitChoice): { sql: string; values: string[][] } {
  const grouped = (condition: string): string => `(
    select commit_sha as sha, json_agg(repo_id)::text as "repoIds",
      coalesce(string_agg(parent_commit_sha, ' '), '') as parents,
      coalesce(min(parent_commit_sha) <> max(parent_commit_sha), false) as "isMerge"
    from repo_commits left join commit_parents using (commit_sha)
    where repo_id = any($1) and ${condition} group by commit_sha
  ) held`;
  if (!choice) return { sql: grouped('true'), values: [] };
  if ('shas' in choice) return { sql: grouped('commit_sha in (select unnest($2::text[]))'), values: [choice.shas] };
  const sql = grouped('commit_sha in (select commit_sha from repo_commits where repo_id = any($2))');
  return { sql, values: [choice.heldBy] };
}

/** The first line of a commit's message. */
export const SUBJECT = `rtrim(split_part(message, E'\\n', 1), E'\\r')`;

const NONE: readonly string[] = [];

function unpackShas(packed: string): readonly string[] {
  return packed ? packed.split(' ') : NONE;
}

function distinct(items: readonly string[]): readonly string[] {
  return items.length > 1 ? [...new Set(items)].sort() : items;
}

/** Interns values, so that a million rows do not each hold a copy. */
function interned<Value>(unpack: (text: string) => Value): (text: string) => Value {
  const values = new Map<string, Value>();
  return (text) => {
    const value = values.get(text) ?? unpack(text);
    values.set(text, value);
    return value;
  };
}

function sharedLists(): (json: string) => readonly string[] {
  return interned((json) => distinct(JSON.parse(json) as string[]));
}

/** Reads the commits and tags of repositories. */
export class History {
  constructor(private readonly store: Store) {}

  /** Visits each commit of these repositories once, or each of those chosen. */
  eachCommit(repoIds: string[], visit: (commit: CommitLinks) => void, choice?: CommitChoice): Promise<void> {
    const list = sharedLists();
    const held = heldCommits(choice);
    return eachRow(
      this.store,
      `select sha, "repoIds", parents from ${held.sql}`,
      [repoIds, ...held.values],
      (row: Packed<CommitLinks>) =>
        visit({ sha: row.sha, repoIds: list(row.repoIds), parents: distinct(unpackShas(row.parents)) }),
    );
  }

  /** Like `eachCommit`, in order of SHA and with the fields that a calculation needs. Messages are left out for size. */
  eachProjectCommit(
    projectId: number,
    repoIds: string[],
    visit: (commit: ProjectCommit) => void,
    choice?: CommitChoice,
  ): Promise<void> {
    const list = sharedLists();
    const text = interned(String);
    const held = heldCommits(choice);
    const values = [repoIds, ...held.values, projectId];
    return eachRow(
      this.store,
      `select sha, "repoIds", author_name as "authorName", author_email as "authorEmail",
         date_part('epoch', authored_date) * 1000 as "authoredAt", "isMerge",
         array_to_string(reverted_shas, ' ') as "revertedShas", array_to_string(picked_shas, ' ') as "pickedShas",
         deployment_id as "deploymentId", coalesce(in_baseline, false) as "inBaseline"
       from ${held.sql}
       join commits using (sha)
       left join shipped_commits shipped on project_id = $${values.length} and shipped.commit_sha = sha
       order by sha`,
      values,
      (row: Packed<ProjectCommit>) =>
        visit({
          ...row,
          repoIds: list(row.repoIds),
          authorName: text(row.authorName),
          authorEmail: text(row.authorEmail),
          revertedShas: unpackShas(row.revertedShas),
          pickedShas: unpackShas(row.pickedShas),
          deploymentId: row.deploymentId && text(row.deploymentId),
        }),
    );
  }

  /** For each of these full SHAs that any has, those of the repositories that hold it, in order. */
  async holders(repoIds: string[], shas: string[]): Promise<Map<string, readonly string[]>> {
    if (shas.length === 0) return new Map();
    const rows = await this.store.query<{ repoIds: string[]; shas: string[] }>(
      `select array[repo_id] as "repoIds", json_agg(commit_sha) as shas from repo_commits
       where repo_id = any($1) and commit_sha = any($2) group by repo_id order by repo_id`,
      [repoIds, shas],
    );
    const holders = new Map<string, readonly string[]>();
    for (const { repoIds: own, shas: held } of rows) {
      for (const sha of held) holders.set(sha, holders.get(sha)?.concat(own) ?? own);
    }
    return holders;
  }

  /** The first line of each of these commits' messages. */
  async subjects(shas: string[]): Promise<Map<string, string>> {
    const rows = await this.store.query<{ sha: string; subject: string }>(
      `select sha, ${SUBJECT} as subject from commits where sha = any($1)`,
      [shas],
    );
    return new Map(rows.map(({ sha, subject }) => [sha, subject]));
  }

  /**
   * Each distinct list of the repositories that hold one of these: a SHA, which may be shortened, or a tag with or
   * without a leading `v`. It looks each name up in every repository, so ask for few.
   */
  async holdersOf(names: string[]): Promise<string[][]> {
    const rows = await this.store.query<{ holders: string[] }>(
      `with recursive repo (id) as (
         select min(repo_id) from repo_commits
         union all select (select min(repo_id) from repo_commits where repo_id > id) from repo where id is not null)
       select distinct array(
         select id from repo where given ~* '^[0-9a-f]+$' and (
           select commit_sha from repo_commits where repo_id = id and commit_sha >= lower(given) order by 1 limit 1
         ) ^@ lower(given)
         union select repo_id from refs where name in ('refs/tags/' || bare, 'refs/tags/v' || bare, 'refs/tags/V' || bare)
         order by 1) as holders
       from unnest($1::text[]) given, regexp_replace(given, '^(refs/tags/)?([vV](?=\\d))?', '') bare`,
      [names],
    );
    return rows.map(({ holders }) => holders);
  }

  /** Whether some repository has each of these. */
  async holdsAll(names: string[]): Promise<boolean> {
    return (await this.holdersOf(names)).every((holders) => holders.length > 0);
  }

  tags(repoId: string): Promise<Tag[]> {
    return this.store.query<Tag>(
      `select id, regexp_replace(name, '^refs/tags/', '') as name, commit_sha as "commitSha"
       from refs where repo_id = $1 and ref_type = 'TAG'`,
      [repoId],
    );
  }

  /** Their names are without `refs/heads/`. */
  branches(repoIds: string[]): Promise<{ repoId: string; name: string; commitSha: string }[]> {
    return this.store.query(
      `select repo_id as "repoId", regexp_replace(name, '^refs/heads/', '') as name, commit_sha as "commitSha"
       from refs where repo_id = any($1) and ref_type = 'BRANCH'`,
      [repoIds],
    );
  }

  /** Every repository that the lake has a scope or a ref of. */
  async repoIds(): Promise<string[]> {
    const rows = await this.store.query<{ id: string }>('select id from repos union select repo_id from refs');
    return rows.map(({ id }) => id);
  }

  repos(repoIds: string[]): Promise<Selected<RepoRow>[]> {
    return this.store.query<Selected<RepoRow>>(
      'select id, name, url, commit_url_prefix as "commitUrlPrefix" from repos where id = any($1)',
      [repoIds],
    );
  }
}
