import {
  ignoring,
  isToolError,
  ToolError,
  type Batch,
  type Collecting,
  type Page,
  type ToolClient,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { readAccount } from '../api';
import type { Jira } from '../forms';
import { explainingRefusal, type Search } from '../search/search';
import { isIncident } from './convert';
import type { JiraIssue } from './schema';

// A search omits archived issues, issues that the account may not see, and occasionally issues that it has just listed.
// So absence from a search is not enough to remove an issue.

type Context = Pick<Collecting<Jira, JiraIssue, unknown>, 'api' | 'scope' | 'warn'>;

const browsePermission = z.object({
  permissions: z.object({ BROWSE_PROJECTS: z.object({ havePermission: z.boolean() }) }),
});

/** Checks the credentials before accepting an empty last page, which is also what an expired token gets. */
export async function* checkingCredentials<Item>(
  api: ToolClient,
  pages: AsyncIterable<Page<Item>>,
): AsyncGenerator<Page<Item>> {
  for await (const page of pages) {
    if (page.items.length === 0 && page.next === undefined) await readAccount(api);
    yield page;
  }
}

function projectOf({ key }: JiraIssue): string {
  return key.replace(/-\d+$/, '');
}

/** Decides what happened to stored issues that the scope's search did not list. Use one instance per sync. */
export class MissingIssues {
  private readonly projects = new Map<string, Promise<boolean>>();
  private filterValidation: Promise<void> | undefined;

  constructor(
    private readonly context: Context,
    private readonly search: Search,
    private readonly queries: { jql: string; filterJql?: string },
  ) {}

  /** Removes the issues that left the scope or were deleted, and marks the rest as unlisted. */
  async resolve(issues: JiraIssue[]): Promise<Batch<JiraIssue, never>> {
    const { api } = this.context;
    const searchable = await this.search.findIds(issues.map(({ id }) => id));
    const inScope = await this.search.findIds([...searchable], this.queries.jql);
    const outside = issues.filter(({ id }) => searchable.has(id) && !inScope.has(id));
    const haveLeft = await this.confirmLeaving(outside);
    const checked = await api.each(
      issues.filter(({ id }) => !searchable.has(id)),
      async (issue) => ({ issue, state: await this.stateOf(issue) }),
    );
    const deleted = checked.filter(({ state }) => state === 'deleted').map(({ issue }) => issue);
    const unlisted = checked.filter(({ state }) => state === 'unlisted').map(({ issue }) => issue);
    // With an expired token, every issue returns 404.
    if (deleted.length > 0) await readAccount(api);
    const removed = haveLeft ? [...outside, ...deleted] : deleted;
    const kept = haveLeft ? unlisted : [...unlisted, ...outside];
    const unlistedSince = api.now().toISOString();
    return { removed: removed.map(({ id }) => id), items: kept.map((issue) => ({ unlistedSince, ...issue })) };
  }

  /** Jira does not validate a saved filter when it is used. A part that names a deleted field just finds nothing. */
  async requireValidFilter(): Promise<void> {
    const { filterJql } = this.queries;
    if (!filterJql) return;
    await (this.filterValidation ??= this.search.validate(filterJql).catch(explainingRefusal("the board's filter")));
  }

  /** For a scope that has become empty: throws if the account has lost access to this stored issue's project. */
  async requireAccessTo(issue: JiraIssue): Promise<void> {
    if ((await this.canBrowse(projectOf(issue))) || (await this.exists(issue))) return;
    const cause = `The board shows no issues, and the account can no longer browse the project ${projectOf(issue)}`;
    throw new ToolError('permission', `${cause}. The stored issues are kept.`);
  }

  /** Whether these issues, which only a search outside the scope finds, have really left it. */
  private async confirmLeaving(issues: JiraIssue[]): Promise<boolean> {
    const { scope, warn } = this.context;
    if (issues.length === 0 || !this.queries.filterJql) return true;
    try {
      await this.requireValidFilter();
    } catch (error) {
      if (!isToolError(error, 'refused')) throw error;
      warn(`${error.message} The issues that it no longer finds are kept.`);
      return false;
    }
    const keys = issues.filter((issue) => isIncident(issue, scope.rules)).map(({ key }) => key);
    if (keys.length > 0) {
      const advice = 'If its filter hides finished or old issues, collect the project instead.';
      warn(`These incidents have left the board and no longer count: ${keys.join(', ')}. ${advice}`);
    }
    return true;
  }

  private async stateOf(issue: JiraIssue): Promise<'deleted' | 'unlisted' | 'unknown'> {
    const { warn } = this.context;
    const project = projectOf(issue);
    if (!(await this.canBrowse(project))) {
      warn(`The account can no longer browse the project ${project}. Its stored issues are kept.`);
      return 'unlisted';
    }
    try {
      return (await this.exists(issue)) ? 'unlisted' : 'deleted';
    } catch (error) {
      if (!isToolError(error, 'unavailable', 'refused')) throw error;
      warn(`${issue.key} may have been deleted, and the next sync will ask again. ${error.message}`);
      return 'unknown';
    }
  }

  /** Fetching the project is no test, because an administrator can fetch every project. */
  private canBrowse(project: string): Promise<boolean> {
    const known =
      this.projects.get(project) ??
      this.context.api
        .read('/api/2/mypermissions', browsePermission, {
          query: { projectKey: project, permissions: 'BROWSE_PROJECTS' },
        })
        .catch(ignoring('notFound', 'permission'))
        .then((response) => response?.permissions.BROWSE_PROJECTS.havePermission ?? false);
    this.projects.set(project, known);
    return known;
  }

  private async exists({ id }: JiraIssue): Promise<boolean> {
    try {
      await this.context.api.send(`/api/2/issue/${id}`, { query: { fields: 'created' } });
      return true;
    } catch (error) {
      if (!isToolError(error, 'notFound', 'permission')) throw error;
      // A 403 implies that the issue exists.
      return error.problem === 'permission';
    }
  }
}
