import { connectionNameOf, plannerService, type EventData } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Bus } from '@leadline/messaging';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Controller } from '@nestjs/common';
import { EventPattern } from '@nestjs/microservices';
import { Deliveries } from '../deliveries/deliveries';
import { MAX_AGE_MS } from '../deliveries/webhook';
import type { SyncNotification } from '../notification';
import { ProjectStatus } from './project-status.entity';

/** A deleted project's sequence, which no event that is still on its way can pass. */
const LAST_SEQUENCE = 2 ** 31 - 1;

/** Notifies when a project's syncs begin to fail, and when they work again. */
@Controller()
export class SyncsController {
  constructor(
    private readonly database: Database,
    private readonly deliveries: Deliveries,
    private readonly bus: Bus,
  ) {}

  @EventPattern('SyncEnded')
  async ended(sync: EventData<'SyncEnded'>): Promise<void> {
    // A new notifier is given the whole past week's events.
    const isSent = this.deliveries.isEnabled && Date.now() - Date.parse(sync.finishedAt) <= MAX_AGE_MS;
    const isFailing = sync.status !== 'TASK_COMPLETED';
    // A recovery counts even unsent, or the next failure would not be told.
    if (!isSent && isFailing) return;
    const notification = await this.notificationOf(sync);
    await this.change(sync.project.id, (status, em) => {
      if (sync.sequence <= status.sequence) return;
      if (isSent && isFailing !== status.isFailing) this.deliveries.add(em, notification);
      em.assign(status, { sequence: sync.sequence, isFailing });
    });
  }

  @EventPattern('ProjectDeleted')
  deleted({ project }: EventData<'ProjectDeleted'>): Promise<void> {
    return this.change(project.id, (status) => (status.sequence = LAST_SEQUENCE));
  }

  private change(id: number, edit: (status: ProjectStatus, em: EntityManager) => void): Promise<void> {
    return this.database.transaction(async (transaction) => {
      const { em } = transaction;
      await transaction.lock('notifier-project', id);
      const known = await em.findOne(ProjectStatus, id);
      edit(known ?? em.create(ProjectStatus, { id, sequence: 0, isFailing: false }), em);
    });
  }

  private async notificationOf(sync: EventData<'SyncEnded'>): Promise<SyncNotification> {
    const { project, pipelineId, status, finishedAt, message, connections } = sync;
    // Ids will do if the names cannot be had.
    const unnamed = { connections: [] };
    const names =
      connections.length > 0
        ? await this.bus.call(plannerService, 'getNames', { id: project.id }).catch(() => unnamed)
        : unnamed;
    return {
      type: status === 'TASK_COMPLETED' ? 'sync.recovered' : 'sync.failed',
      project: project.name,
      ...{ pipelineId, status, finishedAt, message },
      connections: connections.map((failure) => ({
        pluginName: failure.pluginName,
        connectionId: failure.connectionId,
        name: connectionNameOf(failure, names),
        message: failure.message,
      })),
      url: this.deliveries.linkTo(`/projects/${project.id}/runs/${pipelineId}`),
    };
  }
}
