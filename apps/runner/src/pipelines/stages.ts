import { groupBy, type PipelinePlan, type RunStatus } from '@leadline/contracts';
import type { Task } from '../tasks/task.entity';

export type PlacedTask = Pick<Task, 'pipelineRow' | 'pipelineCol' | 'plugin' | 'subtasks' | 'options'>;

/** Stages without tasks are left out. */
export function placeTasks(plan: PipelinePlan): PlacedTask[] {
  return plan
    .filter((stage) => stage.length > 0)
    .flatMap((stage, row) =>
      stage.map(({ plugin, subtasks = null, options }, column) => ({
        pipelineRow: row + 1,
        pipelineCol: column + 1,
        plugin,
        subtasks,
        options,
      })),
    );
}

/** `tasks` are in order. */
export function planOf(tasks: PlacedTask[]): PipelinePlan {
  return [...groupBy(tasks, ({ pipelineRow }) => pipelineRow).values()].map((stage) =>
    stage.map(({ plugin, subtasks, options }) => ({ plugin, ...(subtasks && { subtasks }), options })),
  );
}

/** How many of a stage's tasks are in each state. */
export interface StageCounts {
  stage: number;
  /** Not yet due. */
  unopened: number;
  /** Due or running. */
  active: number;
  completed: number;
  failed: number;
}

export type Step = { action: 'wait' } | { action: 'open'; stage: number } | { action: 'end'; status: RunStatus };

/** What a running pipeline does next. `stages` are in order. */
export function nextStep(stages: StageCounts[], skipOnFail: boolean): Step {
  for (const { stage, unopened, active, failed } of stages) {
    if (active > 0) return { action: 'wait' };
    if (unopened > 0) return { action: 'open', stage };
    if (failed > 0 && !skipOnFail) return { action: 'end', status: 'TASK_FAILED' };
  }
  if (stages.every(({ failed }) => failed === 0)) return { action: 'end', status: 'TASK_COMPLETED' };
  return { action: 'end', status: stages.some(({ completed }) => completed > 0) ? 'TASK_PARTIAL' : 'TASK_FAILED' };
}

/** A pipeline's message: its first failure, and how many more there are. */
export function failureSummary(first: Pick<Task, 'plugin' | 'message'> | null, stages: StageCounts[]): string {
  if (!first) return '';
  const others = stages.reduce((sum, { failed }) => sum + failed, 0) - 1;
  return `${first.plugin}: ${first.message}${others > 0 ? ` (and ${others} more failed)` : ''}`;
}
