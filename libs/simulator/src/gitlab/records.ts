import type { ChangeRequest, Id, Job, Outcome, Remark, Run } from '../company/model';

/** How GitLab sees the company's records, through REST and GraphQL alike. */

export function stateOf({ merge, closedAt }: ChangeRequest): 'merged' | 'closed' | 'opened' {
  if (merge) return 'merged';
  return closedAt ? 'closed' : 'opened';
}

/** A fast-forward leaves neither a merge commit nor a squash commit: the head itself lands. */
export function shasOf({ merge, commits }: ChangeRequest): Record<'head' | 'merge' | 'squash', string | null> {
  return {
    head: merge?.method === 'fastForward' ? merge.sha : (commits.at(-1)?.sha ?? null),
    merge: merge?.method === 'merge' ? merge.sha : null,
    squash: merge?.method === 'squash' ? merge.sha : null,
  };
}

export const NOTES: Record<Remark['kind'], { system: boolean; body: string }> = {
  comment: { system: false, body: 'Could this have a test?' },
  approval: { system: true, body: 'approved this merge request' },
  event: { system: true, body: 'added 1 commit' },
  merge: { system: true, body: 'merged' },
};

export function statusOf({ outcome }: { outcome: Outcome }): string {
  return outcome === 'cancelled' ? 'canceled' : outcome;
}

export function sourceOf({ parentId, changeRequest }: Run): string {
  if (parentId !== null) return 'parent_pipeline';
  return changeRequest ? 'merge_request_event' : 'push';
}

export function refOf({ branch, changeRequest }: Run): string {
  return changeRequest ? `refs/merge-requests/${changeRequest}/head` : branch;
}

/** Child pipelines are listed only when they are asked for by their source. */
export function pipelinesFrom(runs: Run[], source?: string | null): Run[] {
  return runs.filter((run) => (source ? sourceOf(run) === source : run.parentId === null));
}

export function secondsOf({ startedAt, finishedAt }: Job | Run): number | null {
  return startedAt && finishedAt && (finishedAt.getTime() - startedAt.getTime()) / 1000;
}

export function wholeSecondsOf(work: Job | Run): number | null {
  const seconds = secondsOf(work);
  return seconds && Math.floor(seconds);
}

export function stageOf({ name }: Job): string {
  return name.includes('deploy') ? 'deploy' : 'test';
}

/** The job that started a child pipeline. */
export interface Bridge extends Job {
  downstream: Run;
}

/** Bridges and jobs share one sequence of ids, so the bridges' are kept clear of the company's. */
const FIRST_BRIDGE_ID = 900_000_000_000n;

export function bridgeTo(downstream: Run): Bridge {
  const { id, trigger = 'trigger', createdAt } = downstream;
  return {
    id: FIRST_BRIDGE_ID + BigInt(id),
    name: trigger,
    outcome: 'success',
    startedAt: createdAt,
    finishedAt: createdAt,
    retried: false,
    downstream,
  };
}

export function childrenOf(runs: Run[], { id }: Run): Run[] {
  return runs.filter(({ parentId }) => parentId === id);
}

export function globalId(model: string, id: Id | string): string {
  return `gid://gitlab/${model}/${id}`;
}
