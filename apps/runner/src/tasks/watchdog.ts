import { Failure, RECALCULATIONS, Settings } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, Bus, TaskQueue } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { Pipelines } from '../pipelines/pipelines';
import { Leases } from './leases';

const INTERVAL_MS = 1000;
const LOST_AFTER_SECONDS = 2;

/** Keeps runs from getting stuck, whatever died: a worker, a plugin, NATS's store or another runner. */
@Injectable()
export class Watchdog {
  /** Since when heartbeats have been able to reach us. Before that, a worker's silence proves nothing. */
  private listeningSince = Date.now();
  private lastRoundAt = Date.now();
  private downSince = new Map<string, number>();

  constructor(
    private readonly database: Database,
    private readonly leases: Leases,
    private readonly pipelines: Pipelines,
    private readonly queue: TaskQueue,
    private readonly bus: Bus,
    private readonly settings: Settings,
    background: Background,
  ) {
    background.repeat('watch over runs', INTERVAL_MS, () => this.round());
  }

  private async round(): Promise<void> {
    const { lastRoundAt } = this;
    // A round that fails is a gap, however short: whatever stopped it has stopped heartbeats too.
    this.lastRoundAt = 0;
    await this.resendLostTasks();
    const now = Date.now();
    if (now - lastRoundAt > 5 * INTERVAL_MS) this.listeningSince = now;
    if (now - this.listeningSince > this.leases.seconds * 1000) await this.leases.expire();
    await this.failTasksOfAbsentPlugins();
    await this.leases.advanceIdle();
    await this.resumeRecalculations();
    this.lastRoundAt = Date.now();
  }

  /** A task that is due, while its plugin's queue is empty, was lost on the way. */
  private async resendLostTasks(): Promise<void> {
    await this.database.query(
      `update tasks set published_at = null
       where due and plugin <> all($1) and published_at < now() - make_interval(secs => $2)`,
      [await this.queue.pluginsWithWork(), LOST_AFTER_SECONDS],
    );
  }

  private async failTasksOfAbsentPlugins(): Promise<void> {
    const waiting = await this.database.query<{ plugin: string }>('select distinct plugin from tasks where due');
    const down = await this.downAmong(waiting.map(({ plugin }) => plugin));
    this.downSince = new Map(down.map((plugin) => [plugin, this.downSince.get(plugin) ?? Date.now()]));
    const waitSeconds = this.settings.get('LEADLINE_PLUGIN_WAIT_SECONDS');
    for (const [plugin, since] of this.downSince) {
      if (Date.now() - Math.max(since, this.listeningSince) < waitSeconds * 1000) continue;
      await this.database.query(
        `update tasks set status = 'TASK_FAILED', due = false, message = $2, finished_at = now(),
           awaits_plugin = (select trigger = any($3) from pipelines where id = pipeline_id)
         where due and plugin = $1`,
        [plugin, `The plugin has not been running for ${waitSeconds} s`, RECALCULATIONS],
      );
    }
  }

  private async resumeRecalculations(): Promise<void> {
    const stopped = await this.database.query<{ id: number; plugins: string[] }>(
      `select p.id, array_agg(distinct plugin) as plugins from tasks join pipelines p on p.id = pipeline_id
       where awaits_plugin and p.status in ('TASK_FAILED', 'TASK_PARTIAL') and project_id is not null group by 1 order by 1`,
    );
    const down = await this.downAmong(stopped.flatMap(({ plugins }) => plugins));
    for (const { id } of stopped.filter(({ plugins }) => !plugins.some((plugin) => down.includes(plugin)))) {
      // Another replica may have been quicker.
      await this.pipelines.rerun(id).catch((error: unknown) => {
        if (!(error instanceof Failure)) throw error;
      });
    }
  }

  private async downAmong(plugins: string[]): Promise<string[]> {
    const down = await Promise.all(
      [...new Set(plugins)].map(async (plugin) => ((await this.bus.isUp(plugin)) ? [] : plugin)),
    );
    return down.flat();
  }
}
