import type { Person } from '../../company/model';
import type { GitCommit } from '../../git/objects';
import type { Period } from '../calendar';
import type { Random } from '../random';
import type { Team } from '../teams';

/** What a team did, independent of any tool. The tools' records and the expected metrics are both derived from it. */
export interface TeamHistory {
  team: Team;
  year: Period;
  /** Where the main branch stands at the end. */
  head: GitCommit;
  /** In the order they were opened. */
  changes: Change[];
  rollouts: Rollout[];
  deployments: Deployment[];
  tickets: Ticket[];
}

export interface SimulationContext {
  team: Team;
  year: Period;
  random: Random;
}

/** A planned change. Its later times may be after the end of the year. */
export interface Proposal {
  kind: 'feature' | 'update' | 'hotfix' | 'revert';
  title: string;
  /** The file that it edits. */
  path: string;
  author: Person;
  reviewer: Person;
  startedAt: number;
  openedAt: number;
  reviewedAt: number;
  /** When it is merged or given up. */
  decidedAt: number;
  isAbandoned: boolean;
  reverts?: MergedChange;
}

export interface Change extends Proposal {
  /** Its place in the order of opening, from 1. */
  number: number;
  branch: string;
  commits: GitCommit[];
  /** The head of the main branch after the merge. Null unless it was merged. */
  mergedCommit: GitCommit | null;
}

export interface MergedChange extends Change {
  mergedCommit: GitCommit;
}

export const ROLLOUT_STEPS = ['staging', 'smokeTest', 'production'] as const;
export type RolloutStep = (typeof ROLLOUT_STEPS)[number];

/** An attempt to deploy. */
export interface Rollout extends Period {
  commit: GitCommit;
  failsAt: RolloutStep | null;
}

/** A rollout that reached production. */
export interface Deployment {
  commit: GitCommit;
  finishedAt: number;
  /** The changes that it shipped for the first time. */
  changes: MergedChange[];
  isRollback: boolean;
  /** Set once it is known to have broken production. */
  failure?: { recoveredAt: number | null };
}

export interface Ticket {
  kind: 'story' | 'bug' | 'incident';
  title: string;
  subject: string;
  openedAt: number;
  resolvedAt: number | null;
}

export function hasMerged(change: Change): change is MergedChange {
  return change.mergedCommit !== null;
}
