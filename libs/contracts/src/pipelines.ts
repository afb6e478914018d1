import { z } from 'zod';
import { isoTime, jsonObject } from './fields';
import type { BlueprintNames } from './names';
import { pipelinePlan, planTask } from './plans';

export const runStatus = z.enum([
  'TASK_CREATED',
  'TASK_RUNNING',
  'TASK_COMPLETED',
  'TASK_PARTIAL',
  'TASK_FAILED',
  'TASK_CANCELLED',
]);
export type RunStatus = z.infer<typeof runStatus>;

export function hasEnded(status: RunStatus): boolean {
  return status !== 'TASK_CREATED' && status !== 'TASK_RUNNING';
}

/**
 * What started a pipeline. A `change` of the project, a webhook's `delivery`, a `correction` or `data` that another
 * project collected only recalculates its metrics. An edit of `rules` or an `upgrade` of a plugin first converts what is
 * stored again.
 */
export const trigger = z.enum(['manual', 'schedule', 'change', 'delivery', 'upgrade', 'data', 'rules', 'correction']);
export type Trigger = z.infer<typeof trigger>;

/** The runs that a user asked for or scheduled. The others only recalculate. */
export const SYNCS: Trigger[] = ['manual', 'schedule'];

/** The planner starts each of these runs once, and nobody else would repeat it. */
export const RECALCULATIONS: Trigger[] = ['change', 'delivery', 'data', 'rules', 'correction'];

export const syncOptions = z.strictObject({
  skipCollectors: z.boolean().default(false),
  fullSync: z.boolean().default(false),
});
export type SyncOptions = z.infer<typeof syncOptions>;

export const pipelineSummary = syncOptions.extend({
  id: z.int(),
  name: z.string(),
  blueprintId: z.int().nullable(),
  projectName: z.string().nullable(),
  trigger,
  status: runStatus,
  message: z.string(),
  skipOnFail: z.boolean(),
  stage: z.int(),
  totalTasks: z.int(),
  finishedTasks: z.int(),
  createdAt: isoTime,
  beganAt: isoTime.nullable(),
  finishedAt: isoTime.nullable(),
});
export type PipelineSummary = z.infer<typeof pipelineSummary>;

export const pipeline = pipelineSummary.extend({ plan: pipelinePlan });
export type Pipeline = z.infer<typeof pipeline>;

export const pipelineList = z.object({ count: z.int(), pipelines: z.array(pipelineSummary) });
export type PipelineList = z.infer<typeof pipelineList>;

/** `message` is that of the run, or of the first of a connection's tasks that failed in it. */
export const syncFailure = z.object({ pipelineId: z.int(), finishedAt: isoTime, message: z.string() });
export type SyncFailure = z.infer<typeof syncFailure>;

export const connectionFailure = syncFailure.extend({ pluginName: z.string(), connectionId: z.int() });
export type ConnectionFailure = z.infer<typeof connectionFailure>;

/** A connection's latest failure, among those of the projects whose last sync of it failed. */
export const failingConnection = connectionFailure.extend({
  blueprintId: z.int(),
  projectName: z.string(),
  otherProjects: z.int(),
});
export type FailingConnection = z.infer<typeof failingConnection>;

/** Null if its plugin did not answer, or it has left the project. */
export function connectionNameOf(
  { pluginName, connectionId }: ConnectionFailure,
  names: BlueprintNames,
): string | null {
  const named = names.connections.find((one) => one.pluginName === pluginName && one.connectionId === connectionId);
  return named?.name ?? null;
}

export const taskProgress = z.object({
  subTaskName: z.string(),
  finishedSubTasks: z.int(),
  totalSubTasks: z.int(),
  finishedRecords: z.int(),
  totalRecords: z.int().nullable(),
});
export type TaskProgress = z.infer<typeof taskProgress>;

export const task = z.object({
  id: z.int(),
  pipelineId: z.int(),
  /** The stage, and the place in it, both from 1. */
  pipelineRow: z.int(),
  pipelineCol: z.int(),
  plugin: z.string(),
  subtasks: z.array(z.string()).nullable(),
  options: jsonObject,
  status: runStatus,
  attempt: z.int(),
  message: z.string(),
  warnings: z.array(z.string()),
  progressDetail: taskProgress.nullable(),
  beganAt: isoTime.nullable(),
  finishedAt: isoTime.nullable(),
});
export type Task = z.infer<typeof task>;

/** A task on its plugin's work queue. */
export const queuedTask = planTask.extend({
  id: z.int(),
  projectId: z.int().nullable(),
  sync: syncOptions,
  /** Absent if a runner of the first release queued it. */
  trigger: trigger.optional(),
  correlationId: z.string(),
});
export type QueuedTask = z.infer<typeof queuedTask>;
