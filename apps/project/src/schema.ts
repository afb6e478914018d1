import { migration, viewsMigration, type Schema } from '@leadline/database';
import { OutboxEntry, outboxMigration } from '@leadline/outbox';
import { Blueprint } from './blueprints/blueprint.entity';
import { MappedScope } from './mapping/mapped-scope.entity';
import { ProjectMetric } from './metrics/project-metric.entity';
import { Project } from './projects/project.entity';
import { RuleVersions } from './upgrades/rule-versions.entity';

const PROJECT_NAME = 'project_name varchar(255) not null references projects on update cascade on delete cascade';

const createTables = migration(
  '0001-projects',
  `create table projects (
     name varchar(255) primary key,
     description text not null,
     created_at timestamptz(3) not null,
     updated_at timestamptz(3) not null
   );
   create table project_metric_settings (
     ${PROJECT_NAME},
     plugin_name varchar(255),
     plugin_option jsonb not null,
     enable boolean not null,
     primary key (project_name, plugin_name)
   );
   create table project_mapping (
     ${PROJECT_NAME},
     "table" varchar(255),
     row_id varchar(255),
     filter jsonb,
     primary key (project_name, "table", row_id)
   );
   create index on project_mapping (row_id);
   create table blueprints (
     id serial primary key,
     ${PROJECT_NAME} unique,
     revision integer not null,
     cron_config text not null,
     is_manual boolean not null,
     enable boolean not null,
     skip_on_fail boolean not null,
     time_after timestamptz(3),
     connections jsonb not null,
     next_run_at timestamptz(3)
   );
   create index on blueprints (next_run_at);
   create table outbox (
     id uuid primary key,
     event jsonb not null,
     correlation_id text not null,
     created_at timestamptz not null,
     published_to text
   );`,
);

const createViews = viewsMigration(
  '0002-views',
  `create view reports.projects as
     select name::text as project, id as project_id, description
     from projects join blueprints on project_name = name;
   create view reports.project_scopes as
     select project_name::text as project, "table"::text as scope_table, row_id::text as scope_id, filter
     from project_mapping;`,
);

const createRuleVersionTable = migration(
  '0003-rule-versions',
  `create table rule_versions (
     blueprint_id integer primary key references blueprints on delete cascade,
     applied jsonb not null default '{}',
     run jsonb,
     runs integer not null default 0,
     setbacks integer not null default 0,
     check_at timestamptz not null default now()
   );`,
);

const addDataRevision = migration(
  '0004-data-revision',
  'alter table blueprints add data_revision integer not null default 0, add data_changed_at timestamptz(3)',
);

export const projectSchema: Schema = {
  name: 'project',
  entities: [Project, ProjectMetric, MappedScope, Blueprint, RuleVersions, OutboxEntry],
  migrations: [createTables, createViews, createRuleVersionTable, addDataRevision, outboxMigration],
};
