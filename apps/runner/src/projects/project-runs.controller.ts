import type { EventData, Input, Pipeline, RunnerApi as Api } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { EventPattern, MessagePattern } from '@nestjs/microservices';
import { Pipelines } from '../pipelines/pipelines';
import { ProjectRuns } from './project-runs';

@Controller()
export class ProjectRunsController {
  constructor(
    private readonly runs: ProjectRuns,
    private readonly pipelines: Pipelines,
  ) {}

  @MessagePattern('runProject')
  async runProject(request: Input<Api['runProject']>): Promise<Pipeline> {
    return this.pipelines.get((await this.runs.start(request)).id);
  }

  @EventPattern('ProjectRenamed')
  renamed({ project }: EventData<'ProjectRenamed'>): Promise<void> {
    return this.runs.rename(project);
  }

  @EventPattern('ProjectDeleted')
  deleted({ project }: EventData<'ProjectDeleted'>): Promise<void> {
    return this.runs.drop(project);
  }
}
