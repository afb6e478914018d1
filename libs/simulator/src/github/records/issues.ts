import type { ChangeRequest, Id, Issue, Remark } from '../../company/model';
import type { Ordering } from '../../server/ordering';
import { wholeSecond } from './common';

/** Pull requests and issues, as REST and GraphQL both see them. */

/** A pull request lists no more commits than this. */
export const MAX_COMMITS = 250;

export const COMMENT = 'Could this have a test?';

export function closedAtOf(row: ChangeRequest | Issue): Date | null {
  if ('merge' in row) return row.merge?.at ?? row.closedAt;
  return row.status === 'done' ? (row.resolvedAt ?? row.updatedAt) : null;
}

export function stateOf(row: ChangeRequest | Issue): 'open' | 'closed' {
  return closedAtOf(row) ? 'closed' : 'open';
}

export function headOf({ commits, merge }: ChangeRequest): string {
  return commits.at(-1)?.sha ?? merge?.sha ?? '0'.repeat(40);
}

/** GitHub's test merge commit, which no branch contains. */
export function testMergeOf(change: ChangeRequest): string {
  return headOf(change).split('').reverse().join('');
}

/** An approval is a review and a comment is an issue comment. An event is neither. */
export function remarksOf({ remarks }: ChangeRequest, kind: 'approval' | 'comment'): Remark[] {
  return remarks.filter((remark) => remark.kind === kind);
}

/** The default type, `Issue`, is returned as no type. */
export function typeOf({ type }: Issue): { name: string } | null {
  return type === 'Issue' ? null : { name: type };
}

export function byTime(
  field: 'createdAt' | 'updatedAt',
  descending: boolean,
): Ordering<{ id: Id; createdAt: Date; updatedAt: Date }> {
  return { keyOf: (row) => [wholeSecond(row[field]).getTime(), row.id], descending };
}

export function stateReasonOf(issue: Issue): string | null {
  if (!closedAtOf(issue)) return null;
  if (issue.closedAs === 'duplicate') return 'duplicate';
  return issue.closedAs ? 'not_planned' : 'completed';
}
