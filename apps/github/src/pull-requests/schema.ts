import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { labelNames } from '../lists';

// The description that GitHub's Revert button writes.
const REVERT = /^Reverts ([\w.-]+\/[\w.-]+)#(\d+)/m;

export interface Author {
  login: string;
  isBot: boolean;
}

const restAuthor = z
  .object({ login: z.string(), type: optionalToolText })
  .transform(({ login, type }): Author => ({ login, isBot: type === 'Bot' }))
  .nullable()
  .default(null);

/** Adds the `[bot]` suffix that REST gives a bot's name. */
const graphqlAuthor = z
  .object({ login: z.string(), __typename: z.string() })
  .transform(({ login, __typename }): Author =>
    __typename === 'Bot' ? { login: login.replace(/(\[bot\])?$/, '[bot]'), isBot: true } : { login, isBot: false },
  )
  .nullable();

const branch = z.object({
  ref: z.string(),
  sha: z.string(),
  repo: z.object({ full_name: optionalToolText }).nullish(),
});
type Branch = z.infer<typeof branch>;

/** The reverted pull request of the same repository. The branch name identifies it even after a rename. */
function revertedNumber(body: string | null, head: Branch, base: Branch): string | null {
  const [, repository, number] = REVERT.exec(body ?? '') ?? [];
  if (!repository || !number) return null;
  const isOwn = repository.toLowerCase() === base.repo?.full_name?.toLowerCase();
  return isOwn || head.ref.startsWith(`revert-${number}-`) ? number : null;
}

export const restPullRequest = z
  .object({
    id: toolKey,
    node_id: z.string(),
    number: toolKey,
    title: z.string(),
    body: optionalToolText,
    html_url: optionalToolText,
    state: z.string(),
    user: restAuthor,
    labels: labelNames,
    head: branch,
    base: branch,
    merge_commit_sha: optionalToolText,
    created_at: toolTime,
    updated_at: optionalToolTime,
    merged_at: optionalToolTime,
    closed_at: optionalToolTime,
  })
  .transform(({ id, number, title, state, labels, head, base, ...request }) => ({
    id,
    number,
    title,
    state,
    labels,
    nodeId: request.node_id,
    url: request.html_url,
    author: request.user,
    head: { ref: head.ref, sha: head.sha },
    base: { ref: base.ref, sha: base.sha },
    // Before the merge, this is a test merge commit that no branch contains.
    mergeSha: request.merged_at === null ? null : request.merge_commit_sha,
    revertedNumber: revertedNumber(request.body, head, base),
    createdAt: request.created_at,
    updatedAt: request.updated_at ?? request.created_at,
    mergedAt: request.merged_at,
    closedAt: request.closed_at,
  }));
export type ListedPullRequest = z.infer<typeof restPullRequest>;

export interface Commit {
  sha: string;
  authoredAt: string | null;
}

export const restCommit = z
  .object({ sha: z.string(), commit: z.object({ author: z.object({ date: optionalToolTime }).nullish() }) })
  .transform(({ sha, commit }): Commit => ({ sha, authoredAt: commit.author?.date ?? null }));

export const graphqlCommit = z
  .object({ commit: z.object({ oid: z.string(), authoredDate: optionalToolTime }) })
  .transform(({ commit }): Commit => ({ sha: commit.oid, authoredAt: commit.authoredDate }));

/** The text is not stored. */
export interface ReviewOrComment {
  id: string;
  author: Author | null;
  /** Null for a pending review, which only its writer sees. */
  at: string | null;
}

export const restReview = z
  .object({ id: toolKey, user: restAuthor, submitted_at: optionalToolTime })
  .transform(({ id, user, submitted_at }): ReviewOrComment => ({ id, author: user, at: submitted_at }));

export const restComment = z
  .object({ id: toolKey, user: restAuthor, created_at: toolTime })
  .transform(({ id, user, created_at }): ReviewOrComment => ({ id, author: user, at: created_at }));

export const graphqlReview = z
  .object({ fullDatabaseId: toolKey, author: graphqlAuthor, submittedAt: optionalToolTime })
  .transform(({ fullDatabaseId, author, submittedAt }): ReviewOrComment => ({
    id: fullDatabaseId,
    author,
    at: submittedAt,
  }));

export const graphqlComment = z
  .object({ fullDatabaseId: toolKey, author: graphqlAuthor, createdAt: toolTime })
  .transform(({ fullDatabaseId, author, createdAt }): ReviewOrComment => ({
    id: fullDatabaseId,
    author,
    at: createdAt,
  }));

export interface PullRequest extends ListedPullRequest {
  commits: Commit[];
  reviews: ReviewOrComment[];
  comments: ReviewOrComment[];
}
