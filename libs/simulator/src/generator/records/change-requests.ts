import type { ChangeRequest, Remark } from '../../company/model';
import { partWay } from '../calendar';
import type { Change, TeamHistory } from '../history/model';
import { BOT } from '../history/proposals';
import type { NextId } from './runs';

const LABELS = { feature: [], update: ['dependencies'], hotfix: ['urgent'], revert: ['urgent'] };

export function changeRequestsOf({ team, year, changes }: TeamHistory, path: string, nextId: NextId): ChangeRequest[] {
  const forge = team.tools.code;
  if (forge === 'git') return [];
  return changes.map((change) => {
    const { number, title, author, openedAt, decidedAt, mergedCommit, reverts } = change;
    const remarks = remarksOn(change, nextId).filter(({ at }) => +at <= year.end);
    const endedAt = decidedAt <= year.end ? new Date(decidedAt) : null;
    return {
      id: nextId(),
      number,
      title,
      // On GitLab a default template keeps the Revert button's line out of the description.
      description: reverts && forge === 'github' ? `Reverts ${path}#${reverts.number}` : '',
      author,
      labels: [...LABELS[change.kind]],
      sourceBranch: change.branch,
      targetBranch: 'main',
      commits: change.commits.map(({ sha, message, authoredAt }) => ({
        sha,
        message,
        authoredAt: new Date(authoredAt),
      })),
      remarks,
      createdAt: new Date(openedAt),
      updatedAt: endedAt ?? remarks.at(-1)?.at ?? new Date(openedAt),
      closedAt: mergedCommit ? null : endedAt,
      merge: mergedCommit && { at: new Date(decidedAt), method: team.habits.mergeMethod, sha: mergedCommit.sha },
    };
  });
}

/**
 * Each review follows a note that must not count as one. A change with several commits gets a comment before approval.
 */
function remarksOn(change: Change, nextId: NextId): Remark[] {
  const { author, reviewer, commits, openedAt, reviewedAt, decidedAt, isAbandoned } = change;
  const remark = (kind: Remark['kind'], by: Remark['author'], time: number): Remark => ({
    id: nextId(),
    kind,
    author: by,
    at: new Date(time),
  });
  const early = partWay({ start: openedAt, end: reviewedAt }, 0.1);
  if (isAbandoned) return [remark('event', reviewer, early), remark('comment', reviewer, reviewedAt)];
  if (commits.length === 1) return [remark('comment', BOT, early), remark('approval', reviewer, reviewedAt)];
  return [
    commits.length === 2 ? remark('event', reviewer, early) : remark('comment', author, early),
    remark('comment', reviewer, reviewedAt),
    remark('approval', reviewer, partWay({ start: reviewedAt, end: decidedAt }, 0.9)),
  ];
}
