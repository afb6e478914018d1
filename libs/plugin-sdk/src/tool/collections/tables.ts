import { migration } from '@leadline/database';

/** Only plain SQL reads and writes these tables, so they have no entities. */
export const createCollectionTables = migration(
  '0002-collections',
  `create table collections (
     id serial primary key,
     connection_id integer not null,
     scope_id text not null,
     name text not null,
     cursor jsonb,
     horizon timestamptz,
     census integer not null default 0,
     converted_under text,
     unique (connection_id, scope_id, name),
     foreign key (connection_id, scope_id) references scopes on delete cascade
   );
   create table records (
     collection_id integer references collections on delete cascade,
     key text collate "C",
     item jsonb,
     pending boolean not null,
     census integer not null,
     primary key (collection_id, key)
   );
   create index on records (collection_id, key) where pending;
   create table budgets (
     connection_id integer primary key references connections on delete cascade,
     spent_until timestamptz not null,
     paused_until timestamptz not null
   );`,
);

export const createSkippedRecords = migration(
  '0003-skipped-records',
  `create table skipped_records (
     collection_id integer references collections on delete cascade,
     key text collate "C",
     listed jsonb not null,
     primary key (collection_id, key)
   );`,
);

export const addHasEnded = migration(
  '0004-collection-has-ended',
  'alter table collections add column has_ended boolean not null default false',
);
