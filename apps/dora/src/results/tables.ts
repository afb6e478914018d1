import type { DoraChange, FailureCause, Link, PossibleFailure } from '@leadline/contracts';
import { migration, type Row, type Schema } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { createDismissalTable, Dismissal } from '../suggestions/dismissal.entity';
import type { Checkpoint, Evidence } from './result';
import { addLinksToViews, createViews } from './views';

export const projectTable = defineEntity({
  name: 'Project',
  tableName: 'projects',
  properties: (p) => ({
    id: p.integer().primary(),
    name: p.text(),
    revision: p.integer(),
    /** For the SQL views, which cannot ask the project service as the routes do. */
    isEnabled: p.boolean(),
    computedAt: p.datetime(),
    evidence: p.json<Evidence>(),
    checkpoint: p.json<Checkpoint>().nullable().fieldName('basis'),
  }),
});
export type ProjectRow = Row<typeof projectTable>;

/** Tombstones, so that a calculation that is still running cannot bring a deleted project back. */
export const deletedProjectTable = defineEntity({
  name: 'DeletedProject',
  tableName: 'deleted_projects',
  properties: (p) => ({ id: p.integer().primary() }),
});

export const deploymentTable = defineEntity({
  name: 'Deployment',
  tableName: 'deployments',
  properties: (p) => ({
    projectId: p.integer().primary(),
    id: p.text().primary(),
    key: p.text(),
    name: p.text(),
    environment: p.text().nullable(),
    finishedAt: p.datetime(),
    url: p.text().nullable(),
    baseline: p.boolean(),
    failed: p.boolean(),
    recoverySeconds: p.bigint('number').nullable(),
    untimed: p.boolean(),
    rework: p.boolean(),
    causes: p.json<FailureCause[]>(),
    linkedBy: p.json<Link[]>(),
    unresolved: p.json<string[]>(),
    possibleFailures: p.json<PossibleFailure[]>(),
    changes: p.integer(),
    hotfix: p.boolean(),
    /** A hash of what it shipped. The rows of its changes are rewritten only when it differs. */
    shipmentDigest: p.text(),
    /** A hash of its other columns. */
    digest: p.text(),
  }),
});
export type DeploymentRow = Row<typeof deploymentTable>;

export const changeTable = defineEntity({
  name: 'Change',
  tableName: 'changes',
  properties: (p) => ({
    projectId: p.integer().primary(),
    id: p.text().primary(),
    key: p.text(),
    kind: p.text().$type<DoraChange['kind']>(),
    title: p.text(),
    url: p.text().nullable(),
    author: p.text().nullable(),
    repository: p.text(),
    startedAt: p.datetime(),
    leadTimeSeconds: p.bigint('number'),
    codingSeconds: p.bigint('number').nullable(),
    waitingForReviewSeconds: p.bigint('number').nullable(),
    reviewSeconds: p.bigint('number').nullable(),
    waitingForDeploymentSeconds: p.bigint('number').nullable(),
    deploymentId: p.text(),
    /** Its deployment's finish, repeated so that a listing joins nothing. */
    deployedAt: p.datetime(),
    linkedBy: p.text().$type<Link>(),
  }),
});
export type ChangeRow = Row<typeof changeTable>;

/** See `packMonths`. */
const monthTable = defineEntity({
  name: 'Month',
  tableName: 'months',
  properties: (p) => ({
    projectId: p.integer().primary(),
    startsAt: p.datetime().primary(),
    endsAt: p.datetime(),
    deployments: p.text().nullable(),
    changes: p.text().nullable(),
  }),
});

export const incidentTable = defineEntity({
  name: 'Incident',
  tableName: 'incidents',
  properties: (p) => ({
    projectId: p.integer().primary(),
    id: p.text().primary(),
    key: p.text(),
    title: p.text(),
    url: p.text().nullable(),
    createdAt: p.datetime(),
    resolvedAt: p.datetime().nullable(),
    untimed: p.boolean(),
    deploymentId: p.text().nullable(),
    unknownCause: p.text().nullable(),
  }),
});

export const repositoryTable = defineEntity({
  name: 'Repository',
  tableName: 'repositories',
  properties: (p) => ({
    projectId: p.integer().primary(),
    id: p.text().primary(),
    name: p.text(),
    deployedUpTo: p.datetime().nullable(),
  }),
});

export const unshippedTable = defineEntity({
  name: 'UnshippedChange',
  tableName: 'unshipped',
  properties: (p) => ({
    projectId: p.integer().primary(),
    id: p.text().primary(),
    sha: p.text(),
    repoId: p.text(),
    mergedAt: p.datetime(),
  }),
});

const createTables = migration(
  '0001-results',
  `create table projects (
     id integer primary key,
     name text not null,
     revision integer not null,
     is_enabled boolean not null,
     computed_at timestamptz not null,
     evidence jsonb not null,
     basis jsonb
   );
   create table deployments (
     project_id integer,
     id text collate "C",
     key text not null,
     name text not null,
     environment text,
     finished_at timestamptz not null,
     url text,
     baseline boolean not null,
     failed boolean not null,
     recovery_seconds bigint,
     untimed boolean not null,
     rework boolean not null,
     causes jsonb not null,
     changes integer not null,
     hotfix boolean not null,
     shipment_digest text not null,
     digest text not null,
     primary key (project_id, id)
   );
   create index on deployments (project_id, finished_at);
   create table changes (
     project_id integer,
     id text collate "C",
     key text not null,
     kind text not null,
     title text not null,
     url text,
     author text,
     repository text not null,
     started_at timestamptz not null,
     lead_time_seconds bigint not null,
     coding_seconds bigint,
     waiting_for_review_seconds bigint,
     review_seconds bigint,
     waiting_for_deployment_seconds bigint,
     deployment_id text collate "C" not null,
     deployed_at timestamptz not null,
     primary key (project_id, id)
   );
   create index on changes (project_id, deployed_at);
   create table months (
     project_id integer,
     starts_at timestamptz,
     ends_at timestamptz not null,
     deployments text,
     changes text,
     primary key (project_id, starts_at)
   );
   -- Not compressed, which would take longer to undo than it saves.
   alter table months alter deployments set storage external, alter changes set storage external;
   create table incidents (
     project_id integer,
     id text collate "C",
     key text not null,
     title text not null,
     url text,
     created_at timestamptz not null,
     resolved_at timestamptz,
     untimed boolean not null,
     deployment_id text collate "C",
     primary key (project_id, id)
   );`,
);

// The defaults serve until the projects have been calculated again. The first release linked by SHA alone.
const addLinks = migration(
  '0003-links-and-unshipped-changes',
  `alter table deployments
     add linked_by jsonb not null default '["sha"]',
     add unresolved jsonb not null default '[]',
     add possible_failures jsonb not null default '[]';
   alter table changes add linked_by text not null default 'sha';
   alter table incidents add unknown_cause text;
   create table repositories (
     project_id integer,
     id text collate "C",
     name text not null,
     deployed_up_to timestamptz,
     primary key (project_id, id)
   );
   create table unshipped (
     project_id integer,
     id text collate "C",
     sha text collate "C" not null,
     repo_id text collate "C" not null,
     merged_at timestamptz not null,
     primary key (project_id, id)
   );
   create index on unshipped (project_id, merged_at);`,
);

const addTombstones = migration('0005-deleted-projects', 'create table deleted_projects (id integer primary key);');

export const doraSchema: Schema = {
  name: 'dora',
  entities: [
    projectTable,
    deletedProjectTable,
    deploymentTable,
    changeTable,
    monthTable,
    incidentTable,
    repositoryTable,
    unshippedTable,
    Dismissal,
  ],
  migrations: [createTables, createViews, addLinks, addLinksToViews, addTombstones, createDismissalTable],
};
