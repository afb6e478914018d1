import { optionalToolText, optionalToolTime, toolKey, toolTime } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { changeWindowEnd } from '../change-tracker';

const END_OF_TIME = '9999-12-31T00:00:00.000Z';

/** GraphQL writes these in capitals. */
const state = {
  status: z.string().toLowerCase(),
  conclusion: optionalToolText.transform((conclusion) => conclusion?.toLowerCase() ?? null),
};

export const restRun = z
  .object({
    id: toolKey,
    check_suite_node_id: z.string(),
    name: optionalToolText,
    display_title: optionalToolText,
    workflow_id: toolKey.optional(),
    run_number: toolKey,
    run_attempt: z.int().positive().default(1),
    event: optionalToolText,
    head_sha: z.string(),
    head_branch: optionalToolText,
    html_url: z.string(),
    ...state,
    created_at: toolTime,
    updated_at: optionalToolTime,
    run_started_at: optionalToolTime,
  })
  .transform((run) => ({
    id: run.id,
    nodeId: run.check_suite_node_id,
    name: `${run.name ?? 'Run'} #${run.run_number}`,
    /** Set only if `name` may be a `run-name`, which GitHub returns as both `name` and `display_title`. */
    workflowId: run.name === run.display_title ? (run.workflow_id ?? null) : null,
    attempt: run.run_attempt,
    event: run.event,
    sha: run.head_sha,
    branch: run.head_branch,
    url: run.html_url,
    status: run.status,
    conclusion: run.conclusion,
    createdAt: run.created_at,
    updatedAt: run.updated_at,
    /** The start of the latest attempt. */
    startedAt: run.run_started_at,
    watchedUntil: run.status === 'completed' ? changeWindowEnd(run.created_at) : END_OF_TIME,
  }));
/** Runs that an earlier version stored lack these. */
type Added = 'event' | 'workflowId';
export type ListedRun = Omit<z.infer<typeof restRun>, Added> & Partial<Record<Added, string | null>>;

export const restWorkflow = z.object({ id: toolKey, name: z.string() });

export interface Job {
  id: string;
  name: string;
  status: string;
  conclusion: string | null;
  startedAt: string | null;
  finishedAt: string | null;
}

export const restJob = z
  .object({ id: toolKey, name: z.string(), ...state, started_at: optionalToolTime, completed_at: optionalToolTime })
  .transform(({ started_at, completed_at, ...job }): Job => ({
    ...job,
    startedAt: started_at,
    finishedAt: completed_at,
  }));

export const graphqlJob = z
  .object({
    databaseId: toolKey,
    name: z.string(),
    ...state,
    startedAt: optionalToolTime,
    completedAt: optionalToolTime,
  })
  .transform(({ databaseId, completedAt, ...job }): Job => ({ ...job, id: databaseId, finishedAt: completedAt }));

export interface Run extends ListedRun {
  /** The jobs of all attempts. */
  jobs: Job[];
  /** The name of the workflow with `workflowId`. */
  workflow?: string;
}
