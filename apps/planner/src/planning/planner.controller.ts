import type { Input, Output, PlannerApi as Api } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { Planner } from './planner';

@Controller()
export class PlannerController {
  constructor(private readonly planner: Planner) {}

  @MessagePattern('plan')
  plan(request: Input<Api['plan']>): Promise<Output<Api['plan']>> {
    return this.planner.planSync(request);
  }

  @MessagePattern('planRefresh')
  async planRefresh({ fetchGit, scopes, ...request }: Input<Api['planRefresh']>): Promise<Output<Api['planRefresh']>> {
    if (fetchGit) return (await this.planner.planWithCommits(request, scopes)).plan;
    return this.planner.planMetrics(request.projectName, request.metrics, scopes);
  }

  @MessagePattern('checkSettings')
  checkSettings({ metrics }: Input<Api['checkSettings']>): Promise<void> {
    return this.planner.checkSettings(metrics);
  }
}
