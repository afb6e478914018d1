import { z } from 'zod';
import { caller } from '../callers';
import { http } from '../endpoint';
import { id, name, nothing, paging } from '../fields';
import {
  failingConnection,
  pipeline,
  pipelineList,
  pipelineSummary,
  runStatus,
  syncFailure,
  syncOptions,
  task,
  taskProgress,
  trigger,
} from '../pipelines';
import { pipelinePlan } from '../plans';
import { projectRef } from '../projects';

const viewer = { access: 'viewer' } as const;
const editor = { access: 'editor' } as const;
const byId = z.object({ id });

/** `attempt` fences off a worker whose task has since gone to another. */
const taskReport = z.object({
  id,
  attempt: z.int(),
  progress: taskProgress.nullable(),
  warnings: z.array(z.string()),
});

const api = {
  listPipelines: {
    route: http('GET', '/pipelines', 'List runs, newest first', viewer),
    input: z.object({
      ...paging,
      caller,
      blueprintId: id.optional(),
      status: runStatus.optional(),
      trigger: trigger.optional(),
    }),
    output: pipelineList,
  },
  createPipeline: {
    route: http('POST', '/pipelines', 'Run a hand-written plan', { status: 201 }),
    input: z.object({
      body: syncOptions.extend({
        name,
        plan: pipelinePlan.refine((plan) => plan.flat().length > 0, 'must hold a task'),
        skipOnFail: z.boolean().default(false),
      }),
    }),
    output: pipeline,
  },
  getPipeline: { route: http('GET', '/pipelines/:id', 'Read a run', viewer), input: byId, output: pipeline },
  cancelPipeline: { route: http('DELETE', '/pipelines/:id', 'Cancel a run', editor), input: byId, output: pipeline },
  /** Not for editors, since an old plan may collect a scope that an admin has removed. */
  rerunPipeline: {
    route: http('POST', '/pipelines/:id/rerun', 'Run again what did not complete, and all that follows it'),
    input: byId,
    output: pipeline,
  },
  listTasks: {
    route: http('GET', '/pipelines/:id/tasks', "List a run's tasks", viewer),
    input: byId.extend({ ...paging, pageSize: paging.pageSize.unwrap().default(1000) }),
    output: z.object({ count: z.int(), tasks: z.array(task) }),
  },
  listFailingConnections: {
    route: http('GET', '/failing-connections', 'List the connections whose last sync failed in some project'),
    input: z.object({}),
    output: z.array(failingConnection),
  },

  /** Why a project's syncs fail. Null once one has succeeded, but not while it is under way. */
  getSyncFailure: { input: z.object({ projectId: id }), output: syncFailure.nullable() },
  /** Each project's latest run that was asked for or scheduled, ended or not. A project without one is left out. */
  lastSyncs: { input: z.object({ projectIds: z.array(id) }), output: z.array(pipelineSummary) },
  runProject: {
    input: z.object({
      project: projectRef,
      plan: pipelinePlan,
      trigger,
      skipOnFail: z.boolean(),
      sync: syncOptions.prefault({}),
      /** Requests with the same key start one pipeline. */
      idempotencyKey: z.string().optional(),
      /** Why no plan could be made. The run is recorded as failed, so that an unattended failure is seen. */
      problem: z.string().optional(),
    }),
    output: pipeline,
  },

  /** `outageMs` is how long the task has been postponed for outages so far. */
  claimTask: {
    input: z.object({ id, lockKey: z.string(), rulesVersion: z.int().optional() }),
    output: z.discriminatedUnion('outcome', [
      z.object({ outcome: z.literal('granted'), attempt: z.int(), outageMs: z.int().optional() }),
      z.object({ outcome: z.enum(['locked', 'gone']) }),
    ]),
  },
  heartbeat: { input: taskReport, output: z.object({ carryOn: z.boolean() }), timeoutMs: 5000 },
  finishTask: {
    input: taskReport.extend({
      outcome: z.enum(['completed', 'failed', 'interrupted']),
      message: z.string(),
      /** When an interrupted task should run again, if not at once. */
      retry: z.object({ inMs: z.int().min(0), isOutage: z.boolean() }).optional(),
      /** It failed only because an outage lasted too long. */
      failedByOutage: z.boolean().optional(),
    }),
    output: nothing,
    timeoutMs: 5000,
  },
};

export const runnerService = { name: 'runner', api };
export type RunnerApi = typeof api;
