import { migration, type Row } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { column } from '../columns';

const properties = { id: column.key, name: column.text, url: column.optionalText };

export const scopeEntities = {
  repos: defineEntity({
    name: 'Repo',
    tableName: 'repos',
    properties: {
      ...properties,
      /** The address of a commit's page without the SHA, if it is not `url` followed by `/commit/`. */
      commitUrlPrefix: column.optionalText,
    },
  }),
  boards: defineEntity({ name: 'Board', tableName: 'boards', properties }),
  cicd_scopes: defineEntity({ name: 'CicdScope', tableName: 'cicd_scopes', properties }),
};
export type RepoRow = Row<typeof scopeEntities.repos>;
export type ScopeRow = Row<typeof scopeEntities.boards> & Partial<RepoRow>;

export const createScopeTables = migration(
  '0001-scopes',
  `create table repos (id text primary key, name text not null, url text);
   create table boards (id text primary key, name text not null, url text);
   create table cicd_scopes (id text primary key, name text not null, url text);`,
);

export const addCommitUrlPrefix = migration('0017-commit-urls', 'alter table repos add commit_url_prefix text;');
