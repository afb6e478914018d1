import type { EventData, Input, ProjectApi as Api } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { EventPattern, MessagePattern } from '@nestjs/microservices';
import { Projects } from '../projects/projects';
import { DataChanges } from './data-changes';

@Controller()
export class DataChangesController {
  constructor(
    private readonly projects: Projects,
    private readonly changes: DataChanges,
  ) {}

  @EventPattern('ScopeDataChanged')
  scopeDataChanged(change: EventData<'ScopeDataChanged'>): Promise<void> {
    return this.changes.ofScopes(change);
  }

  @EventPattern('CorrectionsChanged')
  async correctionsChanged({ projectId }: EventData<'CorrectionsChanged'>): Promise<void> {
    const [project] = await this.projects.repository.withIds([projectId]);
    if (project) await this.changes.ofProject(project, 'correction', false);
  }

  @MessagePattern('refresh')
  async refresh({ fetchGit, ...connection }: Input<Api['refresh']>): Promise<void> {
    for (const project of await this.projects.repository.using(connection)) {
      await this.changes.ofProject(project, 'delivery', fetchGit);
    }
  }
}
