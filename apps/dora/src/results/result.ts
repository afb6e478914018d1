import type {
  CorrectionStatus,
  WaitingChange,
  DoraChange,
  FailureCause,
  FailureSignal,
  Link,
  PossibleFailure,
  Stages,
} from '@leadline/contracts';
import type { Revision } from '@leadline/lake';

/** What the calculation finds for one project over all time. Ids are unique in their list; seconds are whole. */
export interface DoraResult {
  evidence: Evidence;
  deployments: DeploymentResult[];
  changes: ChangeResult[];
  unshipped: UnshippedChange[];
  waiting: WaitingResult[];
  repositories: RepositoryResult[];
  incidents: IncidentResult[];
  corrections: CorrectionOutcome[];
  checkpoint?: Checkpoint;
  reused?: Reused;
}

/** The part of the last result that is still valid. */
export interface Reused {
  checkpoint: Checkpoint;
  /** These keep their stored changes. */
  deploymentIds: ReadonlySet<string>;
  /** The result's unshipped and merged waiting changes replace only those that are, or landed as, one of these commits. */
  rereadShas: string[];
}

/** What a result was calculated from, so that the next calculation can reuse what is still valid. */
export interface Checkpoint {
  /** See `inputsDigest`. */
  inputs: string;
  /** How many arrivals `refdiff` had traced. */
  deployments: number;
  /** A hash of all that their changes depend on, besides commits and pull requests. */
  digest: string;
  revision: Revision;
  reviewedRepoIds: string[];
  /** The commits that reverts named by a subject or a number. */
  revertedShas: string[];
  signals: ShippedSignals;
}

/** The shipped work that points to a failure. */
export interface ShippedSignals {
  /** Those that shipped after what they undo. */
  reverts: ShippedRevert[];
  untracedReverts: ShippedSignal[];
  hotfixes: ShippedHotfix[];
}

export interface ShippedSignal extends PossibleFailure {
  /** The commit, or what the pull request landed as. */
  sha: string;
  deploymentId: string;
}

export interface ShippedRevert extends ShippedSignal {
  revertedSha: string;
  revertedDeploymentId: string;
}

export interface ShippedHotfix extends ShippedSignal {
  repoIds: readonly string[];
}

/** Which kinds of data the calculation had, to tell a true zero from an unknown number. */
export interface Evidence {
  /** See `inputsDigest`. The first release stored none. */
  inputs?: string;
  /** The revision of the project's data that was read. Absent while its data has only changed in its own runs. */
  dataRevision?: number;
  failureSignals: FailureSignal[];
  hasRepositories: boolean;
  hasBoards: boolean;
  hasCicdScopes: boolean;
  hasUnreadManifests?: boolean;
}

export interface DeploymentResult {
  id: string;
  /** The source's own id, or the tag. */
  key: string;
  name: string;
  environment: string | null;
  /** The groups that it belongs to. Storing adds the repositories of its changes. */
  environments: string[];
  repositories: string[];
  finishedAt: Date;
  url: string | null;
  /** It is the first deployment of a repository. */
  baseline: boolean;
  linkedBy: Link[];
  unresolved: string[];
  failed: boolean;
  /** Null unless it failed and has recovered at a known time. */
  recoverySeconds: number | null;
  /** It failed and has recovered, at an unknown time. */
  untimed: boolean;
  /** It shipped a hotfix. */
  hotfix: boolean;
  /** It is a hotfix, or it clears a rollback or a revert. */
  rework: boolean;
  causes: FailureCause[];
  possibleFailures: PossibleFailure[];
}

/** A change that has shipped, and so has a lead time. */
export interface ChangeResult {
  id: string;
  /** `#12`, or a full commit SHA. */
  key: string;
  kind: DoraChange['kind'];
  title: string;
  url: string | null;
  author: string | null;
  /** The repository's name. */
  repository: string;
  startedAt: Date;
  leadTimeSeconds: number;
  /** Null for a commit. */
  stages: Stages | null;
  deploymentId: string;
  linkedBy: Link;
  /** A correction leaves it out of the lead time. */
  excluded?: boolean;
}

export interface WaitingResult extends Omit<ChangeResult, 'leadTimeSeconds' | 'stages' | 'deploymentId' | 'linkedBy'> {
  state: WaitingChange['state'];
  mergedAt: Date | null;
  /** What a merged pull request landed as. Null for the others, which each calculation finds anew. */
  sha: string | null;
}

export interface CorrectionOutcome {
  id: number;
  status: CorrectionStatus;
  /** The row that shows it. A deployment's id changes when its steps are grouped in another way. */
  rowId: string;
}

/** A merged pull request that has not shipped, or a commit of a repository that is never deployed. */
export interface UnshippedChange {
  id: string;
  /** The commit, or what the pull request landed as. */
  sha: string;
  repoId: string;
  /** A commit's author date. */
  mergedAt: Date;
}

/** A repository with commits. */
export interface RepositoryResult {
  id: string;
  name: string;
  /** When the commit of its latest deployment was made. Null if it is never deployed. */
  deployedUpTo: Date | null;
}

export interface IncidentResult {
  id: string;
  key: string;
  title: string;
  url: string | null;
  createdAt: Date;
  resolvedAt: Date | null;
  /** It is resolved, at an unknown time. */
  untimed: boolean;
  /** The deployment that it failed. */
  deploymentId: string | null;
  unknownCause: string | null;
  /** By a correction. */
  dismissed?: boolean;
}
