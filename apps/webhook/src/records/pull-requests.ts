import { httpUrl, text } from '@leadline/contracts';
import type { PullRequest } from '@leadline/lake';
import { z } from 'zod';
import {
  COMMON_SYNONYMS,
  fullSha,
  labels,
  notBefore,
  oneOf,
  optionalDate,
  optionalText,
  optionalTime,
  recordKey,
  time,
  timeNames,
} from './fields';
import { read, type Form, type Reading } from './reading';
import { currentVersion, staleDeliveryWarning, withVersion, type VersionOrder, type Versions } from './versions';

const STAGES = ['OPEN', 'CLOSED', 'MERGED'] as const;

const commit = z.object({ sha: fullSha, authoredDate: optionalTime });

const commitForm: Form<z.infer<typeof commit>> = {
  schema: commit,
  synonyms: { sha: ['commitSha', 'id', 'hash'], authoredDate: timeNames('authored', 'author', 'commitAuthored') },
};

export const pullRequestBody = z
  .object({
    id: recordKey,
    displayTitle: text(),
    pullRequestKey: recordKey,
    createdDate: time,
    updatedDate: optionalTime,
    mergedDate: optionalTime,
    closedDate: optionalTime,
    status: oneOf(STAGES, { OPEN: /^(OPENED|REOPENED|DRAFT)$/, CLOSED: /^(DECLINED|ABANDONED)$/ }).optional(),
    mergeCommitSha: fullSha.optional(),
    headCommitSha: fullSha.optional(),
    headRef: optionalText,
    baseRef: optionalText,
    authorName: optionalText,
    url: httpUrl.optional(),
    labels,
    commits: z.array(commit).max(10_000).default([]),
  })
  .superRefine(notBefore('createdDate', 'mergedDate', 'closedDate'))
  .refine((body) => body.status !== 'MERGED' || (body.mergedDate ?? body.closedDate ?? body.mergeCommitSha), {
    path: ['mergedDate'],
    error: 'is required when status is MERGED, unless there is a mergeCommitSha',
  });
type PullRequestBody = z.infer<typeof pullRequestBody>;

const form: Form<PullRequestBody> = {
  schema: pullRequestBody,
  synonyms: {
    ...COMMON_SYNONYMS,
    displayTitle: ['title'],
    pullRequestKey: ['number', 'iid', 'key'],
    createdDate: timeNames('created', 'create', 'opened'),
    mergedDate: timeNames('merged', 'merge'),
    closedDate: timeNames('closed', 'close'),
    status: ['state'],
    mergeCommitSha: ['mergeSha', 'mergeCommit'],
    headCommitSha: ['headSha', 'headCommit'],
    headRef: ['sourceBranch', 'headBranch', 'branch'],
    baseRef: ['targetBranch', 'baseBranch'],
    authorName: ['author'],
  },
  parts: { commits: commitForm },
};

export function readPullRequest(sent: unknown): Reading<PullRequestBody> {
  return read(form, sent);
}

export type PullRequestState = Versions<PullRequestBody>;

function statusOf({ status, mergedDate, closedDate }: PullRequestBody): PullRequest['status'] {
  // GitHub calls a merged pull request closed.
  if (status && !(status === 'CLOSED' && mergedDate)) return status;
  if (mergedDate) return 'MERGED';
  return closedDate ? 'CLOSED' : 'OPEN';
}

const order: VersionOrder<PullRequestBody> = {
  progress: (version) => STAGES.indexOf(statusOf(version)),
  lastEvent: ({ mergedDate, closedDate, createdDate }) => mergedDate ?? closedDate ?? createdDate,
};

export function mergePullRequest(known: PullRequestState | null, body: PullRequestBody): PullRequestState {
  return withVersion(order, known ?? {}, body);
}

export function pullRequestWarnings(state: PullRequestState, body: PullRequestBody): string[] {
  return staleDeliveryWarning(order, state, body, 'pull request');
}

export function pullRequestOf(state: PullRequestState, id: string, baseRepoId: string): PullRequest | undefined {
  const current = currentVersion(order, state);
  if (!current) return undefined;
  const status = statusOf(current);
  return {
    id,
    baseRepoId,
    pullRequestKey: current.pullRequestKey,
    title: current.displayTitle,
    url: current.url ?? null,
    status,
    authorName: current.authorName ?? null,
    authorIsBot: false,
    labels: current.labels,
    headRef: current.headRef ?? null,
    baseRef: current.baseRef ?? null,
    headCommitSha: current.headCommitSha ?? null,
    mergeCommitSha: current.mergeCommitSha ?? null,
    squashCommitSha: null,
    revertedKey: null,
    createdDate: new Date(current.createdDate),
    mergedDate: status === 'MERGED' ? optionalDate(current.mergedDate ?? current.closedDate) : null,
    closedDate: optionalDate(current.closedDate),
    commits: current.commits.map(({ sha, authoredDate }) => ({
      commitSha: sha,
      commitAuthoredDate: optionalDate(authoredDate),
    })),
    comments: [],
  };
}
