import type { DoraChange, FailureCause, Link, PossibleFailure, WaitingChange } from '@leadline/contracts';
import type { Row, Schema } from '@leadline/database';
import { OutboxEntry, outboxMigration } from '@leadline/outbox';
import { defineEntity } from '@mikro-orm/core';
import { CorrectionEntity, createCorrectionTable } from '../corrections/correction.entity';
import { createDismissalTable, Dismissal } from '../suggestions/dismissal.entity';
import { addGroupsAndWaiting, addLinks, addTombstones, createTables } from './migrations';
import type { Checkpoint, Evidence } from './result';
import { addCorrectionsToViews, addLinksToViews, createViews } from './views';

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
    environments: p.array().columnType('text[]'),
    repositories: p.array().columnType('text[]'),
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
    /** Its deployment's finish and environments, repeated so that a listing joins nothing. */
    deployedAt: p.datetime(),
    environments: p.array().columnType('text[]'),
    excluded: p.boolean(),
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
    deploymentHashes: p.text().nullable(),
    deploymentGroups: p.json().nullable(),
    changes: p.text().nullable(),
    changeHashes: p.text().nullable(),
    changeGroups: p.json().nullable(),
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
    dismissed: p.boolean(),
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

export const waitingTable = defineEntity({
  name: 'WaitingChange',
  tableName: 'waiting',
  properties: (p) => ({
    projectId: p.integer().primary(),
    id: p.text().primary(),
    key: p.text(),
    kind: p.text().$type<WaitingChange['kind']>(),
    state: p.text().$type<WaitingChange['state']>(),
    title: p.text(),
    url: p.text().nullable(),
    author: p.text().nullable(),
    repository: p.text(),
    startedAt: p.datetime(),
    mergedAt: p.datetime().nullable(),
    sha: p.text().nullable(),
    excluded: p.boolean(),
  }),
});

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
    waitingTable,
    Dismissal,
    CorrectionEntity,
    OutboxEntry,
  ],
  migrations: [
    createTables,
    createViews,
    addLinks,
    addLinksToViews,
    addTombstones,
    createDismissalTable,
    addGroupsAndWaiting,
    createCorrectionTable,
    addCorrectionsToViews,
    outboxMigration,
  ],
};
