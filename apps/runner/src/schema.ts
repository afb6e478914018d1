import { migration, type Schema } from '@leadline/database';
import { OutboxEntry, outboxMigration } from '@leadline/outbox';
import { Pipeline } from './pipelines/pipeline.entity';
import { KnownProject } from './projects/project.entity';
import { SyncState } from './syncs/sync-state.entity';
import { Task } from './tasks/task.entity';

const createTables = migration(
  '0001-pipelines',
  `create table projects (id integer primary key, name text, revision integer not null);
   create table pipelines (
     id serial primary key,
     name text,
     project_id integer references projects,
     trigger text not null,
     idempotency_key text unique,
     correlation_id text not null,
     plan_digest text not null,
     skip_on_fail boolean not null,
     skip_collectors boolean not null,
     full_sync boolean not null,
     status text not null,
     message text not null,
     stage integer not null,
     created_at timestamptz not null,
     queued_at timestamptz not null,
     began_at timestamptz,
     finished_at timestamptz
   );
   create index on pipelines (project_id, id);
   create index on pipelines (project_id) where finished_at is null;
   create table tasks (
     id serial primary key,
     pipeline_id integer not null references pipelines on delete cascade,
     pipeline_row integer not null,
     pipeline_col integer not null,
     plugin text not null,
     subtasks jsonb,
     options jsonb not null,
     status text not null default 'TASK_CREATED',
     message text not null default '',
     warnings jsonb not null default '[]',
     progress jsonb,
     due boolean not null default false,
     published_at timestamptz,
     attempt integer not null default 0,
     losses integer not null default 0,
     lock_key text unique,
     lease_until timestamptz,
     began_at timestamptz,
     finished_at timestamptz,
     unique (pipeline_id, pipeline_row, pipeline_col)
   );
   create index on tasks (pipeline_id) where due or status = 'TASK_RUNNING';
   create index on tasks (lease_until) where lease_until is not null;`,
);

const addPostponement = migration(
  '0002-versions-and-postponed-tasks',
  `alter table pipelines add version integer not null default 1;
   alter table tasks add not_before timestamptz, add outage_ms integer not null default 0,
     add awaits_plugin boolean not null default false;
   create index on tasks (pipeline_id) where awaits_plugin;`,
);

const createSyncStates = migration(
  '0003-sync-states',
  `create table sync_states (
     project_id integer primary key references projects,
     sequence integer not null,
     succeeded_at timestamptz,
     failure jsonb,
     connections jsonb not null
   );
   insert into sync_states
   select distinct on (project_id) project_id, 0,
          max(finished_at) filter (where status = 'TASK_COMPLETED') over (partition by project_id),
          case when status <> 'TASK_COMPLETED' then jsonb_build_object(
            'pipelineId', id, 'message', message,
            'finishedAt', to_char(finished_at at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"Z"')) end,
          '[]'::jsonb
   from pipelines
   where project_id is not null and trigger in ('manual', 'schedule')
     and (status in ('TASK_FAILED', 'TASK_PARTIAL') or status = 'TASK_COMPLETED' and not skip_collectors)
   order by project_id, finished_at desc;`,
);

export const runnerSchema: Schema = {
  name: 'runner',
  entities: [KnownProject, Pipeline, Task, SyncState, OutboxEntry],
  migrations: [createTables, addPostponement, createSyncStates, outboxMigration],
};
