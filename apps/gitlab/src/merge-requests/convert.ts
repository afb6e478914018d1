import type { PullRequest } from '@leadline/lake';
import { dateOf, type Converting } from '@leadline/plugin-sdk';
import type { Gitlab } from '../forms';
import type { MergeRequest } from './schema';

// The others are `opened`, and `locked` while it merges.
const STATUSES: Partial<Record<string, PullRequest['status']>> = { merged: 'MERGED', closed: 'CLOSED' };

export function convertMergeRequest(request: MergeRequest, { id, idOf, scope }: Converting<Gitlab>): PullRequest {
  const status = STATUSES[request.state] ?? 'OPEN';
  return {
    id,
    baseRepoId: scope.domainId,
    pullRequestKey: request.iid,
    title: request.title,
    url: request.url,
    status,
    authorName: request.author?.username ?? null,
    authorIsBot: request.authorIsBot,
    labels: request.labels,
    headRef: request.sourceBranch,
    baseRef: request.targetBranch,
    headCommitSha: request.headSha,
    mergeCommitSha: request.mergeSha,
    squashCommitSha: request.squashSha,
    revertedKey: request.revertedIid,
    createdDate: new Date(request.createdAt),
    mergedDate: dateOf(request.mergedAt ?? request.mergeNotedAt ?? null),
    closedDate: status === 'CLOSED' ? dateOf(request.closedAt) : null,
    commits: request.commits.map(({ sha, authoredAt }) => ({ commitSha: sha, commitAuthoredDate: dateOf(authoredAt) })),
    comments: request.remarks.map((comment) => ({
      id: idOf('GitlabMrComment', comment.id),
      type: comment.isVerdict ? 'REVIEW' : 'NORMAL',
      authorName: comment.authorName,
      authorIsBot: comment.authorIsBot,
      createdDate: new Date(comment.createdAt),
    })),
  };
}
