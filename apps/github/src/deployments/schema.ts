import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';

export const restDeployment = z
  .object({
    id: toolKey,
    node_id: z.string(),
    sha: z.string(),
    ref: optionalToolText,
    environment: z.string(),
    production_environment: z.boolean().nullish(),
    transient_environment: z.boolean().nullish(),
    performed_via_github_app: z.object({ slug: optionalToolText }).nullish(),
    created_at: toolTime,
    updated_at: optionalToolTime,
  })
  .transform(({ id, sha, ref, environment, ...deployment }) => ({
    id,
    sha,
    ref,
    environment,
    nodeId: deployment.node_id,
    isProduction: deployment.production_environment ?? false,
    isTransient: deployment.transient_environment ?? false,
    /** The App that created it. */
    app: deployment.performed_via_github_app?.slug ?? null,
    createdAt: deployment.created_at,
    updatedAt: deployment.updated_at ?? deployment.created_at,
  }));
/** Deployments that an earlier version stored have no `app`. */
export type ListedDeployment = Omit<z.infer<typeof restDeployment>, 'app'> & { app?: string | null };

export const ACTIONS_APP = 'github-actions';

export interface Status {
  state: string;
  createdAt: string;
  logUrl: string | null;
}

const state = z.string().toLowerCase();

export const graphqlStatus: z.ZodType<Status> = z.object({ state, createdAt: toolTime, logUrl: optionalToolText });

export const restStatus = z
  .object({ state, created_at: toolTime, log_url: optionalToolText })
  .transform((status): Status => ({ state: status.state, createdAt: status.created_at, logUrl: status.log_url }));

/** The workflow run that created a deployment. */
export interface CreatingRun {
  id: string;
  workflow: string;
  branch: string | null;
  /**
   * The job that most likely created it. Set if no status links to a job, because they expired or a script set them.
   */
  job?: { id: string; finishedAt: string };
  /** The job was only a check, in a run that was scheduled or skipped its real deployment. */
  deployedNothing?: boolean;
}

export interface Deployment extends ListedDeployment {
  /** Oldest first. */
  statuses: Status[];
  /** Its `success` status had expired before it was first read. Absent if an earlier version stored it. */
  hasExpired?: boolean;
  run?: CreatingRun;
  /** The creation time while the run still has to be looked up, and null afterwards. */
  seeksRunSince?: string | null;
  watchedUntil: string | null;
  repositoryUrl: string;
}
