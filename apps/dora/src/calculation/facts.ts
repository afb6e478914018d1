import type {
  Arrival,
  Copy,
  Incident,
  MergedPullRequest,
  PathSelection,
  ProjectCommit,
  Rollback,
} from '@leadline/lake';
import type { Signs } from '../results/result';
import type { DescribedRevert } from './failures/revert-messages';

export interface Repo {
  id: string;
  name: string;
  url: string | null;
  commitUrlPrefix?: string | null;
}

/** All that the rules know of a project. Its scopes' filters have already narrowed its arrivals and incidents. */
export interface Facts {
  repos: ReadonlyMap<string, Repo>;
  /** Those that hold deployment manifests, and so no changes. */
  manifestRepoIds: ReadonlySet<string>;
  /** In order of finish, then id. */
  arrivals: Arrival[];
  /** Perhaps only those that a rule can ask for. */
  commits: ReadonlyMap<string, ProjectCommit>;
  pullRequests: MergedPullRequest[];
  copies: Copy[];
  /** The reverts that say in words what they undo. */
  describedReverts: DescribedRevert[];
  /** The repositories in which pull requests land, if known. Needed where `pullRequests` are not all of them. */
  reviewedRepoIds?: string[];
  /** What was found before in the work that is not among `commits` and `pullRequests`. */
  otherSigns?: Signs;
  incidents: Incident[];
  /** The full SHAs of the commits that incidents name, by those names. */
  incidentCommits: ReadonlyMap<string, string>;
  rollbacks: Rollback[];
  /** Absent without a `paths` filter. Commits and pull requests outside it stay, since they ship those within. */
  paths?: PathSelection;
}
