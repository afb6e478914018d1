import {
  asPullRequests,
  Children,
  walkUpdates,
  type Batch,
  type Collecting,
  type Collection,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import { confirmingDeletions } from '../deletions';
import type { Github } from '../forms';
import { backTo, LATEST_UPDATES } from '../lists';
import { ofFeature, type CurrentRepository } from '../repository/collect';
import { convertPullRequest } from './convert';
import { pullRequestRoutes } from './routes';
import { restPullRequest, type PullRequest } from './schema';

function collectPullRequests(
  context: Collecting<Github, PullRequest, UpdateCursor>,
  repository: CurrentRepository,
): AsyncIterable<Batch<PullRequest, UpdateCursor>> {
  const { api, horizon } = context;
  const children = new Children(context, pullRequestRoutes(context, repository.path));
  const findsDeletions = confirmingDeletions<PullRequest>(context, repository, 'pulls');
  return walkUpdates(context, { findsDeletions, basis: repository.url }, ({ since, from, isFull }) => {
    const pages = api.pages(`${repository.path}/pulls`, restPullRequest, { query: LATEST_UPDATES, from });
    const listed = backTo({ since, horizon }, ({ updatedAt }) => updatedAt, pages);
    return children.addTo(listed, isFull);
  });
}

export const pullRequests: Collection<Github, PullRequest, UpdateCursor> = {
  name: 'PullRequests',
  entities: ['CODEREVIEW'],
  keyOf: ({ id }) => id,
  collect: (context) =>
    ofFeature(context, { name: 'pull requests', setting: 'hasPullRequests' }, (repository) =>
      collectPullRequests(context, repository),
    ),
  into: asPullRequests('GithubPullRequest', convertPullRequest),
};
