import type {
  Arrival,
  Copy,
  Incident,
  MergedPullRequest,
  PathSelection,
  ProjectCommit,
  Rollback,
} from '@leadline/lake';
import type { ShippedSignals } from '../results/result';
import type { DescribedRevert } from './failures/revert-messages';

export interface Repo {
  id: string;
  name: string;
  url: string | null;
  commitUrlPrefix?: string | null;
}

/** The input of the rules. Its scopes' filters have already narrowed its arrivals and incidents. */
export interface Facts {
  repos: ReadonlyMap<string, Repo>;
  /** Those that hold deployment manifests, and so no changes. */
  manifestRepoIds: ReadonlySet<string>;
  /** In order of finish, then id. */
  arrivals: Arrival[];
  /** May hold only those that the rules need. */
  commits: ReadonlyMap<string, ProjectCommit>;
  pullRequests: MergedPullRequest[];
  copies: Copy[];
  /** The reverts that are recognised by their message or title. */
  describedReverts: DescribedRevert[];
  /** The repositories in which pull requests land, if known. Needed where `pullRequests` are not all of them. */
  reviewedRepoIds?: string[];
  /** The checkpoint's signals for the commits and pull requests that were not read this time. */
  unreadSignals?: ShippedSignals;
  incidents: Incident[];
  /** The full SHAs of the commits that incidents name, by those names. */
  incidentCommits: ReadonlyMap<string, string>;
  rollbacks: Rollback[];
  /** Absent without a `paths` filter. Commits and pull requests outside it stay, since they ship those within. */
  paths?: PathSelection;
}

/** Whole seconds from one time in milliseconds to another. Clocks disagree, so it never goes below zero. */
export function secondsBetween(start: number, end: number): number {
  return Math.max(0, Math.round((end - start) / 1000));
}
