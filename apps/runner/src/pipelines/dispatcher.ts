import type { QueuedTask } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, TaskQueue, type Loop } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';

const BATCH_SIZE = 500;

/** Puts due tasks on their plugins' queues. Sending one twice is harmless, since only one claim succeeds. */
@Injectable()
export class Dispatcher {
  private readonly loop: Loop;

  constructor(
    private readonly database: Database,
    private readonly queue: TaskQueue,
    background: Background,
  ) {
    this.loop = background.repeat('queue tasks', 1000, () => this.publishBatch());
  }

  wake(): void {
    this.loop.wake();
  }

  /** Tasks that are marked here but never reach NATS are sent again by the watchdog. */
  private async publishBatch(): Promise<void> {
    const rows = await this.database.query<Omit<QueuedTask, 'subtasks'> & { subtasks: string[] | null }>(
      `update tasks t set published_at = now()
       from pipelines p
       where p.id = t.pipeline_id and t.id = any(array(
         select id from tasks where due and published_at is null and coalesce(not_before <= now(), true)
         order by id limit $1 for update skip locked))
       returning t.id, plugin, subtasks, options, trigger, project_id as "projectId", correlation_id as "correlationId",
                 json_build_object('skipCollectors', skip_collectors, 'fullSync', full_sync) as sync`,
      [BATCH_SIZE],
    );
    if (rows.length === 0) return;
    await this.queue.publish(
      rows.sort((a, b) => a.id - b.id).map((row) => ({ ...row, subtasks: row.subtasks ?? undefined })),
    );
    if (rows.length === BATCH_SIZE) this.wake();
  }
}
