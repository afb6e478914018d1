import { ignoring, type Collecting, type ChildFetchers } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import { viaNodes } from '../graphql/nodes';
import { CHILDREN } from '../graphql/queries';
import { FULL_PAGE } from '../lists';
import {
  graphqlComment,
  graphqlCommit,
  graphqlReview,
  restComment,
  restCommit,
  restReview,
  type Commit,
  type ListedPullRequest,
  type PullRequest,
} from './schema';

const MAX_LISTED_COMMITS = 250;

/** `path` is the repository's. */
export function pullRequestRoutes(
  { api, warn }: Pick<Collecting<Github, PullRequest, unknown>, 'api' | 'warn'>,
  path: string,
): ChildFetchers<ListedPullRequest, PullRequest> {
  const query = FULL_PAGE;

  /** GitHub cuts a pull request's commits off without saying so. Comparing its branches gives them all. */
  async function uncut({ number, base, head }: ListedPullRequest, commits: Commit[]): Promise<Commit[]> {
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
      commits: await uncut(listed, await all('commits', graphqlCommit)),
      reviews: await all('reviews', graphqlReview),
      comments: await all('comments', graphqlComment),
    })),
    async rest(listed) {
      const number = encodeURIComponent(listed.number);
      return {
        ...listed,
        commits: await uncut(listed, await api.all(`${path}/pulls/${number}/commits`, restCommit, { query })),
        reviews: await api.all(`${path}/pulls/${number}/reviews`, restReview, { query }),
        comments: await api.all(`${path}/issues/${number}/comments`, restComment, { query }),
      };
    },
  };
}
