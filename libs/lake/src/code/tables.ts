import { migration, type Row } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { column } from '../columns';

export const commits = defineEntity({
  name: 'Commit',
  tableName: 'commits',
  properties: {
    sha: column.key,
    message: column.text,
    authorName: column.text,
    authorEmail: column.text,
    authoredDate: column.time,
    committedDate: column.time,
    /** What git's own lines in the message name, so that no calculation has to read messages. */
    revertedShas: column.texts,
    pickedShas: column.texts,
    /** The files that differ from its first parent. A renamed one is here under both names. */
    paths: column.texts,
  },
});
export type CommitRow = Row<typeof commits>;

export const commitParents = defineEntity({
  name: 'CommitParent',
  tableName: 'commit_parents',
  properties: { commitSha: column.key, parentCommitSha: column.key },
});

export const repoCommits = defineEntity({
  name: 'RepoCommit',
  tableName: 'repo_commits',
  properties: { repoId: column.key, commitSha: column.key },
});

export const refs = defineEntity({
  name: 'Ref',
  tableName: 'refs',
  properties: {
    /** `repoId:name` */
    id: column.key,
    repoId: column.text,
    /** In full, such as `refs/tags/v1.0.0`. */
    name: column.text,
    refType: column.text.$type<'BRANCH' | 'TAG'>(),
    commitSha: column.text,
    /** An annotated tag's own date, else its commit's. */
    createdDate: column.optionalTime,
  },
});
export type RefRow = Row<typeof refs>;

// SHAs compare bytewise, which is faster and lets an index find a prefix.
export const createCodeTables = migration(
  '0002-code',
  `create table commits (
     sha text collate "C" primary key,
     message text not null,
     author_name text not null,
     author_email text not null,
     authored_date timestamptz not null,
     committed_date timestamptz not null,
     reverted_shas text[] not null,
     picked_shas text[] not null,
     paths text[] not null
   );
   create index on commits (sha) where reverted_shas <> '{}' or picked_shas <> '{}';
   create table commit_parents (
     commit_sha text collate "C",
     parent_commit_sha text collate "C",
     primary key (commit_sha, parent_commit_sha)
   );
   create table repo_commits (repo_id text, commit_sha text collate "C", primary key (repo_id, commit_sha));
   create table refs (
     id text primary key,
     repo_id text not null,
     name text not null,
     ref_type text not null,
     commit_sha text collate "C" not null,
     created_date timestamptz
   );
   create index on refs (repo_id);`,
);

// The first release kept the commits of a deleted repository.
export const deleteOrphanedCommits = migration(
  '0015-orphaned-commits',
  `with orphans as (delete from commits where not exists (select from repo_commits where commit_sha = sha) returning sha)
   delete from commit_parents where commit_sha in (table orphans);`,
);
