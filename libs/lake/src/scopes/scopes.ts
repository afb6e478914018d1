import type { ScopeTable } from '@leadline/contracts';
import { migration, type Row, type Store } from '@leadline/database';
import { defineEntity } from '@mikro-orm/core';
import { removeCommits } from '../code/commits';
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

/** Each table whose rows belong to a scope, with the column that says which. Their children follow by cascade. */
const OWNED_ROWS = {
  repos: 'id',
  boards: 'id',
  cicd_scopes: 'id',
  refs: 'repo_id',
  commit_misses: 'repo_id',
  manifest_commits: 'repo_id',
  manifest_changes: 'repo_id',
  commits_diffs: 'repo_id',
  pull_requests: 'base_repo_id',
  board_issues: 'board_id',
  cicd_pipelines: 'cicd_scope_id',
  cicd_deployments: 'cicd_scope_id',
  repo_revisions: 'repo_id',
  scope_notices: 'scope_id',
};

export class Scopes {
  constructor(private readonly store: Store) {}

  async save(tables: readonly ScopeTable[], scope: ScopeRow): Promise<void> {
    for (const table of tables) await this.store.upsert(scopeEntities[table], [{ commitUrlPrefix: null, ...scope }]);
  }

  /** Deletes all that was collected for a scope, except the commits and issues that another scope holds too. */
  drop(scopeId: string): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await removeCommits(transaction, scopeId);
      await transaction.query(
        `delete from issues where id in (select issue_id from board_issues where board_id = $1)
           and not exists (select from board_issues where issue_id = issues.id and board_id <> $1)`,
        [scopeId],
      );
      for (const [table, owner] of Object.entries(OWNED_ROWS)) {
        await transaction.query(`delete from ${table} where ${owner} = $1`, [scopeId]);
      }
    });
  }
}
