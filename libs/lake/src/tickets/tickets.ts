import type { Store } from '@leadline/database';
import { boardIssues, incidents, issueLabels, issues, type IncidentRow, type IssueRow } from './tables';

export interface Issue extends IssueRow, Partial<Pick<IncidentRow, 'commitSha' | 'startedDate'>> {
  labels: string[];
  /** For an incident: the key of the deployment that it names as its cause. */
  deploymentKey: string | null;
}

export class Tickets {
  constructor(private readonly store: Store) {}

  /** Each issue replaces what was stored of it. Those of type `INCIDENT` become the board's incidents, unless dismissed. */
  save(boardId: string, saved: Issue[]): Promise<void> {
    const ids = saved.map(({ id }) => id);
    return this.store.transaction(async (transaction) => {
      await transaction.upsert(issues, saved);
      await transaction.upsert(
        boardIssues,
        ids.map((issueId) => ({ boardId, issueId })),
      );
      await transaction.query('delete from issue_labels where issue_id = any($1)', [ids]);
      await transaction.upsert(
        issueLabels,
        saved.flatMap(({ id, labels }) => labels.map((labelName) => ({ issueId: id, labelName }))),
      );
      await transaction.query('delete from incidents where scope_id = $1 and id = any($2)', [boardId, ids]);
      await transaction.upsert(
        incidents,
        saved
          .filter((issue) => issue.type === 'INCIDENT' && !isDismissed(issue))
          .map((issue) => ({
            commitSha: null,
            startedDate: null,
            ...issue,
            scopeId: boardId,
            incidentKey: issue.issueKey,
          })),
      );
    });
  }

  /** Removes issues from a board, and deletes those that are on no other. */
  remove(boardId: string, ids: string[]): Promise<void> {
    return this.store.transaction(async (transaction) => {
      await transaction.query('delete from board_issues where board_id = $1 and issue_id = any($2)', [boardId, ids]);
      await transaction.query(
        'delete from issues where id = any($1) and not exists (select from board_issues where issue_id = issues.id)',
        [ids],
      );
    });
  }
}

/** In lower case and with letters only, so that `not_planned` and `Won't Do` match their other spellings. */
const DISMISSALS = new Set([
  ...['duplicate', 'duplicated', 'moved', 'merged'],
  ...['notplanned', 'wontdo', 'wontfix', 'declined', 'rejected', 'canceled', 'cancelled', 'invalid'],
  ...['cannotreproduce', 'cantreproduce', 'notreproducible', 'notabug', 'notanincident', 'notaproblem'],
  ...['worksasdesigned', 'falsealarm', 'falsepositive'],
]);

/** Whether it was closed as something that did not happen, or as a duplicate. */
export function isDismissed({ status, resolution }: Pick<IssueRow, 'status' | 'resolution'>): boolean {
  return status === 'DONE' && DISMISSALS.has((resolution ?? '').toLowerCase().replace(/\P{L}/gu, ''));
}
