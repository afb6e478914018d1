import { randomUUID } from 'node:crypto';
import { Entity, PrimaryKey, Property, type Opt } from '@mikro-orm/core';
import type { Notification } from '../notification';

/** A notification that the receiver has not taken yet. */
@Entity({ tableName: 'deliveries' })
export class Delivery {
  @PrimaryKey({ type: 'integer', autoincrement: true })
  id!: number;

  /** The same in every attempt, so that a receiver can drop a repeat. */
  @Property({ type: 'uuid' })
  key: Opt<string> = randomUUID();

  @Property({ type: 'json' })
  notification!: Notification;

  @Property({ type: 'integer', default: 0 })
  attempts!: Opt<number>;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  /** Set while a replica is sending it, and while it waits for a retry. */
  @Property({ type: 'datetime', nullable: true })
  notBefore?: Date | null;
}
