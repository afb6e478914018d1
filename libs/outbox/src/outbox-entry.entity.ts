import { randomUUID } from 'node:crypto';
import type { DomainEvent } from '@leadline/contracts';
import { migration } from '@leadline/database';
import { Entity, PrimaryKey, Property, type Opt } from '@mikro-orm/core';

@Entity({ tableName: 'outbox' })
export class OutboxEntry {
  @PrimaryKey({ type: 'uuid' })
  id: Opt<string> = randomUUID();

  @Property({ type: 'json' })
  event!: DomainEvent;

  /** Of the published entries with one topic, only the latest is kept. */
  @Property({ type: 'text', nullable: true })
  topic?: string | null;

  @Property({ type: 'text' })
  correlationId!: string;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  /** The identity of the stream that has it. */
  @Property({ type: 'text', nullable: true })
  publishedTo?: string | null;

  /** Why it was set aside. */
  @Property({ type: 'text', nullable: true })
  problem?: string | null;
}

/** The project service had the table before it was shared. */
export const outboxMigration = migration(
  'outbox-0001-entries',
  `create table if not exists outbox (
     id uuid primary key,
     event jsonb not null,
     correlation_id text not null,
     created_at timestamptz not null,
     published_to text
   );
   alter table outbox add topic text, add problem text;
   create index on outbox (topic);`,
);
