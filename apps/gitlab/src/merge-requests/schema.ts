import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { globalId } from '../graphql';

// The description that GitLab's Revert button writes.
const REVERT = /^This reverts merge request !(\d+)/m;
// A review is a system note, and differs from other system notes only by its text.
const REVIEW_NOTE = /^(approved this merge request|requested changes)/;
const MERGED = /^(status changed to )?merged( manually)?$/i;

const restUser = z.object({ id: toolKey, username: z.string() }).nullable().default(null);
export type RestUser = z.infer<typeof restUser>;

export const restMergeRequest = z
  .object({
    id: toolKey,
    iid: toolKey,
    title: z.string(),
    description: optionalToolText,
    web_url: optionalToolText,
    state: z.string(),
    author: restUser,
    labels: z.array(z.string()).default([]),
    source_branch: optionalToolText,
    target_branch: optionalToolText,
    sha: optionalToolText,
    merge_commit_sha: optionalToolText,
    squash_commit_sha: optionalToolText,
    created_at: toolTime,
    updated_at: optionalToolTime,
    merged_at: optionalToolTime,
    closed_at: optionalToolTime,
  })
  .transform((request) => ({
    id: request.id,
    iid: request.iid,
    title: request.title,
    url: request.web_url,
    state: request.state,
    author: request.author,
    labels: request.labels,
    sourceBranch: request.source_branch,
    targetBranch: request.target_branch,
    headSha: request.sha,
    mergeSha: request.merge_commit_sha,
    squashSha: request.squash_commit_sha,
    revertedIid: REVERT.exec(request.description ?? '')?.[1] ?? null,
    createdAt: request.created_at,
    updatedAt: request.updated_at,
    mergedAt: request.merged_at,
    closedAt: request.closed_at,
  }));
export type ListedMergeRequest = z.infer<typeof restMergeRequest>;

export interface Commit {
  sha: string;
  authoredAt: string | null;
}

export const restCommit = z
  .object({ id: z.string(), authored_date: optionalToolTime })
  .transform(({ id, authored_date }): Commit => ({ sha: id, authoredAt: authored_date }));

export const graphqlCommit = z
  .object({ sha: z.string(), authoredDate: optionalToolTime })
  .transform(({ sha, authoredDate }): Commit => ({ sha, authoredAt: authoredDate }));

/** A comment, or a review if `isVerdict`. The text is not stored. */
export interface Comment {
  id: string;
  isVerdict: boolean;
  authorName: string | null;
  authorIsBot: boolean;
  createdAt: string;
}

const note = z.object({ system: z.boolean(), body: optionalToolText });

export function isCommentOrReview({ system, body }: z.infer<typeof note>): boolean {
  return !system || REVIEW_NOTE.test(body ?? '');
}

export function isMergeNote({ system, body }: z.infer<typeof note>): boolean {
  return system && MERGED.test(body ?? '');
}

export const restNote = note.extend({ id: toolKey, author: restUser, created_at: toolTime });

export const graphqlUser = z.object({ username: z.string(), bot: z.boolean() }).nullable();

export const graphqlNote = note.extend({ id: globalId, author: graphqlUser, createdAt: toolTime });

export interface MergeRequest extends ListedMergeRequest {
  authorIsBot: boolean;
  commits: Commit[];
  remarks: Comment[];
  /** The time of GitLab's own note of the merge. Some merged requests have no `mergedAt`. */
  mergeNotedAt?: string;
}
