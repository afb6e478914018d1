import {
  invalid,
  messageOf,
  parse,
  type Entity,
  type PlanTask,
  type SyncOptions,
  type Trigger,
} from '@leadline/contracts';
import type { Type } from '@nestjs/common';
import type { z } from 'zod';

/** What every running task is given. */
export interface TaskContext {
  /** The project whose pipeline this is; null in a hand-written plan. */
  projectId: number | null;
  sync: SyncOptions;
  /** What started the run. */
  trigger?: Trigger;
  /** An earlier attempt may have done part of the work, and died before it could tell anyone. */
  isRetry?: boolean;
  /** Aborts when the task is cancelled or the service stops. */
  signal: AbortSignal;
  /** Reports how many records the current subtask has finished. */
  progress: (finished: number, total?: number) => void;
  /** Tells the user of something that went wrong without failing the task. */
  warn: (message: string) => void;
  /** Sleeps, and lets another task use the worker slot meanwhile. Throws if the task is cancelled. */
  wait: (ms: number) => Promise<void>;
  /** For `defineSource`: says that the task has changed a scope's rows in the lake, so that its other projects follow. */
  changed: (rowId: string) => void;
  /** One of the plugin's providers, such as `Lake` or `Settings`. A task that needs several can name a `provider`. */
  resolve: <Provider>(token: Type<Provider> | { prototype: Provider }) => Provider;
}

export interface Subtask<Context> {
  name: string;
  /** It is planned when a scope has any of these. Absent means always. */
  entities?: Entity[];
  /** It fetches from the tool, so `skipCollectors` leaves it out. */
  collects?: boolean;
  /**
   * For one that collects: whether the scope's present rules need something that it has not fetched. If so, it also runs
   * after an edit of the rules. Without this, reports call the scope out of date until its next sync.
   */
  needsCollecting?: (context: Context) => boolean | Promise<boolean>;
  /**
   * What follows an error: all later subtasks, or those that do not collect. The task then fails at its end. Absent or
   * undefined fails it at once.
   */
  afterError?: (error: unknown) => 'continue' | 'stopCollecting' | undefined;
  /** Must be idempotent: a task whose worker dies runs again from its start. */
  run: (context: Context) => Promise<void>;
}

export interface TaskDefinition<Options, Context, Provider = undefined> {
  options: z.ZodType<Options>;
  /** Tasks of this plugin with the same key never run at the same time. */
  lockKey: (options: Options, projectId: number | null) => string;
  /** An `@Injectable()` class of the plugin, which takes what the tasks need in its constructor. `open` is given it. */
  provider?: Type<Provider>;
  /** Gathers what the subtasks share. */
  open: (options: Options, task: TaskContext, provider: Provider) => Context | Promise<Context>;
  close?: (context: Context) => Promise<void>;
  /** In the order in which they run. */
  subtasks: Subtask<Context>[];
}

export type StepListener = (subtask: string, finished: number, total: number) => void;

export interface PreparedTask {
  lockKey: (projectId: number | null) => string;
  /** `isComplete` says that it left out no collector which the rules need. */
  run: (task: TaskContext, onStep: StepListener) => Promise<{ isComplete: boolean }>;
}

/** A plugin's tasks, with their own types sealed in. */
export interface Tasks {
  /** The names of the subtasks that these entities call for; without entities, of all. */
  subtasksFor: (entities?: readonly Entity[]) => string[];
  /** The names of those that only fetch. */
  collectors?: string[];
  provider?: Type;
  /** Refuses wrong options and unknown subtasks, naming them below `field`. */
  prepare: (task: PlanTask, field: string) => PreparedTask;
}

export const TASKS = Symbol('Tasks');

/** Fails with the error that ends the task at once, or else with the first. It warns of the others. */
async function runSteps<Context>(
  steps: Subtask<Context>[],
  context: Context,
  task: TaskContext,
  onStep: StepListener,
): Promise<void> {
  let first: { error: unknown; name: string; index: number } | undefined;
  let mayCollect = true;
  for (const [index, { name, collects, run, afterError }] of steps.entries()) {
    if (collects && !mayCollect) continue;
    task.signal.throwIfAborted();
    onStep(name, index, steps.length);
    try {
      await run(context);
    } catch (error) {
      const next = afterError?.(error);
      if (!next) {
        if (first) task.warn(`${first.name} failed too. ${messageOf(first.error)}`);
        throw error;
      }
      if (next === 'stopCollecting') mayCollect = false;
      if (first) task.warn(`${name} failed too. ${messageOf(error)}`);
      first ??= { error, name, index };
    }
  }
  if (!first) return;
  // The progress of a failed task names the subtask that failed.
  onStep(first.name, first.index, steps.length);
  throw first.error;
}

async function withoutCollectors<Context>(
  chosen: Subtask<Context>[],
  context: Context,
  { trigger }: TaskContext,
): Promise<{ steps: Subtask<Context>[]; isComplete: boolean }> {
  const steps: Subtask<Context>[] = [];
  let isComplete = true;
  for (const step of chosen) {
    const isNeeded = step.collects ? await step.needsCollecting?.(context) : true;
    if (!step.collects || (isNeeded && trigger === 'rules')) steps.push(step);
    else if (isNeeded !== false) isComplete = false;
  }
  return { steps, isComplete };
}

export function defineTasks<Options, Context, Provider = undefined>(
  definition: TaskDefinition<Options, Context, Provider>,
): Tasks {
  const subtasksFor: Tasks['subtasksFor'] = (entities) =>
    definition.subtasks
      .filter((subtask) => !entities || (subtask.entities?.some((entity) => entities.includes(entity)) ?? true))
      .map(({ name }) => name);

  const prepare: Tasks['prepare'] = (planned, field) => {
    const options = parse(definition.options, planned.options, `${field}.options`);
    const known = subtasksFor();
    const wanted = planned.subtasks?.length ? planned.subtasks : known;
    const unknown = wanted.find((name) => !known.includes(name));
    if (unknown) throw invalid(`${field}.subtasks`, `${planned.plugin} has no "${unknown}", only ${known.join(', ')}`);
    const chosen = definition.subtasks.filter(({ name }) => wanted.includes(name));
    return {
      lockKey: (projectId) => `${planned.plugin}/${definition.lockKey(options, projectId)}`,
      run: async (task, onStep) => {
        const provider = definition.provider && task.resolve(definition.provider);
        const context = await definition.open(options, task, provider as Provider);
        try {
          const { steps, isComplete } = task.sync.skipCollectors
            ? await withoutCollectors(chosen, context, task)
            : { steps: chosen, isComplete: true };
          await runSteps(steps, context, task, onStep);
          return { isComplete };
        } finally {
          await definition.close?.(context);
        }
      },
    };
  };

  const collectors = definition.subtasks.filter(({ collects }) => collects).map(({ name }) => name);
  return { subtasksFor, collectors, provider: definition.provider, prepare };
}
