import { Details, ignoring, ToolError, type Collecting } from '@leadline/plugin-sdk';
import type { Edition } from '../api';
import type { Jira, Rules } from '../forms';
import type { Search } from '../search/search';
import { isIncident } from './convert';
import { issueHistory, resolvedAt, status, type History, type JiraIssue } from './schema';

type Context = Pick<Collecting<Jira, JiraIssue, unknown>, 'api' | 'scope' | 'skipped' | 'warn'>;

/** An issue's changes of status, oldest first. */
function transitionsOf(histories: History[]): (History['items'][number] & { at: string })[] {
  return histories
    .flatMap(({ created, items }) => items.map((item) => ({ ...item, at: created })))
    .filter(({ field }) => field === 'status')
    .sort((a, b) => Date.parse(a.at) - Date.parse(b.at));
}

/** When an issue last left a status that is not done. Later transitions, such as Resolved to Closed, do not count. */
export function doneAt(histories: History[], doneStatuses: ReadonlySet<string>): string | undefined {
  return transitionsOf(histories).findLast(({ from }) => !doneStatuses.has(from ?? ''))?.at;
}

/**
 * A done issue needs its changelog if it has no resolution date. An incident also needs it if it has no resolution, as
 * it may have been canceled before it was closed, and always on Data Center, where closing can overwrite the resolution
 * date.
 */
export function needsChangelog(issue: JiraIssue, edition: Edition, rules: Rules): boolean {
  if (issue.category !== 'done') return false;
  return issue.resolved === null || (isIncident(issue, rules) && (issue.resolution === null || edition !== 'Cloud'));
}

/** Reads from changelogs when and how issues were finished. Use one instance per sync, and call `retry` at its end. */
export class Changelogs {
  private doneStatuses: Promise<Set<string>> | undefined;
  private readonly details: Details<JiraIssue, JiraIssue>;

  constructor(
    private readonly context: Context,
    private readonly search: Search,
    private readonly edition: Edition,
  ) {
    this.details = new Details(context, { keyOf: ({ id }) => id, fetch: (issue) => this.completeOne(issue) });
  }

  /** The result omits issues whose changelog keeps failing. */
  async complete(issues: JiraIssue[]): Promise<JiraIssue[]> {
    const wanted = new Set(issues.filter((issue) => needsChangelog(issue, this.edition, this.context.scope.rules)));
    const changelogs = await this.readInBulk([...wanted]).catch(ignoring('unavailable', 'answer'));
    const done: JiraIssue[] = [];
    const remaining: JiraIssue[] = [];
    for (const issue of issues) {
      const histories = changelogs?.get(issue.id);
      if (histories) done.push(await this.withHistory(issue, histories));
      else (wanted.has(issue) ? remaining : done).push(issue);
    }
    return [...done, ...(await this.details.of(remaining))];
  }

  retry(): Promise<JiraIssue[]> {
    return this.details.retry();
  }

  private async readInBulk(issues: JiraIssue[]): Promise<Map<string, History[]>> {
    const changelogs = new Map<string, History[]>();
    const ids = issues.map(({ id }) => id);
    for await (const { items } of this.search.byIds(issueHistory, { fields: ['created'], expand: 'changelog' }, ids)) {
      for (const { id, changelog } of items) {
        if (changelog && changelog.histories.length >= changelog.total) changelogs.set(id, changelog.histories);
      }
    }
    return changelogs;
  }

  /** For a changelog that the search omitted, truncated or failed on. */
  private async completeOne(issue: JiraIssue): Promise<JiraIssue> {
    const { api, warn } = this.context;
    const response = await api
      .read(`/api/2/issue/${issue.id}`, issueHistory, { query: { fields: 'created', expand: 'changelog' } })
      .catch(ignoring('notFound', 'permission'))
      .catch((error: unknown) => {
        throw error instanceof ToolError
          ? new ToolError(error.problem, `The changelog of ${issue.key} failed: ${error.message}`)
          : error;
      });
    if (response?.changelog) return this.withHistory(issue, response.changelog.histories);
    if (issue.resolved === null) {
      warn(`${issue.key} is done, but its changelog cannot be read, so it has no time of resolution`);
    }
    return issue;
  }

  private async withHistory(issue: JiraIssue, histories: History[]): Promise<JiraIssue> {
    // Without such a transition, the issue was created as done.
    const finished = doneAt(histories, await (this.doneStatuses ??= this.readDoneStatuses())) ?? issue.created;
    const formerStatus = transitionsOf(histories).at(-1)?.fromString ?? undefined;
    return { ...issue, resolved: resolvedAt(issue.created, finished, issue.resolved), formerStatus };
  }

  private async readDoneStatuses(): Promise<Set<string>> {
    const statuses = await this.context.api.all('/api/2/status', status);
    return new Set(statuses.filter(({ statusCategory }) => statusCategory?.key === 'done').map(({ id }) => id));
  }
}
