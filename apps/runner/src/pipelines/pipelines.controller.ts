import type { Input, Pipeline, PipelineList, PipelineSummary, RunnerApi as Api } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { Pipelines } from './pipelines';

@Controller()
export class PipelinesController {
  constructor(private readonly pipelines: Pipelines) {}

  @MessagePattern('listPipelines')
  listPipelines(query: Input<Api['listPipelines']>): Promise<PipelineList> {
    return this.pipelines.list(query);
  }

  @MessagePattern('lastSyncs')
  lastSyncs({ projectIds }: Input<Api['lastSyncs']>): Promise<PipelineSummary[]> {
    return this.pipelines.lastSyncs(projectIds);
  }

  @MessagePattern('getPipeline')
  getPipeline({ id }: Input<Api['getPipeline']>): Promise<Pipeline> {
    return this.pipelines.get(id);
  }

  @MessagePattern('createPipeline')
  createPipeline({ body }: Input<Api['createPipeline']>): Promise<Pipeline> {
    return this.pipelines.create(body);
  }

  @MessagePattern('cancelPipeline')
  cancelPipeline({ id }: Input<Api['cancelPipeline']>): Promise<Pipeline> {
    return this.pipelines.cancel(id);
  }

  @MessagePattern('rerunPipeline')
  rerunPipeline({ id }: Input<Api['rerunPipeline']>): Promise<Pipeline> {
    return this.pipelines.rerun(id);
  }
}
