import {
  allProjectOverviews,
  chunksOf,
  doraService,
  nextOccurrence,
  runnerService,
  Settings,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, Bus } from '@leadline/messaging';
import { Injectable, type OnModuleInit } from '@nestjs/common';
import { Deliveries } from '../deliveries/deliveries';
import type { Digest } from '../notification';
import { DigestSchedule } from './digest-schedule.entity';

const POLL_MS = 5000;
const WEEK_MS = 7 * 24 * 3_600_000;
/** A message in Slack holds at most 50 blocks. */
const PROJECTS_PER_PART = 25;

/** Queues the past week's numbers on schedule. Times that were missed while Leadline was off give one digest. */
@Injectable()
export class Digests implements OnModuleInit {
  private readonly cronLine: string | undefined;

  constructor(
    private readonly database: Database,
    private readonly deliveries: Deliveries,
    private readonly bus: Bus,
    settings: Settings,
    background: Background,
  ) {
    const cronLine = deliveries.isEnabled ? settings.get('LEADLINE_NOTIFY_DIGEST') : undefined;
    if (cronLine) background.repeat('make the digest', POLL_MS, () => this.queueIfDue(cronLine));
    this.cronLine = cronLine;
  }

  /** Forgets any other schedule, which would be overdue if it were ever set again. */
  async onModuleInit(): Promise<void> {
    await this.database.em.nativeDelete(DigestSchedule, { cronLine: { $ne: this.cronLine ?? '' } });
  }

  private async queueIfDue(cronLine: string): Promise<void> {
    const now = new Date();
    const next = nextOccurrence(cronLine, now);
    const schedule = await this.database.em.findOne(DigestSchedule, { cronLine });
    if (!schedule)
      await this.database.em.qb(DigestSchedule).insert({ cronLine, dueAt: next }).onConflict().ignore().execute();
    if (!schedule?.dueAt || schedule.dueAt > now) return;
    const parts = await this.digestUntil(now);
    await this.database.transaction(async ({ em }) => {
      const isFirst = (await em.nativeUpdate(DigestSchedule, { cronLine, dueAt: schedule.dueAt }, { dueAt: next })) > 0;
      if (isFirst) for (const part of parts) this.deliveries.add(em, part);
    });
  }

  private async digestUntil(end: Date): Promise<Digest[]> {
    const week = { from: new Date(end.getTime() - WEEK_MS).toISOString(), to: end.toISOString() };
    const all = await allProjectOverviews((paging) =>
      this.bus.call(doraService, 'getOverview', { ...week, ...paging }),
    );
    const entries: Digest['projects'] = [];
    for (const { name, change, blueprintId } of all) {
      // Not the overview's `lastSync`, which may be under way and hide the failure before it.
      const failure = await this.bus.call(runnerService, 'getSyncFailure', { projectId: blueprintId });
      entries.push({ name, metrics: change, syncFailed: failure !== null });
    }
    const url = this.deliveries.linkTo('/projects');
    return chunksOf(entries, PROJECTS_PER_PART).map((projects, index, parts) => ({
      type: 'digest',
      ...week,
      part: index + 1,
      parts: parts.length,
      projects,
      url,
    }));
  }
}
