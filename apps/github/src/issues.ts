import type { Issue as LakeIssue } from '@leadline/lake';
import {
  asIssues,
  fallingBackToRest,
  forgeIssueOf,
  isToolError,
  optionalToolText,
  optionalToolTime,
  sweepIfCountDiffers,
  ToolError,
  toolKey,
  toolTime,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type Converting,
  type Page,
  type ToolClient,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Github } from './forms';
import { ISSUE_COUNT } from './graphql/queries';
import { confirmingDeletions, inSeconds, labelNames, LATEST_UPDATES } from './lists';
import { ifFeatureEnabled, type CurrentRepository } from './repository';

const issue = z
  .object({
    id: toolKey,
    number: toolKey,
    title: z.string(),
    html_url: optionalToolText,
    state: z.string(),
    state_reason: optionalToolText,
    type: z.object({ name: z.string() }).nullish(),
    labels: labelNames,
    created_at: toolTime,
    updated_at: optionalToolTime,
    closed_at: optionalToolTime,
  })
  .transform(({ html_url, state_reason, type, created_at, updated_at, closed_at, ...rest }) => ({
    ...rest,
    url: html_url,
    stateReason: state_reason,
    type: type?.name ?? null,
    createdAt: created_at,
    updatedAt: updated_at,
    closedAt: closed_at,
  }));
type Issue = z.infer<typeof issue>;

/** GitHub lists pull requests among the issues. This parses them to null. */
export const restIssue = z.preprocess(
  (record) => (z.object({ pull_request: z.object({}) }).safeParse(record).success ? null : record),
  issue.nullable(),
);

const issueCount = z
  .object({ repository: z.object({ issues: z.object({ totalCount: z.int() }) }) })
  .transform(({ repository }) => repository.issues.totalCount);

export function convertIssue(issue: Issue, { id, scope }: Converting<Github>): LakeIssue {
  return {
    ...forgeIssueOf(issue, scope.rules),
    id,
    issueKey: issue.number,
    resolution: issue.state === 'closed' ? issue.stateReason : null,
    severity: null,
  };
}

const FORBIDDEN = /Resource not accessible by/;

/**
 * Counts the issues updated since a time, or returns undefined if GraphQL fails. This also checks the Issues
 * permission: without it, the REST list contains only pull requests and reports no error.
 */
export function countIssues(
  { api, warn }: { api: ToolClient; warn: (message: string) => void },
  fullName: string,
  since: Date | null,
): Promise<number | undefined> {
  const [owner, name] = fullName.split('/');
  const variables = { owner, name, since: since && inSeconds(since) };
  return api.graphql('/graphql', issueCount, { query: ISSUE_COUNT, variables }).catch((error: unknown) => {
    if (isToolError(error, 'refused') && FORBIDDEN.test(error.message)) {
      throw new ToolError('permission', `A permission is missing: GitHub asks for issues=read. ${error.message}`);
    }
    fallingBackToRest(warn)(error);
    return undefined;
  });
}

async function* collectIssues(
  context: Collecting<Github, Issue, UpdateCursor>,
  repository: CurrentRepository,
): AsyncGenerator<Batch<Issue, UpdateCursor>> {
  const { api, stored, horizon } = context;
  const { path, url, fullName } = repository;

  async function* list(since: Date | null, order: object, from?: string): AsyncGenerator<Page<Issue>> {
    const query = { ...LATEST_UPDATES, ...order, since: since && inSeconds(since) };
    for await (const page of api.pages(`${path}/issues`, restIssue, { query, from })) {
      yield { ...page, items: page.items.filter((issue) => issue !== null) };
    }
  }

  // Checks the permission first. Otherwise the cursor would move past issues that the token cannot see.
  const count = await countIssues(context, fullName, horizon);
  const isFirst = (await stored.count()) === 0;
  yield* walkUpdates(context, { findsDeletions: false, basis: url }, ({ since, from }) => list(since, {}, from));
  if (isFirst) return;
  const all = (): AsyncIterable<Page<Issue>> => list(horizon, { sort: 'created', direction: 'asc' });
  yield* sweepIfCountDiffers(stored, count, all, confirmingDeletions(context, repository, 'issues'));
}

export const issues: Collection<Github, Issue, UpdateCursor> = {
  name: 'Issues',
  entities: ['TICKET'],
  keyOf: ({ id }) => id,
  collect: (context) =>
    ifFeatureEnabled(context, { name: 'issues', setting: 'hasIssues' }, (repository) =>
      collectIssues(context, repository),
    ),
  into: asIssues('GithubIssue', convertIssue),
};
