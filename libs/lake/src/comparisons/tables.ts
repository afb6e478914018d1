import { breakingMigration, migration, type Row } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { column } from '../columns';
import type { Revision } from '../revisions/revisions';

const projectId = defineEntity.properties.integer().primary();

/** The commits that one tag holds and another does not. */
export const commitsDiffs = defineEntity({
  name: 'CommitsDiff',
  tableName: 'commits_diffs',
  properties: {
    newRefId: column.key,
    oldRefId: column.key,
    commitSha: column.key,
    repoId: column.text,
    newCommitSha: column.text,
    oldCommitSha: column.text,
  },
});

/** For each commit, the first of a project's deployments that is of it or of a descendant. */
export const shippedCommits = defineEntity({
  name: 'ShippedCommit',
  tableName: 'shipped_commits',
  properties: {
    projectId,
    commitSha: column.key,
    deploymentId: column.text,
    /** It came with its repository's first deployment, or with imported history, so it may have shipped long before. */
    inBaseline: column.flag,
  },
});
export type ShippedCommit = Omit<Row<typeof shippedCommits>, 'projectId'>;

/** Pairs of commits that are the same change, as after a cherry-pick or a rebase. The lower SHA comes first. */
export const commitCopies = defineEntity({
  name: 'CommitCopy',
  tableName: 'commit_copies',
  properties: { projectId, commitSha: column.key, copySha: column.key },
});
export type Copy = [commitSha: string, copySha: string];

/** Deployments that put an earlier version in place of what the one before had deployed, however much later. */
export const deploymentRollbacks = defineEntity({
  name: 'DeploymentRollback',
  tableName: 'deployment_rollbacks',
  properties: { projectId, deploymentId: column.key, rolledBackId: column.key },
});
export type Rollback = Omit<Row<typeof deploymentRollbacks>, 'projectId'>;

/** The version of a project's shipments, from which a metric can tell what has changed since it last read them. */
export const shippingTraces = defineEntity({
  name: 'ShippingTrace',
  tableName: 'shipping_traces',
  properties: {
    projectId,
    /** Changes with each pass over the whole history. Until then, shipments are only added. */
    pass: column.text,
    /** Of the repositories, when they were last traced. */
    revision: defineEntity.properties.json<Revision>(),
    deployments: defineEntity.properties.integer(),
  },
});
export type Trace = Omit<Row<typeof shippingTraces>, 'projectId'>;

export const createComparisonTables = migration(
  '0006-comparisons',
  `create table commits_diffs (
     new_ref_id text,
     old_ref_id text,
     commit_sha text collate "C",
     repo_id text not null,
     new_commit_sha text collate "C" not null,
     old_commit_sha text collate "C" not null,
     primary key (new_ref_id, old_ref_id, commit_sha)
   );
   create index on commits_diffs (repo_id);
   create table shipped_commits (
     project_id integer,
     commit_sha text collate "C",
     deployment_id text not null,
     in_baseline boolean not null,
     primary key (project_id, commit_sha)
   );
   create index on shipped_commits (project_id, deployment_id);
   create table deployment_rollbacks (
     project_id integer,
     deployment_id text,
     rolled_back_id text,
     primary key (project_id, deployment_id, rolled_back_id)
   );
   create table shipping_traces (
     project_id integer primary key,
     pass text not null,
     revision jsonb not null,
     deployments integer not null,
     digest text not null,
     deployed_repo_ids text[] not null
   );`,
);

export const createCopyTable = migration(
  '0010-copies-and-reverts',
  `create table commit_copies (
     project_id integer,
     commit_sha text collate "C",
     copy_sha text collate "C",
     primary key (project_id, commit_sha, copy_sha)
   );
   create index on commits (authored_date);
   create index on commits (sha) where message like '%evert%' or message like '%EVERT%';
   create index on pull_requests (base_repo_id) where title like '%evert%' or title like '%EVERT%';
   create index on pull_requests (head_commit_sha);
   create index on pull_requests (base_repo_id)
     where status = 'MERGED' and merge_commit_sha is null and squash_commit_sha is null;`,
);

// `refdiff` keeps its checkpoints in its own schema. Without one, it traces a project's whole history once.
export const dropCheckpoints = breakingMigration(
  '0016-no-checkpoints',
  'alter table shipping_traces drop digest, drop deployed_repo_ids;',
);
