import {
  anyPlugin,
  Failure,
  hasEnded,
  invalid,
  Settings,
  type Input,
  type Pipeline as PipelineView,
  type PipelineList,
  type PipelinePlan,
  type PipelineSummary,
  type RunnerApi as Api,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, Bus, PluginDirectory } from '@leadline/messaging';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable } from '@nestjs/common';
import { TaskRepository } from '../tasks/task.repository';
import type { Pipeline } from './pipeline.entity';
import { PipelineRepository } from './pipeline.repository';
import { endPipeline, queueOf, RunQueues } from './run-queues';

const HOUR_MS = 3_600_000;

function summaryOf(pipeline: Pipeline): PipelineSummary {
  const { id, project, trigger, status, message, skipOnFail, skipCollectors, fullSync, stage } = pipeline;
  return {
    id,
    name: pipeline.name ?? project?.name ?? '',
    blueprintId: project?.id ?? null,
    projectName: project?.name ?? null,
    ...{ trigger, status, message, skipOnFail, skipCollectors, fullSync, stage },
    totalTasks: pipeline.totalTasks,
    finishedTasks: pipeline.finishedTasks,
    createdAt: pipeline.createdAt.toISOString(),
    beganAt: pipeline.beganAt?.toISOString() ?? null,
    finishedAt: pipeline.finishedAt?.toISOString() ?? null,
  };
}

@Injectable()
export class Pipelines {
  constructor(
    private readonly database: Database,
    private readonly queues: RunQueues,
    private readonly directory: PluginDirectory,
    private readonly bus: Bus,
    settings: Settings,
    background: Background,
  ) {
    const retentionMs = settings.get('LEADLINE_RUN_RETENTION_DAYS') * 24 * HOUR_MS;
    background.repeat('delete old runs', HOUR_MS, () =>
      this.repository.deleteEndedBefore(new Date(Date.now() - retentionMs)),
    );
  }

  private get repository(): PipelineRepository {
    return new PipelineRepository(this.database.em);
  }

  async list(query: Input<Api['listPipelines']>): Promise<PipelineList> {
    const [pipelines, count] = await this.repository.search(query);
    return { count, pipelines: pipelines.map(summaryOf) };
  }

  async lastSyncs(projectIds: number[]): Promise<PipelineSummary[]> {
    return (await this.repository.lastSyncs(projectIds)).map(summaryOf);
  }

  async get(id: number): Promise<PipelineView> {
    return { ...summaryOf(await this.repository.get(id)), plan: await new TaskRepository(this.database.em).plan(id) };
  }

  /** Starts a hand-written plan. */
  async create({ plan, ...settings }: Input<Api['createPipeline']>['body']): Promise<PipelineView> {
    await this.check(plan);
    const { id } = await this.database.transaction(({ em }) =>
      new PipelineRepository(em).add({ ...settings, trigger: 'manual' }, plan),
    );
    await this.queues.advance({ id });
    return this.get(id);
  }

  cancel(id: number): Promise<PipelineView> {
    return this.change(id, async (em, pipeline) => {
      const { status } = pipeline;
      if (status === 'TASK_CANCELLED') return;
      if (hasEnded(status)) throw new Failure('conflict', `Pipeline ${id} has already ended as ${status}`);
      await endPipeline(em, pipeline, 'TASK_CANCELLED', 'Cancelled on request');
    });
  }

  rerun(id: number): Promise<PipelineView> {
    return this.change(id, async (em, pipeline) => {
      if (!hasEnded(pipeline.status)) throw new Failure('conflict', `Pipeline ${id} has not ended yet`);
      if (pipeline.totalTasks === 0) throw new Failure('conflict', `Pipeline ${id} has no tasks to run again`);
      await new TaskRepository(em).reset(id);
      em.assign(pipeline, {
        status: 'TASK_CREATED',
        message: '',
        queuedAt: new Date(),
        beganAt: null,
        finishedAt: null,
      });
    });
  }

  private async change(
    id: number,
    work: (em: EntityManager, pipeline: Pipeline) => Promise<void>,
  ): Promise<PipelineView> {
    const { project } = await this.repository.get(id);
    await this.queues.change(queueOf(id, project?.id), async (em) =>
      work(em, await new PipelineRepository(em).get(id)),
    );
    return this.get(id);
  }

  /** Refuses a task that its plugin would not run. */
  private async check(plan: PipelinePlan): Promise<void> {
    const known = (await this.directory.list()).map(({ plugin }) => plugin);
    const tasks = plan.flatMap((stage, row) =>
      stage.map((task, column) => ({ task, field: `plan[${row}][${column}]` })),
    );
    const stray = tasks.find(({ task }) => !known.includes(task.plugin));
    if (stray)
      throw invalid(
        `${stray.field}.plugin`,
        `there is no plugin named "${stray.task.plugin}", only ${known.join(', ')}`,
      );
    for (const plugin of known) {
      const own = tasks.filter(({ task }) => task.plugin === plugin);
      if (own.length > 0) await this.bus.call(anyPlugin(plugin), 'checkTasks', { tasks: own });
    }
  }
}
