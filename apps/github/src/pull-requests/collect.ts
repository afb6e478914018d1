import {
  asPullRequests,
  Children,
  ignoring,
  walkUpdates,
  type Batch,
  type ChildFetchers,
  type Collecting,
  type Collection,
  type UpdateCursor,
} from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import { viaNodes } from '../graphql/nodes';
import { CHILDREN } from '../graphql/queries';
import { confirmingDeletions, FULL_PAGE, LATEST_UPDATES, pagesSince } from '../lists';
import { ifFeatureEnabled, type CurrentRepository } from '../repository';
import { convertPullRequest } from './convert';
import {
  graphqlComment,
  graphqlCommit,
  graphqlReview,
  restComment,
  restCommit,
  restPullRequest,
  restReview,
  type Commit,
  type ListedPullRequest,
  type PullRequest,
} from './schema';

const MAX_LISTED_COMMITS = 250;

/** `path` is the repository's. */
function childFetchers(
  { api, warn }: Pick<Collecting<Github, PullRequest, unknown>, 'api' | 'warn'>,
  path: string,
): ChildFetchers<ListedPullRequest, PullRequest> {
  const query = FULL_PAGE;

  /** GitHub silently truncates a pull request's commits. The compare endpoint returns all of them. */
  async function allCommits({ number, base, head }: ListedPullRequest, commits: Commit[]): Promise<Commit[]> {
    if (commits.length !== MAX_LISTED_COMMITS) return commits;
    const comparison = `${path}/compare/${encodeURIComponent(`${base.sha}...${head.sha}`)}`;
    const all = await api
      .all(comparison, restCommit, { query, field: 'commits' })
      .catch(ignoring('notFound', 'refused'));
    if (all && all.length >= commits.length) return all;
    warn(`#${number} may have more commits than the ${MAX_LISTED_COMMITS} that GitHub lists.`);
    return commits;
  }

  return {
    graphql: viaNodes(api, CHILDREN.pullRequest, async (listed: ListedPullRequest, all) => ({
      ...listed,
      commits: await allCommits(listed, await all('commits', graphqlCommit)),
      reviews: await all('reviews', graphqlReview),
      comments: await all('comments', graphqlComment),
    })),
    async rest(listed) {
      const number = encodeURIComponent(listed.number);
      return {
        ...listed,
        commits: await allCommits(listed, await api.all(`${path}/pulls/${number}/commits`, restCommit, { query })),
        reviews: await api.all(`${path}/pulls/${number}/reviews`, restReview, { query }),
        comments: await api.all(`${path}/issues/${number}/comments`, restComment, { query }),
      };
    },
  };
}

function collectPullRequests(
  context: Collecting<Github, PullRequest, UpdateCursor>,
  repository: CurrentRepository,
): AsyncIterable<Batch<PullRequest, UpdateCursor>> {
  const { api, horizon } = context;
  const children = new Children(context, childFetchers(context, repository.path));
  const findsDeletions = confirmingDeletions<PullRequest>(context, repository, 'pulls');
  return walkUpdates(context, { findsDeletions, basis: repository.url }, ({ since, from, isFull }) => {
    const pages = api.pages(`${repository.path}/pulls`, restPullRequest, { query: LATEST_UPDATES, from });
    const listed = pagesSince({ since, horizon }, ({ updatedAt }) => updatedAt, pages);
    return children.addTo(listed, isFull);
  });
}

export const pullRequests: Collection<Github, PullRequest, UpdateCursor> = {
  name: 'PullRequests',
  entities: ['CODEREVIEW'],
  keyOf: ({ id }) => id,
  collect: (context) =>
    ifFeatureEnabled(context, { name: 'pull requests', setting: 'hasPullRequests' }, (repository) =>
      collectPullRequests(context, repository),
    ),
  into: asPullRequests('GithubPullRequest', convertPullRequest),
};
