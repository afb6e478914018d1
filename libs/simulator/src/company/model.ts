import type { JenkinsJob } from '../jenkins/model';
import type { Board } from '../jira/model';

/** Served as a bare JSON number, however large. */
export type Id = number | bigint;

export interface Person {
  id: number;
  login: string;
  isBot: boolean;
}

export interface Commit {
  sha: string;
  message: string;
  authoredAt: Date;
}

export interface Remark {
  id: Id;
  /** `event` is the tool's own note of a push or a label, and `merge` an older GitLab's of the merge. Neither is a review. */
  kind: 'comment' | 'approval' | 'event' | 'merge';
  author: Person;
  at: Date;
}

/** A merge request or a pull request. */
export interface ChangeRequest {
  id: Id;
  number: number;
  title: string;
  description: string;
  author: Person;
  labels: string[];
  sourceBranch: string;
  targetBranch: string;
  /** Oldest first. The last is the head. */
  commits: Commit[];
  remarks: Remark[];
  createdAt: Date;
  updatedAt: Date;
  /** Set while it is closed without having merged. */
  closedAt: Date | null;
  /** `sha` is where the target branch stood afterwards. A `rebase` lands copies of the commits. */
  merge: { at: Date; method: 'merge' | 'squash' | 'fastForward' | 'rebase'; sha: string } | null;
  /** GitLab shows no merge time for some merged requests, such as imported ones. */
  lacksMergeTime?: boolean;
}

export interface Issue {
  id: Id;
  number: number;
  title: string;
  /** As the tool names it, such as `Story`, `Bug` or `Incident`. */
  type: string;
  status: 'open' | 'inProgress' | 'done';
  priority: string | null;
  labels: string[];
  components: string[];
  createdAt: Date;
  updatedAt: Date;
  resolvedAt: Date | null;
  /** Why it was closed, if not because it was done. GitHub knows no move, and GitLab nothing that is not planned. */
  closedAs?: 'duplicate' | 'notPlanned' | 'moved';
  /** GitLab hides it from a Guest. */
  isConfidential?: boolean;
}

export type Outcome = 'running' | 'success' | 'failed' | 'cancelled' | 'skipped' | 'manual';

/** A job of a forge's pipeline, or a stage of a Jenkins build. */
export interface Job {
  id: Id;
  name: string;
  outcome: Outcome;
  startedAt: Date | null;
  finishedAt: Date | null;
  /** A later job of the same name has repeated it. */
  retried: boolean;
}

/** A GitLab pipeline, a GitHub Actions run or a Jenkins build. */
export interface Run {
  id: Id;
  number: number;
  sha: string;
  branch: string;
  outcome: Outcome;
  createdAt: Date;
  updatedAt: Date;
  startedAt: Date | null;
  finishedAt: Date | null;
  jobs: Job[];
  /** The pipeline that triggered this child. */
  parentId: Id | null;
  /** The name of the parent's job that triggered it. A later child with the same name is a retry of that job. */
  trigger?: string;
  /** The number of the merge or pull request that it ran for. */
  changeRequest?: number;
  /** The name of GitHub's workflow, or of GitLab's pipeline. */
  workflow?: string;
  /** What the `run-name` of GitHub's workflow gave. */
  runName?: string;
  /** On GitHub: a schedule started it. */
  isScheduled?: boolean;
}

export interface Environment {
  id: number;
  name: string;
  tier: 'production' | 'staging' | 'testing' | 'development' | 'other';
}

/** A forge's own record of a deployment. */
export interface Deployment {
  id: Id;
  number: number;
  sha: string;
  branch: string;
  environment: Environment;
  outcome: Outcome;
  createdAt: Date;
  updatedAt: Date;
  finishedAt: Date | null;
  /** Null when it was reported through the API. */
  jobId: Id | null;
  /** On GitHub: a step of the job created it, and does not link to that job. */
  scriptLinksTo?: 'run' | 'commit';
  /** On GitHub: it ended while it waited for approval. */
  wasRejected?: boolean;
}

/** A release on a forge's releases page. */
export interface Release {
  id: number;
  tag: string;
  sha: string;
  /** Null for a draft, which only GitHub has. On GitLab it may lie in the future. */
  publishedAt: Date | null;
  /** Only GitHub has the flag. */
  isPrerelease: boolean;
}

export type Feature = 'issues' | 'changeRequests' | 'runs' | 'deployments' | 'releases';

export interface Repository {
  id: number;
  /** With its groups or owner, such as `shop/checkout`. */
  path: string;
  changeRequests: ChangeRequest[];
  issues: Issue[];
  runs: Run[];
  environments: Environment[];
  deployments: Deployment[];
  releases: Release[];
  switchedOff?: Feature[];
  /** Any token may read it, whatever its permissions. */
  isPublic?: boolean;
  isArchived?: boolean;
  /** It has no commit yet. */
  isEmpty?: boolean;
}

/** What the tools hold. Lists run oldest first. Servers read it afresh for each request, so an edit shows at once. */
export interface Company {
  gitlab: Repository[];
  github: Repository[];
  jenkins: JenkinsJob[];
  jira: Board[];
  /** The tools' clock, which their `Date` header shows. */
  now: () => Date;
}
