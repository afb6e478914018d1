import { migration, type Schema } from '@leadline/database';
import { OutboxEntry, outboxMigration } from '@leadline/outbox';
import { Connection, Scope, ScopeConfig, ScopeConversion } from './entities';

const createTables = migration(
  '0001-connections',
  `create table connections (
     id serial primary key,
     name text not null unique,
     settings jsonb not null,
     secrets text,
     created_at timestamptz not null,
     updated_at timestamptz not null
   );
   create table scope_configs (
     id serial primary key,
     connection_id integer not null references connections on delete cascade,
     name text not null,
     entities jsonb not null,
     rules jsonb not null,
     unique (connection_id, name)
   );
   create table scopes (
     connection_id integer references connections on delete cascade,
     scope_id text,
     scope_config_id integer references scope_configs deferrable initially deferred,
     fields jsonb not null,
     primary key (connection_id, scope_id)
   );`,
);

/** Named apart from the numbers that a plugin's own migrations use. */
const createConversionTable = migration(
  'sdk-0001-scope-conversions',
  `create table scope_conversions (
     connection_id integer,
     scope_id text,
     subtask text,
     rules text not null,
     primary key (connection_id, scope_id, subtask),
     foreign key (connection_id, scope_id) references scopes on delete cascade
   );`,
);

const addVersions = migration(
  'sdk-0002-versions',
  `alter table connections add version integer not null default 1;
   alter table scope_configs add version integer not null default 1;
   alter table scopes add version integer not null default 1;`,
);

/** Every source has the same tables, in a schema of its own. */
export function sourceSchema(name: string, further: Schema['migrations'] = []): Schema {
  return {
    name,
    entities: [Connection, ScopeConfig, Scope, ScopeConversion, OutboxEntry],
    migrations: [createTables, createConversionTable, addVersions, outboxMigration, ...further],
  };
}
