import type { RunStatus } from '@leadline/contracts';
import { Database } from '@leadline/database';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable } from '@nestjs/common';
import { SyncStates } from '../syncs/sync-states';
import { TaskRepository } from '../tasks/task.repository';
import { Dispatcher } from './dispatcher';
import type { Pipeline } from './pipeline.entity';
import { PipelineRepository, type QueueKey } from './pipeline.repository';
import { failureSummary, nextStep } from './stages';

export function queueOf(id: number, projectId: number | null | undefined): QueueKey {
  return projectId == null ? { id } : { projectId };
}

export async function endPipeline(
  em: EntityManager,
  pipeline: Pipeline,
  status: RunStatus,
  message: string,
): Promise<void> {
  await new TaskRepository(em).cancelUnfinished(pipeline.id);
  em.assign(pipeline, { status, message, finishedAt: new Date() });
}

/** Every change of a pipeline's state goes through here. */
@Injectable()
export class RunQueues {
  constructor(
    private readonly database: Database,
    private readonly dispatcher: Dispatcher,
    private readonly syncs: SyncStates,
  ) {}

  /** Changes a queue's pipelines while no other replica can, and then lets the queue move on. */
  async change<Result>(queue: QueueKey, work: (em: EntityManager) => Promise<Result>): Promise<Result> {
    const result = await this.database.transaction(async (transaction) => {
      const { em } = transaction;
      // Replicas of every version must agree on this name.
      await transaction.lock('lane', JSON.stringify(queue));
      const changed = await work(em);
      await em.flush();
      await this.moveOn(em, queue);
      return changed;
    });
    this.dispatcher.wake();
    return result;
  }

  advance(queue: QueueKey): Promise<void> {
    return this.change(queue, () => Promise.resolve());
  }

  /** Ends a pipeline with an outcome, which a cancellation is not. Call it within `change`. */
  async end(em: EntityManager, pipeline: Pipeline, status: RunStatus, message: string): Promise<void> {
    await endPipeline(em, pipeline, status, message);
    await this.syncs.record(em, pipeline);
  }

  /** Takes a queue as far as it can go: opens the next stage, or ends a pipeline and begins the one behind it. */
  private async moveOn(em: EntityManager, queue: QueueKey): Promise<void> {
    const tasks = new TaskRepository(em);
    for (const pipeline of await new PipelineRepository(em).unfinishedIn(queue)) {
      const stages = await tasks.countByStage(pipeline.id);
      const step = nextStep(stages, pipeline.skipOnFail);
      if (step.action === 'open') {
        await tasks.openStage(pipeline.id, step.stage);
        em.assign(pipeline, { status: 'TASK_RUNNING', stage: step.stage, beganAt: pipeline.beganAt ?? new Date() });
      }
      if (step.action !== 'end') return;
      await this.end(em, pipeline, step.status, failureSummary(await tasks.firstFailed(pipeline.id), stages));
    }
  }
}
