import type { ScopeTable } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { LINKED_ELSEWHERE } from '../readers/arrivals';

/** Tables whose rows belong to a scope: the scope's table, and the column that holds its id. */
export const OWNERS = {
  repo_commits: ['repos', 'repo_id'],
  refs: ['repos', 'repo_id'],
  commits_diffs: ['repos', 'repo_id'],
  pull_requests: ['repos', 'base_repo_id'],
  board_issues: ['boards', 'board_id'],
  incidents: ['boards', 'scope_id'],
  cicd_pipelines: ['cicd_scopes', 'cicd_scope_id'],
  cicd_tasks: ['cicd_scopes', 'cicd_scope_id'],
  cicd_deployments: ['cicd_scopes', 'cicd_scope_id'],
  repos: ['repos', 'id'],
  boards: ['boards', 'id'],
  cicd_scopes: ['cicd_scopes', 'id'],
} as const satisfies Record<string, [ScopeTable, string]>;
export type OwnedTable = keyof typeof OWNERS;

/** Tables that reach a scope only through another: its rows stand for theirs. */
const PARENTS: Record<string, OwnedTable | undefined> = {
  commits: 'repo_commits',
  commit_parents: 'repo_commits',
  pull_request_commits: 'pull_requests',
  pull_request_comments: 'pull_requests',
  issues: 'board_issues',
  issue_labels: 'board_issues',
  cicd_pipeline_commits: 'cicd_pipelines',
  cicd_deployment_commits: 'cicd_deployments',
};

/** How a table's rows belong to scopes, or undefined if the lake has no such table. */
export function ownershipOf(table: string): { owned: OwnedTable; scopeTable: ScopeTable } | undefined {
  const owned = Object.hasOwn(OWNERS, table) ? (table as OwnedTable) : PARENTS[table];
  return owned && { owned, scopeTable: OWNERS[owned][0] };
}

export interface NameCount {
  name: string;
  count: number;
}

export interface EnvironmentCount extends NameCount {
  /** Whether these deployments are a tool's own records, jobs or tags. */
  origin: 'RECORD' | 'JOB' | 'TAG';
  production: boolean;
}

const COMMONEST_FIRST = 'order by count desc, name';

/** Counts of what scopes hold, to explain why a number is empty. Lists come commonest first. */
export class Evidence {
  constructor(private readonly store: Store) {}

  async count(table: OwnedTable, scopeIds: string[]): Promise<number> {
    const [row] = await this.store.query<{ count: number }>(
      `select count(*)::int from ${table} where ${OWNERS[table][1]} = any($1)`,
      [scopeIds],
    );
    return row?.count ?? 0;
  }

  /** Those of these scopes that have a row in the table. */
  async holders(table: OwnedTable, scopeIds: string[]): Promise<string[]> {
    const rows = await this.store.query<{ id: string }>(
      `select asked as id from unnest($1::text[]) asked where exists (select from ${table} where ${OWNERS[table][1]} = asked)`,
      [scopeIds],
    );
    return rows.map(({ id }) => id);
  }

  jobNames(cicdScopeIds: string[]): Promise<NameCount[]> {
    return this.store.query(
      `select name, count(*)::int from cicd_tasks where cicd_scope_id = any($1) group by 1 ${COMMONEST_FIRST}`,
      [cicdScopeIds],
    );
  }

  /** Of all deployments, whatever their result. */
  environments(cicdScopeIds: string[]): Promise<EnvironmentCount[]> {
    return this.store.query(
      `select case origin when 'JOB' then name else coalesce(original_environment, name) end as name, origin,
         environment = 'PRODUCTION' and ${LINKED_ELSEWHERE} is null as production, count(*)::int
       from cicd_deployments step where cicd_scope_id = any($1) group by 1, 2, 3 ${COMMONEST_FIRST}`,
      [cicdScopeIds],
    );
  }

  /** The deploying jobs that a blank `productionPattern` left out, each with the environment that it is linked to. */
  jobsOutsideProduction(cicdScopeIds: string[]): Promise<NameCount[]> {
    return this.store.query(
      `select concat_ws(' in ', name, elsewhere) as name, count(*)::int from (
         select name, environment, cicd_task_id, ${LINKED_ELSEWHERE} as elsewhere
         from cicd_deployments step where cicd_scope_id = any($1) and is_environment_inferred offset 0
       ) job
       where elsewhere is not null or environment <> 'PRODUCTION' and not exists (
         select from cicd_deployments where cicd_task_id = job.cicd_task_id and origin = 'RECORD'
       )
       group by 1 ${COMMONEST_FIRST}`,
      [cicdScopeIds],
    );
  }

  tagNames(repoIds: string[]): Promise<NameCount[]> {
    return this.store.query(
      `select regexp_replace(name, '^refs/tags/', '') as name, count(*)::int
       from refs where repo_id = any($1) and ref_type = 'TAG' group by 1 order by count desc, max(created_date) desc`,
      [repoIds],
    );
  }

  issueTypes(boardIds: string[]): Promise<NameCount[]> {
    return this.store.query(
      `select original_type as name, count(*)::int from issues
       where original_type is not null and id in (select issue_id from board_issues where board_id = any($1))
       group by 1 ${COMMONEST_FIRST}`,
      [boardIds],
    );
  }

  issueLabels(boardIds: string[]): Promise<NameCount[]> {
    return this.store.query(
      `select label_name as name, count(*)::int from issue_labels
       where issue_id in (select issue_id from board_issues where board_id = any($1)) group by 1 ${COMMONEST_FIRST}`,
      [boardIds],
    );
  }

  incidentValues(field: 'labels' | 'components', boardIds: string[]): Promise<NameCount[]> {
    return this.store.query(
      `select name, count(*)::int from incidents, unnest(${field}) name
       where scope_id = any($1) group by 1 ${COMMONEST_FIRST}`,
      [boardIds],
    );
  }

  /** The paths that these commits changed. */
  async changedPaths(shas: string[]): Promise<string[]> {
    const rows = await this.store.query<{ path: string }>(
      'select unnest(paths) as path from commits where sha = any($1)',
      [shas],
    );
    return rows.map(({ path }) => path);
  }

  /** How many commits a project's deployments shipped: in a repository's first one, and since. */
  async shipped(projectId: number): Promise<{ inBaseline: number; since: number }> {
    const [row] = await this.store.query<{ inBaseline: number; since: number }>(
      `select count(*) filter (where in_baseline)::int as "inBaseline", count(*) filter (where not in_baseline)::int as since
       from shipped_commits where project_id = $1`,
      [projectId],
    );
    return row ?? { inBaseline: 0, since: 0 };
  }
}
