import type { DoraChange, FailureCause, FailureSignal, Stages } from '@leadline/contracts';
import type { Revision } from '@leadline/lake';

/** What the calculation finds for one project over all time. Ids are unique in their list; seconds are whole. */
export interface DoraResult {
  evidence: Evidence;
  deployments: DeploymentResult[];
  changes: ChangeResult[];
  incidents: IncidentResult[];
  basis?: Basis;
  settled?: Settled;
}

/** The part of the last result that still holds. */
export interface Settled {
  basis: Basis;
  /** These keep their stored changes, `baseline` and `hotfix`. */
  deploymentIds: ReadonlySet<string>;
}

/** What a result was calculated from, so that the next calculation can leave alone what still holds. */
export interface Basis {
  /** So many deployments, from the first on, had been traced. */
  deployments: number;
  /** Stands for all that their changes depend on, besides commits and pull requests. */
  digest: string;
  revision: Revision;
  reviewedRepoIds: string[];
  reverts: ShippedRevert[];
}

/** A revert that shipped after what it undoes. */
export interface ShippedRevert extends Pick<FailureCause, 'key' | 'title' | 'url'> {
  sha: string;
  revertedSha: string;
  /** The deployments that shipped those two. */
  deploymentId: string;
  revertedDeploymentId: string;
}

/** What the calculation had to go on, which tells a true zero from a number that cannot be known. */
export interface Evidence {
  failureSignals: FailureSignal[];
  hasRepositories: boolean;
  hasBoards: boolean;
  hasCicdScopes: boolean;
}

export interface DeploymentResult {
  id: string;
  /** The source's own id, or the tag. */
  key: string;
  name: string;
  environment: string | null;
  finishedAt: Date;
  url: string | null;
  /** It is the first deployment of a repository. */
  baseline: boolean;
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
}
