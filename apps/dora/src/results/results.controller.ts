import type { EventData } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { Results } from './results';

@Controller()
export class ResultsController {
  constructor(private readonly results: Results) {}

  @EventPattern(['ProjectMetricsChanged', 'ProjectRenamed'])
  projectChanged({ project }: EventData<'ProjectMetricsChanged' | 'ProjectRenamed'>): Promise<void> {
    return this.results.updateDetails(project);
  }

  @EventPattern('ProjectDeleted')
  projectDeleted({ project }: EventData<'ProjectDeleted'>): Promise<void> {
    return this.results.drop(project);
  }
}
