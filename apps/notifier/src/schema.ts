import { migration, type Schema } from '@leadline/database';
import { Delivery } from './deliveries/delivery.entity';
import { DigestSchedule } from './digests/digest-schedule.entity';
import { ProjectStatus } from './syncs/project-status.entity';

const createTables = migration(
  '0001-notifications',
  `create table projects (id integer primary key, sequence integer not null, is_failing boolean not null);
   create table digest_schedules (cron_line text primary key, due_at timestamptz);
   create table deliveries (
     id serial primary key,
     key uuid not null,
     notification jsonb not null,
     attempts integer not null default 0,
     created_at timestamptz not null,
     not_before timestamptz
   );`,
);

export const notifierSchema: Schema = {
  name: 'notifier',
  entities: [ProjectStatus, DigestSchedule, Delivery],
  migrations: [createTables],
};
