import {
  asIssues,
  sweepIfCountDiffers,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type Page,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { confirmingDeletions } from '../deletions';
import type { Github } from '../forms';
import { inSeconds, LATEST_UPDATES } from '../lists';
import { ofFeature, type CurrentRepository } from '../repository/collect';
import { convertIssue } from './convert';
import { countIssues } from './count';
import { restIssue, type Issue } from './schema';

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

  // Before the walk, which would move the cursor past the issues that it may not see.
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
    ofFeature(context, { name: 'issues', setting: 'hasIssues' }, (repository) => collectIssues(context, repository)),
  into: asIssues('GithubIssue', convertIssue),
};
