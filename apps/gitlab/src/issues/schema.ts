import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';

export const restIssue = z
  .object({
    id: toolKey,
    iid: toolKey,
    title: z.string(),
    web_url: optionalToolText,
    state: z.string(),
    issue_type: optionalToolText,
    severity: optionalToolText,
    labels: z.array(z.string()).default([]),
    created_at: toolTime,
    updated_at: optionalToolTime,
    closed_at: optionalToolTime,
    confidential: z.boolean().nullish(),
    moved_to_id: toolKey.nullish(),
    _links: z.object({ closed_as_duplicate_of: optionalToolText }).nullish(),
  })
  .transform(
    ({ web_url, issue_type, created_at, updated_at, closed_at, confidential, moved_to_id, _links, ...issue }) => ({
      ...issue,
      url: web_url,
      type: issue_type ?? 'issue',
      createdAt: created_at,
      updatedAt: updated_at,
      closedAt: closed_at,
      isConfidential: confidential ?? false,
      isMoved: moved_to_id != null,
      isDuplicate: _links?.closed_as_duplicate_of != null,
    }),
  );
/** Issues that an earlier version stored lack these. */
type Added = 'isConfidential' | 'isMoved' | 'isDuplicate';
export type Issue = Omit<z.infer<typeof restIssue>, Added> & Partial<Record<Added, boolean>>;

export const issueCount = z
  .object({ statistics: z.object({ counts: z.object({ all: z.int() }) }) })
  .transform(({ statistics }) => statistics.counts.all);
