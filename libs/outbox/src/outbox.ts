import { counted, Failure, truncatedEvent, type DomainEvent } from '@leadline/contracts';
import { Database } from '@leadline/database';
import {
  Background,
  correlationId,
  EVENT_RETENTION_MS,
  Events,
  log,
  type HealthWarner,
  type Loop,
} from '@leadline/messaging';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable, Module } from '@nestjs/common';
import { OutboxEntry } from './outbox-entry.entity';

// Small, since one event of a large project takes megabytes.
const BATCH_SIZE = 20;
const POLL_MS = 1000;
const TIDY_MS = 3_600_000;

/**
 * An event is stored in the transaction of its change and published afterwards, so neither exists without the other.
 * Entries stay for as long as NATS would keep them, and go out again if it loses its store. Replicas take no lock:
 * when two publish the same entry, NATS drops the repeat.
 */
@Injectable()
export class Outbox implements HealthWarner {
  private readonly relay: Loop;
  private setAside = 0;

  constructor(
    private readonly database: Database,
    private readonly events: Events,
    background: Background,
  ) {
    this.relay = background.repeat('publish events', POLL_MS, () => this.publishBatch());
    background.repeat('tidy the outbox', TIDY_MS, () => this.tidy());
  }

  /** Adds to the unit of work of `em`. Give frequent events a `topic`, so that they do not pile up. */
  add(em: EntityManager, event: DomainEvent, topic?: string): void {
    em.create(OutboxEntry, { event, topic, correlationId: correlationId() });
  }

  /** Call it after the commit, to publish without waiting for the next round. */
  wake(): void {
    this.relay.wake();
  }

  healthWarnings(): string[] {
    return this.setAside > 0 ? [`${counted(this.setAside, 'event')} cannot be sent; the log has the cause`] : [];
  }

  private async publishBatch(): Promise<void> {
    const stream = await this.events.streamIdentity();
    const { em } = this.database;
    const pending = await em.find(
      OutboxEntry,
      { problem: null, $or: [{ publishedTo: null }, { publishedTo: { $ne: stream } }] },
      { orderBy: { createdAt: 'asc' }, limit: BATCH_SIZE, disableIdentityMap: true },
    );
    for (const entry of pending) {
      const { id, topic, createdAt } = entry;
      const problem = await this.publish(entry);
      await em.nativeUpdate(OutboxEntry, { id }, problem ? { problem } : { publishedTo: stream });
      if (problem) log.error({ id, event: entry.event.type, problem }, 'Set aside an event that cannot be sent');
      else if (topic) await em.nativeDelete(OutboxEntry, { topic, publishedTo: stream, createdAt: { $lt: createdAt } });
    }
    if (pending.length + this.setAside > 0) this.setAside = await em.count(OutboxEntry, { problem: { $ne: null } });
    if (pending.length === BATCH_SIZE) this.wake();
  }

  /** Gives the reason if NATS will never take the entry. Throws if it cannot just now. */
  private async publish({ id, event, correlationId }: OutboxEntry): Promise<string | undefined> {
    const send = (version: DomainEvent): Promise<string | undefined> =>
      this.events.publish(id, version, correlationId).then(
        () => undefined,
        (error: unknown) => {
          if (error instanceof Failure && !error.isTransient) return error.message;
          throw error;
        },
      );
    return (await send(event)) && send(truncatedEvent(event));
  }

  /** What was set aside is tried again, since an operator may have raised the limit that it met. */
  private async tidy(): Promise<void> {
    const { em } = this.database;
    await em.nativeDelete(OutboxEntry, {
      createdAt: { $lt: new Date(Date.now() - EVENT_RETENTION_MS) },
      $or: [{ publishedTo: { $ne: null } }, { problem: { $ne: null } }],
    });
    await em.nativeUpdate(OutboxEntry, { problem: { $ne: null } }, { problem: null });
  }
}

/** The service's schema needs `OutboxEntry` and `outboxMigration`. */
@Module({ providers: [Outbox], exports: [Outbox] })
export class OutboxModule {}
