import { migration } from '@leadline/database';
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
