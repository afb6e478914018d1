import { Settings } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, log } from '@leadline/messaging';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable } from '@nestjs/common';
import type { Notification } from '../notification';
import { Delivery } from './delivery.entity';
import { slackMessageOf } from './slack';
import { MAX_AGE_MS, post, retryDelayMs, TIMEOUT_MS, type Refusal } from './webhook';

const POLL_MS = 1000;
/** After this, another replica takes over from one that died while it was sending. */
const CLAIM_MS = 3 * TIMEOUT_MS;

/** Sends notifications one at a time and in order, so that a recovery never overtakes its failure. */
@Injectable()
export class Deliveries {
  readonly isEnabled: boolean;

  constructor(
    private readonly database: Database,
    private readonly settings: Settings,
    background: Background,
  ) {
    const url = settings.get('LEADLINE_NOTIFY_URL');
    this.isEnabled = url !== undefined;
    if (url) background.repeat('send notifications', POLL_MS, (stopping) => this.sendDue(url, stopping));
  }

  /** Adds to the unit of work of `em`. */
  add(em: EntityManager, notification: Notification): void {
    em.create(Delivery, { notification });
  }

  /** Null without a public address. */
  linkTo(path: string): string | null {
    const publicUrl = this.settings.get('LEADLINE_PUBLIC_URL');
    return publicUrl ? publicUrl + path : null;
  }

  private async sendDue(url: string, stopping: AbortSignal): Promise<void> {
    while (!stopping.aborted) {
      const [claimed] = await this.database.query<Delivery>(
        `update deliveries set attempts = attempts + 1, not_before = now() + $1 * interval '1 ms'
         where id = (select min(id) from deliveries) and coalesce(not_before <= now(), true)
         returning id, key, notification, attempts, created_at as "createdAt"`,
        [CLAIM_MS],
      );
      if (!claimed) return;
      await this.send(url, claimed);
    }
  }

  private async send(url: string, { id, key, notification, attempts, createdAt }: Delivery): Promise<void> {
    const isSlack = this.settings.get('LEADLINE_NOTIFY_FORMAT') === 'slack';
    // As after a restore or a long stop.
    const isOutdated = Date.now() - createdAt.getTime() > MAX_AGE_MS;
    const refusal: Refusal | null = isOutdated
      ? { problem: 'was not reached within a day' }
      : await post(url, isSlack ? slackMessageOf(notification) : { id: key, ...notification });
    if (refusal) {
      const retryInMs = retryDelayMs(refusal, attempts, createdAt, new Date());
      const project = notification.type === 'digest' ? undefined : notification.project;
      const details = { type: notification.type, project, attempts, problem: `LEADLINE_NOTIFY_URL ${refusal.problem}` };
      if (retryInMs !== null) {
        log[attempts === 1 ? 'warn' : 'info']({ ...details, retryInMs }, 'Could not send a notification; trying again');
        const postpone = `update deliveries set not_before = now() + $2 * interval '1 ms' where id = $1`;
        await this.database.query(postpone, [id, retryInMs]);
        return;
      }
      log.error(details, 'Gave up on a notification');
    }
    await this.database.em.nativeDelete(Delivery, id);
  }
}
