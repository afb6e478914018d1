import type { Input, Output, RunnerApi as Api, Task as TaskView } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { PipelineRepository } from '../pipelines/pipeline.repository';
import { Leases } from './leases';
import type { Task } from './task.entity';
import { TaskRepository } from './task.repository';

function taskView({ id, pipeline, progress, beganAt, finishedAt, ...task }: Task): TaskView {
  const { pipelineRow, pipelineCol, plugin, subtasks, options, status, attempt, message, warnings } = task;
  return {
    id,
    pipelineId: pipeline.id,
    ...{ pipelineRow, pipelineCol, plugin, subtasks, options, status, attempt, message, warnings },
    progressDetail: progress,
    beganAt: beganAt?.toISOString() ?? null,
    finishedAt: finishedAt?.toISOString() ?? null,
  };
}

@Controller()
export class TasksController {
  constructor(
    private readonly database: Database,
    private readonly leases: Leases,
  ) {}

  @MessagePattern('listTasks')
  async listTasks({ id, ...paging }: Input<Api['listTasks']>): Promise<Output<Api['listTasks']>> {
    const { em } = this.database;
    await new PipelineRepository(em).get(id);
    const [tasks, count] = await new TaskRepository(em).page(id, paging);
    return { count, tasks: tasks.map(taskView) };
  }

  @MessagePattern('claimTask')
  claimTask(claim: Input<Api['claimTask']>): Promise<Output<Api['claimTask']>> {
    return this.leases.claim(claim);
  }

  @MessagePattern('heartbeat')
  async heartbeat(report: Input<Api['heartbeat']>): Promise<Output<Api['heartbeat']>> {
    return { carryOn: await this.leases.renew(report) };
  }

  @MessagePattern('finishTask')
  finishTask(ending: Input<Api['finishTask']>): Promise<void> {
    return this.leases.finish(ending);
  }
}
