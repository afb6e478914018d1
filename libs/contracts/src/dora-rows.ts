import { z } from 'zod';
import { rowCorrection } from './corrections';
import { isoTime } from './fields';

export const FAILURE_SIGNALS = ['incidents', 'rollbacks', 'reverts', 'hotfixes'] as const;
export type FailureSignal = (typeof FAILURE_SIGNALS)[number];

export const stages = z.object({
  codingSeconds: z.number(),
  waitingForReviewSeconds: z.number(),
  reviewSeconds: z.number(),
  waitingForDeploymentSeconds: z.number(),
});
export type Stages = z.infer<typeof stages>;

/** What a row needs to be corrected. Its `id` stays the same across syncs, unlike its place, and is unique, unlike its `key`. */
const correctable = { id: z.string(), correction: rowCorrection.nullable() };

/** The incident, the rolling-back deployment, the revert, hotfix or correction that made a deployment count as failed. */
const failureCause = z.object({
  signal: z.enum([...FAILURE_SIGNALS, 'correction']),
  key: z.string(),
  title: z.string(),
  url: z.string().nullable(),
  clearedAt: isoTime.nullable(),
});
export type FailureCause = z.infer<typeof failureCause>;

/** How a deployment was linked to the work that it shipped. */
const link = z.enum(['sha', 'tag', 'copy', 'pullRequestHead', 'manifest']);
export type Link = z.infer<typeof link>;

/** A revert of which it is unknown what it undoes. */
const possibleFailure = failureCause.pick({ key: true, title: true, url: true });
export type PossibleFailure = z.infer<typeof possibleFailure>;

export const doraDeployment = z.object({
  ...correctable,
  key: z.string(),
  name: z.string(),
  environment: z.string().nullable(),
  finishedAt: isoTime,
  url: z.string().nullable(),
  baseline: z.boolean(),
  changes: z.int(),
  failed: z.boolean(),
  recoverySeconds: z.number().nullable(),
  untimed: z.boolean(),
  rework: z.boolean(),
  causes: z.array(failureCause),
  /** Empty if it names no commit of the project. */
  linkedBy: z.array(link),
  /** The SHAs, tags and versions that it names and no repository of the project has. */
  unresolved: z.array(z.string()),
  possibleFailures: z.array(possibleFailure),
  /** Those that it deploys a commit of, or shipped a change of. */
  repositories: z.array(z.string()),
});
export type DoraDeployment = z.infer<typeof doraDeployment>;

export const doraChange = z.object({
  ...correctable,
  key: z.string(),
  kind: z.enum(['pullRequest', 'commit']),
  title: z.string(),
  url: z.string().nullable(),
  author: z.string().nullable(),
  repository: z.string(),
  startedAt: isoTime,
  leadTimeSeconds: z.number(),
  stages: stages.nullable(),
  deploymentKey: z.string(),
  deployedAt: isoTime,
  linkedBy: link,
});
export type DoraChange = z.infer<typeof doraChange>;

export const doraIncident = z.object({
  ...correctable,
  key: z.string(),
  title: z.string(),
  url: z.string().nullable(),
  createdAt: isoTime,
  resolvedAt: isoTime.nullable(),
  untimed: z.boolean(),
  deploymentId: z.string().nullable(),
  deploymentKey: z.string().nullable(),
  /** The deployment or commit that it names as its cause, if no production deployment of the project fits that. */
  unknownCause: z.string().nullable(),
});
export type DoraIncident = z.infer<typeof doraIncident>;

/** A change that has not shipped. */
export const waitingChange = doraChange
  .pick({ id: true, correction: true, key: true, kind: true, title: true, url: true, author: true, repository: true })
  .extend({
    /** A pull request is open or merged, and a commit is committed. */
    state: z.enum(['open', 'merged', 'committed']),
    startedAt: isoTime,
    mergedAt: isoTime.nullable(),
    /** Since it started: the lead time that it would have if it shipped now. */
    ageSeconds: z.number(),
  });
export type WaitingChange = z.infer<typeof waitingChange>;

export interface DoraRows<Item> {
  count: number;
  items: Item[];
}
