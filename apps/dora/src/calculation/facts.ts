import type {
  Incident,
  MergedPullRequest,
  PathSelection,
  ProductionDeployment,
  ProjectCommit,
  Rollback,
} from '@leadline/lake';
import type { ShippedRevert } from '../results/result';

export interface Repo {
  id: string;
  name: string;
  url: string | null;
}

/** All that the rules know of a project. Its scopes' filters have already narrowed its deployments and incidents. */
export interface Facts {
  repos: ReadonlyMap<string, Repo>;
  /** In order of finish, then id. */
  deployments: ProductionDeployment[];
  /** Perhaps only those that a rule can ask for. */
  commits: ReadonlyMap<string, ProjectCommit>;
  pullRequests: MergedPullRequest[];
  /** The repositories in which pull requests land, if known. Needed where `pullRequests` are not all of them. */
  reviewedRepoIds?: string[];
  /** What was found before for the reverts that are not among `commits` and `pullRequests`. */
  otherReverts?: ShippedRevert[];
  incidents: Incident[];
  rollbacks: Rollback[];
  /** Absent without a `paths` filter. Commits and pull requests outside it stay, since they ship those within. */
  paths?: PathSelection;
}
