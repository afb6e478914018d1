import { migration, type Store } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { column } from '../columns';

export const repoRevisions = defineEntity({
  name: 'RepoRevision',
  tableName: 'repo_revisions',
  properties: {
    repoId: column.key,
    revision: defineEntity.properties.bigint('string').primary(),
    addedShas: column.texts,
    requestShas: column.texts,
  },
});

export const createRevisionTables = migration(
  '0007-revisions',
  `create table repo_revisions (
     repo_id text,
     revision bigserial,
     added_shas text[] not null,
     request_shas text[] not null,
     primary key (repo_id, revision)
   );`,
);

/** The latest revision of each of some repositories, sorted by id. Null for one that has never been written to. */
export type Revision = [repoId: string, revision: string | null][];

/** What changed in some repositories between two revisions. */
export interface RepoDelta {
  /** The commits that they gained. */
  addedShas: string[];
  /** The commits of the merged pull requests that were saved or removed, both before and after the write. */
  requestShas: string[];
}

const KEPT_WRITES = 100;
/** A larger write is not worth recording. It truncates the log instead, so that readers read everything again. */
const MAX_SHAS = 2000;

const APPEND = `
  with expired as (
    delete from repo_revisions where repo_id = $1
      and revision <= (select revision from repo_revisions where repo_id = $1 order by revision desc offset $4 limit 1)
  )
  insert into repo_revisions (repo_id, added_shas, request_shas) values ($1, $2, $3)`;

const LATEST = `
  select asked as "repoId", (select max(revision) from repo_revisions where repo_id = asked)
  from unnest($1::text[]) asked order by asked collate "C"`;

const WRITES = `
  select revision = since as "isStart", added_shas as "addedShas", request_shas as "requestShas"
  from unnest($1::text[], $2::bigint[], $3::bigint[]) span (id, since, until)
  join repo_revisions on repo_id = id and revision between since and until`;

/** A short log of each repository's writes, which tells a calculation what has changed since it last read. */
export class Revisions {
  constructor(private readonly store: Store) {}

  /** Call it last in every transaction that writes commits or pull requests, so that its lock is held briefly. */
  async record(repoIds: string[], { addedShas = [], requestShas = [] }: Partial<RepoDelta>): Promise<void> {
    const size = addedShas.length + requestShas.length;
    if (size === 0) return;
    const entry = size > MAX_SHAS ? [[], [], 0] : [addedShas, requestShas, KEPT_WRITES - 1];
    for (const repoId of [...new Set(repoIds)].sort()) {
      // So that a repository's revisions become visible in their order.
      await this.store.lock('revisions', repoId);
      await this.store.query(APPEND, [repoId, ...entry]);
    }
  }

  /** Call it before reading the repositories, so that a concurrent write counts as new the next time. */
  async of(repoIds: string[]): Promise<Revision> {
    const rows = await this.store.query<{ repoId: string; max: string | null }>(LATEST, [repoIds]);
    return rows.map(({ repoId, max }) => [repoId, max]);
  }

  /** Undefined unless both are of the same repositories, and the log reaches back that far. */
  async between(earlier: Revision, later: Revision): Promise<RepoDelta | undefined> {
    const starts = new Map(earlier);
    if (earlier.length !== later.length || later.some(([repoId]) => !starts.has(repoId))) return undefined;
    const moved = later.filter(([repoId, revision]) => revision !== starts.get(repoId));
    const rows = await this.store.query<RepoDelta & { isStart: boolean }>(WRITES, [
      moved.map(([repoId]) => repoId),
      moved.map(([repoId]) => starts.get(repoId)),
      moved.map(([, revision]) => revision),
    ]);
    const writes = rows.filter(({ isStart }) => !isStart);
    if (rows.length - writes.length < moved.length) return undefined;
    return {
      addedShas: writes.flatMap(({ addedShas }) => addedShas),
      requestShas: writes.flatMap(({ requestShas }) => requestShas),
    };
  }
}
