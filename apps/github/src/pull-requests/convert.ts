import type { PullRequest as LakePullRequest } from '@leadline/lake';
import { dateOf, type Converting } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import type { Author, PullRequest, ReviewOrComment } from './schema';

type Comment = LakePullRequest['comments'][number];

function writtenBy(author: Author | null): Pick<Comment, 'authorName' | 'authorIsBot'> {
  return { authorName: author?.login ?? null, authorIsBot: author?.isBot ?? false };
}

function statusOf({ mergedAt, state }: PullRequest): LakePullRequest['status'] {
  if (mergedAt !== null) return 'MERGED';
  return state === 'closed' ? 'CLOSED' : 'OPEN';
}

export function convertPullRequest(request: PullRequest, { id, idOf, scope }: Converting<Github>): LakePullRequest {
  const published = (entries: ReviewOrComment[], model: string, type: Comment['type']): Comment[] =>
    entries.flatMap(({ id: key, author, at }) =>
      at === null ? [] : { id: idOf(model, key), type, ...writtenBy(author), createdDate: new Date(at) },
    );
  return {
    id,
    baseRepoId: scope.domainId,
    pullRequestKey: request.number,
    title: request.title,
    url: request.url,
    status: statusOf(request),
    ...writtenBy(request.author),
    labels: request.labels,
    headRef: request.head.ref,
    baseRef: request.base.ref,
    headCommitSha: request.head.sha,
    // This is the merge commit, the squash commit or the last rebased commit, depending on the merge method.
    mergeCommitSha: request.mergeSha,
    squashCommitSha: null,
    revertedKey: request.revertedNumber,
    createdDate: new Date(request.createdAt),
    mergedDate: dateOf(request.mergedAt),
    closedDate: dateOf(request.closedAt),
    commits: request.commits.map(({ sha, authoredAt }) => ({ commitSha: sha, commitAuthoredDate: dateOf(authoredAt) })),
    comments: [
      ...published(request.reviews, 'GithubPrReview', 'REVIEW'),
      ...published(request.comments, 'GithubPrComment', 'NORMAL'),
    ],
  };
}
