import { migration } from '@leadline/database';

export const createTables = migration(
  '0001-results',
  `create table projects (
     id integer primary key,
     name text not null,
     revision integer not null,
     is_enabled boolean not null,
     computed_at timestamptz not null,
     evidence jsonb not null,
     basis jsonb
   );
   create table deployments (
     project_id integer,
     id text collate "C",
     key text not null,
     name text not null,
     environment text,
     finished_at timestamptz not null,
     url text,
     baseline boolean not null,
     failed boolean not null,
     recovery_seconds bigint,
     untimed boolean not null,
     rework boolean not null,
     causes jsonb not null,
     changes integer not null,
     hotfix boolean not null,
     shipment_digest text not null,
     digest text not null,
     primary key (project_id, id)
   );
   create index on deployments (project_id, finished_at);
   create table changes (
     project_id integer,
     id text collate "C",
     key text not null,
     kind text not null,
     title text not null,
     url text,
     author text,
     repository text not null,
     started_at timestamptz not null,
     lead_time_seconds bigint not null,
     coding_seconds bigint,
     waiting_for_review_seconds bigint,
     review_seconds bigint,
     waiting_for_deployment_seconds bigint,
     deployment_id text collate "C" not null,
     deployed_at timestamptz not null,
     primary key (project_id, id)
   );
   create index on changes (project_id, deployed_at);
   create table months (
     project_id integer,
     starts_at timestamptz,
     ends_at timestamptz not null,
     deployments text,
     changes text,
     primary key (project_id, starts_at)
   );
   -- Not compressed, which would take longer to undo than it saves.
   alter table months alter deployments set storage external, alter changes set storage external;
   create table incidents (
     project_id integer,
     id text collate "C",
     key text not null,
     title text not null,
     url text,
     created_at timestamptz not null,
     resolved_at timestamptz,
     untimed boolean not null,
     deployment_id text collate "C",
     primary key (project_id, id)
   );`,
);

// The defaults serve until the projects have been calculated again. The first release linked by SHA alone.
export const addLinks = migration(
  '0003-links-and-unshipped-changes',
  `alter table deployments
     add linked_by jsonb not null default '["sha"]',
     add unresolved jsonb not null default '[]',
     add possible_failures jsonb not null default '[]';
   alter table changes add linked_by text not null default 'sha';
   alter table incidents add unknown_cause text;
   create table repositories (
     project_id integer,
     id text collate "C",
     name text not null,
     deployed_up_to timestamptz,
     primary key (project_id, id)
   );
   create table unshipped (
     project_id integer,
     id text collate "C",
     sha text collate "C" not null,
     repo_id text collate "C" not null,
     merged_at timestamptz not null,
     primary key (project_id, id)
   );
   create index on unshipped (project_id, merged_at);`,
);

export const addTombstones = migration(
  '0005-deleted-projects',
  'create table deleted_projects (id integer primary key);',
);

// The groups stay empty until the projects have been calculated again, which the new rules' version brings about.
export const addGroupsAndWaiting = migration(
  '0007-groups-and-waiting-changes',
  `alter table deployments add environments text[] not null default '{}', add repositories text[] not null default '{}';
   alter table changes add environments text[] not null default '{}', add excluded boolean not null default false;
   alter table incidents add dismissed boolean not null default false;
   alter table months add deployment_hashes text, add deployment_groups jsonb, add change_hashes text, add change_groups jsonb,
     alter deployment_hashes set storage external, alter deployment_groups set storage external,
     alter change_hashes set storage external, alter change_groups set storage external;
   create table waiting (
     project_id integer,
     id text collate "C",
     key text not null,
     kind text not null,
     state text not null,
     title text not null,
     url text,
     author text,
     repository text not null,
     started_at timestamptz not null,
     merged_at timestamptz,
     sha text collate "C",
     excluded boolean not null,
     primary key (project_id, id)
   );`,
);
