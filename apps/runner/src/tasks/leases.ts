import { createHash } from 'node:crypto';
import {
  RECALCULATIONS,
  Settings,
  type Input,
  type Output,
  type RunnerApi as Api,
  type Trigger,
} from '@leadline/contracts';
import { Database, isDuplicate } from '@leadline/database';
import { PluginDirectory } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { Dispatcher } from '../pipelines/dispatcher';
import { queueOf, RunQueues } from '../pipelines/run-queues';

const STATUS_OF_OUTCOME = { completed: 'TASK_COMPLETED', failed: 'TASK_FAILED', interrupted: 'TASK_CREATED' } as const;
const MAX_LOSSES = 3;

/** Who holds which task, and until when. Each change of state is one statement, so replicas need no further lock. */
@Injectable()
export class Leases {
  readonly seconds: number;

  constructor(
    private readonly database: Database,
    private readonly queues: RunQueues,
    private readonly dispatcher: Dispatcher,
    private readonly directory: PluginDirectory,
    settings: Settings,
  ) {
    this.seconds = settings.get('LEADLINE_TASK_LEASE_SECONDS');
  }

  async claim({ id, lockKey, rulesVersion = 0 }: Input<Api['claimTask']>): Promise<Output<Api['claimTask']>> {
    try {
      const [task] = await this.database.query<{ attempt: number; outageMs: number; plugin: string; trigger: Trigger }>(
        `update tasks
         set status = 'TASK_RUNNING', message = '', due = false, attempt = attempt + 1,
             began_at = coalesce(began_at, now()), lock_key = $2, lease_until = now() + make_interval(secs => $3)
         where id = $1 and due and lease_until is null
         returning attempt, outage_ms as "outageMs", plugin, (select trigger from pipelines where id = pipeline_id)`,
        // Hashed, because an index takes keys of limited length.
        [id, createHash('sha256').update(lockKey).digest('base64'), this.seconds],
      );
      if (task?.trigger === 'upgrade' && (await this.isOutdated(task.plugin, rulesVersion))) {
        const message = 'A replica that has not been upgraded took it';
        await this.finish({ id, attempt: task.attempt, progress: null, warnings: [], outcome: 'failed', message });
        return { outcome: 'gone' };
      }
      if (task) return { outcome: 'granted', attempt: task.attempt, outageMs: task.outageMs };
      // A rerun can come while the cancelled worker is still stopping.
      const stillDue = await this.database.query('select from tasks where id = $1 and due', [id]);
      return { outcome: stillDue.length > 0 ? 'locked' : 'gone' };
    } catch (error) {
      if (isDuplicate(error)) return { outcome: 'locked' };
      throw error;
    }
  }

  /** Whether the task is still this worker's to do. */
  async renew({ id, attempt, progress, warnings }: Input<Api['heartbeat']>): Promise<boolean> {
    const renewed = await this.database.query(
      `update tasks set progress = $3, warnings = $4, lease_until = now() + make_interval(secs => $5)
       where id = $1 and attempt = $2 and status = 'TASK_RUNNING' returning id`,
      [id, attempt, progress, JSON.stringify(warnings), this.seconds],
    );
    return renewed.length > 0;
  }

  async finish(ending: Input<Api['finishTask']>): Promise<void> {
    const { id, attempt, progress, warnings, outcome, message, retry, failedByOutage } = ending;
    const [task] = await this.database.query<{ pipelineId: number; othersWait: boolean }>(
      `update tasks t
       set status = $3, message = $4, progress = $5, warnings = $6, lock_key = null, lease_until = null,
           due = $7, published_at = null, finished_at = case when not $7 then now() end,
           not_before = now() + $8 * interval '1 ms', outage_ms = outage_ms + $9,
           awaits_plugin = (select trigger = any($10) from pipelines where id = pipeline_id)
       where id = $1 and attempt = $2 and status = 'TASK_RUNNING'
       returning pipeline_id as "pipelineId", exists (select from tasks where pipeline_id = t.pipeline_id and due) as "othersWait"`,
      [
        id,
        attempt,
        STATUS_OF_OUTCOME[outcome],
        message,
        progress,
        JSON.stringify(warnings),
        outcome === 'interrupted',
        retry?.inMs,
        retry?.isOutage ? retry.inMs : 0,
        failedByOutage ? RECALCULATIONS : [],
      ],
    );
    if (!task)
      await this.database.query('update tasks set lock_key = null, lease_until = null where id = $1 and attempt = $2', [
        id,
        attempt,
      ]);
    else if (outcome === 'interrupted') this.dispatcher.wake();
    // Otherwise the pipeline moves on when those others end.
    else if (!task.othersWait) await this.advanceIdle(task.pipelineId);
  }

  /** Takes tasks back from workers that have gone silent: to run again, or to fail once too many have. */
  async expire(): Promise<void> {
    await this.database.query(
      `with retried as (
         update tasks set status = 'TASK_CREATED', due = true, published_at = null, losses = losses + 1, lock_key = null, lease_until = null
         where lease_until < now() and status = 'TASK_RUNNING' and losses + 1 < $1
       ), failed as (
         update tasks set status = 'TASK_FAILED', message = $2, finished_at = now(), losses = losses + 1, lock_key = null, lease_until = null
         where lease_until < now() and status = 'TASK_RUNNING' and losses + 1 >= $1
       )
       update tasks set lock_key = null, lease_until = null where lease_until < now() and status <> 'TASK_RUNNING'`,
      [MAX_LOSSES, `Its worker died or stopped answering ${MAX_LOSSES} times`],
    );
  }

  /** Moves on the unfinished pipelines that have no task under way: one of them, or all. */
  async advanceIdle(pipelineId?: number): Promise<void> {
    const idle = await this.database.query<{ id: number; projectId: number | null }>(
      `select id, project_id as "projectId" from pipelines p
       where finished_at is null and ($1::int is null or id = $1)
         and not exists (select from tasks where pipeline_id = p.id and (due or status = 'TASK_RUNNING'))
         and not exists (select from pipelines where project_id = p.project_id and id <> p.id
                                                 and finished_at is null and began_at is not null)`,
      [pipelineId],
    );
    for (const { id, projectId } of idle) await this.queues.advance(queueOf(id, projectId));
  }

  /** A task that such a replica completed would pass for one that had applied the new rules. */
  private async isOutdated(plugin: string, rulesVersion: number): Promise<boolean> {
    const announced = (await this.directory.list()).find((manifest) => manifest.plugin === plugin);
    return rulesVersion < (announced?.rulesVersion ?? 0);
  }
}
