import {
  connectionNameOf,
  plannerService,
  type EventData,
  type FailingConnection,
  type Input,
  type RunnerApi as Api,
  type SyncFailure,
} from '@leadline/contracts';
import { Bus, log } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { EventPattern, MessagePattern } from '@nestjs/microservices';
import { SyncStates } from './sync-states';

@Controller()
export class SyncsController {
  constructor(
    private readonly states: SyncStates,
    private readonly bus: Bus,
  ) {}

  @MessagePattern('listFailingConnections')
  listFailingConnections(): Promise<FailingConnection[]> {
    return this.states.failingConnections();
  }

  @MessagePattern('getSyncFailure')
  getSyncFailure({ projectId }: Input<Api['getSyncFailure']>): Promise<SyncFailure | null> {
    return this.states.failureOf(projectId);
  }

  /** Here and not where the run ends, since names take a request, which must not hold a transaction open. */
  @EventPattern('SyncEnded')
  async logFailure({ project, pipelineId, status, message, connections }: EventData<'SyncEnded'>): Promise<void> {
    if (status === 'TASK_COMPLETED') return;
    const run = { project: project.name, pipelineId };
    if (connections.length === 0) {
      log.warn({ ...run, problem: message }, 'A sync failed');
      return;
    }
    const names = await this.bus
      .call(plannerService, 'getNames', { id: project.id })
      .catch(() => ({ connections: [] }));
    for (const failure of connections) {
      const { pluginName: plugin, connectionId, message: problem } = failure;
      log.warn(
        { ...run, plugin, connectionId, connection: connectionNameOf(failure, names), problem },
        'A sync failed',
      );
    }
  }
}
