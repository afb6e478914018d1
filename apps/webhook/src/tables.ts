import { migration, type Schema } from '@leadline/database';
import { OutboxEntry, outboxMigration } from '@leadline/outbox';
import { BaseConnection } from '@leadline/plugin-sdk';
import { Entity, Property, type Opt } from '@mikro-orm/core';
import { CONVERTED_UNDER, SOURCE } from './source';

@Entity({ tableName: 'connections' })
export class WebhookConnection extends BaseConnection {
  @Property({ type: 'text' })
  keyHash!: string;

  /** The version of the rules that made its rows in the lake. */
  @Property({ type: 'integer' })
  convertedUnder: Opt<number> = CONVERTED_UNDER;
}

/**
 * A record's `state` is all its deliveries merged, or null while its deletion is on its way to the lake. It is `pending`
 * until the lake has that `version`, a number that is never used twice, even after a deletion.
 */
const createTables = migration(
  '0001-connections-and-records',
  `create table connections (
     id serial primary key,
     name text not null unique,
     key_hash text not null,
     created_at timestamptz not null,
     updated_at timestamptz not null
   );
   create table records (
     connection_id integer references connections on delete cascade,
     kind text,
     key text,
     state jsonb,
     version bigserial,
     pending boolean not null default true,
     primary key (connection_id, kind, key)
   );
   create index on records (connection_id, version) where pending;`,
);

const addRulesVersion = migration(
  '0002-rules-version',
  'alter table connections add converted_under integer not null default 0',
);

const addVersion = migration('0003-versions', 'alter table connections add version integer not null default 1');

const createDeliveryLog = migration(
  '0004-delivery-log',
  `create table delivery_log (
     id bigserial primary key,
     connection_id integer not null references connections on delete cascade,
     received_at timestamptz not null,
     outcome text not null,
     action text not null,
     record_id text,
     messages jsonb not null
   );
   create index on delivery_log (connection_id);`,
);

export const schema: Schema = {
  name: SOURCE.name,
  entities: [WebhookConnection, OutboxEntry],
  migrations: [createTables, addRulesVersion, addVersion, outboxMigration, createDeliveryLog],
};
