set search_path = "project";
create schema if not exists "project";
set search_path = "project";
create table "project"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "runner";
create schema if not exists "runner";
set search_path = "runner";
create table "runner"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "project";
create table projects (
     name varchar(255) primary key,
     description text not null,
     created_at timestamptz(3) not null,
     updated_at timestamptz(3) not null
   );
   create table project_metric_settings (
     project_name varchar(255) not null references projects on update cascade on delete cascade,
     plugin_name varchar(255),
     plugin_option jsonb not null,
     enable boolean not null,
     primary key (project_name, plugin_name)
   );
   create table project_mapping (
     project_name varchar(255) not null references projects on update cascade on delete cascade,
     "table" varchar(255),
     row_id varchar(255),
     filter jsonb,
     primary key (project_name, "table", row_id)
   );
   create index on project_mapping (row_id);
   create table blueprints (
     id serial primary key,
     project_name varchar(255) not null references projects on update cascade on delete cascade unique,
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
   );
set search_path = "runner";
create table projects (id integer primary key, name text, revision integer not null);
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
   create index on tasks (lease_until) where lease_until is not null;
set search_path = "project";
select pg_advisory_xact_lock(hashtextextended('migration:reports', 0));
     create schema if not exists reports;
     create view reports.projects as
     select name::text as project, id as project_id, description
     from projects join blueprints on project_name = name;
   create view reports.project_scopes as
     select project_name::text as project, "table"::text as scope_table, row_id::text as scope_id, filter
     from project_mapping;
set search_path = "gitlab";
create schema if not exists "gitlab";
set search_path = "jenkins";
create schema if not exists "jenkins";
set search_path = "github";
create schema if not exists "github";
set search_path = "gitextractor";
create schema if not exists "gitextractor";
set search_path = "gitlab";
create table "gitlab"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "jenkins";
create table "jenkins"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "github";
create table "github"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "gitextractor";
create table "gitextractor"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "dora";
create schema if not exists "dora";
set search_path = "webhook";
create schema if not exists "webhook";
set search_path = "jira";
create schema if not exists "jira";
set search_path = "lake";
create schema if not exists "lake";
set search_path = "webhook";
create table "webhook"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "dora";
create table "dora"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "jira";
create table "jira"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "lake";
create table "lake"."migrations" ("id" serial primary key, "name" varchar(255), "executed_at" timestamptz default CURRENT_TIMESTAMP);
set search_path = "gitlab";
create table connections (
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
   );
set search_path = "gitextractor";
create table connections (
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
   );
set search_path = "jira";
create table connections (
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
   );
set search_path = "webhook";
create table connections (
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
   create index on records (connection_id, version) where pending;
set search_path = "dora";
create table projects (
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
   );
set search_path = "jenkins";
create table connections (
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
   );
set search_path = "github";
create table connections (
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
   );
set search_path = "lake";
create table repos (id text primary key, name text not null, url text);
   create table boards (id text primary key, name text not null, url text);
   create table cicd_scopes (id text primary key, name text not null, url text);
set search_path = "gitlab";
create table collections (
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
   );
set search_path = "github";
create table collections (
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
   );
set search_path = "lake";
create table commits (
     sha text collate "C" primary key,
     message text not null,
     author_name text not null,
     author_email text not null,
     authored_date timestamptz not null,
     committed_date timestamptz not null,
     reverted_shas text[] not null,
     picked_shas text[] not null,
     paths text[] not null
   );
   create index on commits (sha) where reverted_shas <> '{}' or picked_shas <> '{}';
   create table commit_parents (
     commit_sha text collate "C",
     parent_commit_sha text collate "C",
     primary key (commit_sha, parent_commit_sha)
   );
   create table repo_commits (repo_id text, commit_sha text collate "C", primary key (repo_id, commit_sha));
   create table refs (
     id text primary key,
     repo_id text not null,
     name text not null,
     ref_type text not null,
     commit_sha text collate "C" not null,
     created_date timestamptz
   );
   create index on refs (repo_id);
set search_path = "dora";
select pg_advisory_xact_lock(hashtextextended('migration:reports', 0));
     create schema if not exists reports;
     create view reports.deployments as
     select project.name as project, deployment.id as deployment_id, key, deployment.name, environment, finished_at, url,
       baseline, changes, failed, recovery_seconds, untimed, rework
     from deployments deployment join projects project on project.id = project_id and project.is_enabled;
   create view reports.changes as
     select project.name as project, change.id as change_id, key, kind, title, url, author, repository, started_at,
       deployment_id, deployed_at, lead_time_seconds,
       coding_seconds, waiting_for_review_seconds, review_seconds, waiting_for_deployment_seconds
     from changes change join projects project on project.id = project_id and project.is_enabled;
   create view reports.incidents as
     select project.name as project, incident.id as incident_id, key, title, url, created_at, resolved_at,
       untimed, deployment_id
     from incidents incident join projects project on project.id = project_id and project.is_enabled;
   create view reports.failure_causes as
     select project.name as project, deployment.id as deployment_id, finished_at as deployed_at,
       cause.signal, cause.key, cause.title, cause.url, cause."clearedAt" as cleared_at
     from deployments deployment join projects project on project.id = project_id and project.is_enabled,
       jsonb_to_recordset(causes) as cause (signal text, key text, title text, url text, "clearedAt" timestamptz);
set search_path = "jira";
create table collections (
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
   );
set search_path = "jenkins";
create table collections (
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
   );
set search_path = "lake";
create table pull_requests (
     id text primary key,
     base_repo_id text not null,
     pull_request_key text not null,
     title text not null,
     url text,
     status text not null,
     author_name text,
     author_is_bot boolean not null,
     labels text[] not null,
     head_ref text,
     base_ref text,
     head_commit_sha text collate "C",
     merge_commit_sha text collate "C",
     squash_commit_sha text collate "C",
     reverted_key text,
     created_date timestamptz not null,
     merged_date timestamptz,
     closed_date timestamptz
   );
   create index on pull_requests (base_repo_id);
   create index on pull_requests ((coalesce(merge_commit_sha, squash_commit_sha, head_commit_sha)));
   create index on pull_requests (base_repo_id) where reverted_key is not null;
   create table pull_request_commits (
     pull_request_id text references pull_requests on delete cascade,
     commit_sha text collate "C",
     commit_authored_date timestamptz,
     primary key (pull_request_id, commit_sha)
   );
   create index on pull_request_commits (commit_sha);
   create table pull_request_comments (
     id text primary key,
     pull_request_id text not null references pull_requests on delete cascade,
     type text not null,
     author_name text,
     author_is_bot boolean not null,
     created_date timestamptz not null
   );
   create index on pull_request_comments (pull_request_id);
set search_path = "lake";
create table issues (
     id text primary key,
     issue_key text not null,
     title text not null,
     url text,
     type text,
     original_type text,
     status text not null,
     original_status text not null,
     resolution text,
     severity text,
     components text[] not null,
     created_date timestamptz not null,
     updated_date timestamptz,
     resolution_date timestamptz
   );
   create table board_issues (
     board_id text,
     issue_id text references issues on delete cascade,
     primary key (board_id, issue_id)
   );
   create index on board_issues (issue_id);
   create table issue_labels (
     issue_id text references issues on delete cascade,
     label_name text,
     primary key (issue_id, label_name)
   );
   create table incidents (
     scope_id text,
     id text,
     incident_key text not null,
     title text not null,
     url text,
     status text not null,
     severity text,
     components text[] not null,
     labels text[] not null,
     deployment_key text,
     created_date timestamptz not null,
     resolution_date timestamptz,
     primary key (scope_id, id),
     foreign key (scope_id, id) references board_issues on delete cascade
   );
set search_path = "lake";
create table cicd_pipelines (
  id text primary key, cicd_scope_id text not null, name text not null, url text, result text,
  started_date timestamptz, finished_date timestamptz, status text not null, original_status text not null, created_date timestamptz);
   create index on cicd_pipelines (cicd_scope_id);
   create table cicd_tasks (
     
  id text primary key, cicd_scope_id text not null, name text not null, url text, result text,
  started_date timestamptz, finished_date timestamptz, status text not null, original_status text not null, created_date timestamptz,
     pipeline_id text not null references cicd_pipelines on delete cascade
   );
   create index on cicd_tasks (pipeline_id);
   create index on cicd_tasks (cicd_scope_id);
   create table cicd_pipeline_commits (
     pipeline_id text references cicd_pipelines on delete cascade, commit_sha text collate "C", repo_url text, ref_name text,
     primary key (pipeline_id, commit_sha)
   );
   create table cicd_deployments (
     
  id text primary key, cicd_scope_id text not null, name text not null, url text, result text,
  started_date timestamptz, finished_date timestamptz,
     deployment_key text not null,
     origin text not null,
     cicd_task_id text,
     environment text not null,
     original_environment text,
     display_title text
   );
   create index on cicd_deployments (cicd_scope_id, finished_date);
   create index on cicd_deployments (cicd_task_id);
   create table cicd_deployment_commits (
     cicd_deployment_id text references cicd_deployments on delete cascade, commit_sha text collate "C", repo_url text, ref_name text,
     primary key (cicd_deployment_id, commit_sha)
   );
   create view production_deployments as
     with succeeded as not materialized (
       select * from cicd_deployments
       where result = 'SUCCESS' and environment = 'PRODUCTION' and finished_date is not null
     )
     select * from succeeded deployment
     -- Lookups job by job: as joins, on tables without statistics, they would compare every pair of deployments.
     where origin <> 'JOB' or not (
         exists (select from succeeded record where origin = 'RECORD' and cicd_task_id = deployment.cicd_task_id)
         -- A record that a job's script made through the API names no job, but ends while that job runs.
         or exists (
           select from succeeded record
           where origin = 'RECORD' and cicd_task_id is null and cicd_scope_id = deployment.cicd_scope_id
             and finished_date between deployment.started_date and deployment.finished_date + interval '1 minute'
             and array(select commit_sha from cicd_deployment_commits where cicd_deployment_id = record.id)
               && array(select commit_sha from cicd_deployment_commits where cicd_deployment_id = deployment.id)
         )
       );
set search_path = "lake";
create table commits_diffs (
     new_ref_id text,
     old_ref_id text,
     commit_sha text collate "C",
     repo_id text not null,
     new_commit_sha text collate "C" not null,
     old_commit_sha text collate "C" not null,
     primary key (new_ref_id, old_ref_id, commit_sha)
   );
   create index on commits_diffs (repo_id);
   create table shipped_commits (
     project_id integer,
     commit_sha text collate "C",
     deployment_id text not null,
     in_baseline boolean not null,
     primary key (project_id, commit_sha)
   );
   create index on shipped_commits (project_id, deployment_id);
   create table deployment_rollbacks (
     project_id integer,
     deployment_id text,
     rolled_back_id text,
     primary key (project_id, deployment_id, rolled_back_id)
   );
   create table shipping_traces (
     project_id integer primary key,
     pass text not null,
     revision jsonb not null,
     deployments integer not null,
     digest text not null,
     deployed_repo_ids text[] not null
   );
set search_path = "lake";
create table repo_revisions (
     repo_id text,
     revision bigserial,
     added_shas text[] not null,
     request_shas text[] not null,
     primary key (repo_id, revision)
   );
set search_path = "lake";
create temporary table staged (commit_sha text collate "C", deployment_id text, in_baseline boolean) on commit drop;
set session_replication_role = replica;
insert into dora.changes overriding system value select * from json_populate_recordset(null::dora.changes,
'[{"project_id":1,"id":"github:GithubPullRequest:1:100003","key":"#3","kind":"pullRequest","title":"Change 3","url":"http://127.0.0.1:38097/shop/service-2/pull/3","author":"dev-1","repository":"shop/service-2","started_at":"2025-01-01T03:00:00+00:00","lead_time_seconds":2400,"coding_seconds":600,"waiting_for_review_seconds":600,"review_seconds":600,"waiting_for_deployment_seconds":600,"deployment_id":"github:GithubJob:1:1003001","deployed_at":"2025-01-01T03:40:00+00:00"},
 {"project_id":1,"id":"gitlab:GitlabMergeRequest:1:100001","key":"#1","kind":"pullRequest","title":"Change 1","url":"http://127.0.0.1:33253/shop/service-1/-/merge_requests/1","author":"dev-1","repository":"shop/service-1","started_at":"2025-01-01T01:00:00+00:00","lead_time_seconds":2400,"coding_seconds":600,"waiting_for_review_seconds":600,"review_seconds":600,"waiting_for_deployment_seconds":600,"deployment_id":"gitlab:GitlabJob:1:1001001","deployed_at":"2025-01-01T01:40:00+00:00"}]');
insert into dora.deployments overriding system value select * from json_populate_recordset(null::dora.deployments,
'[{"project_id":1,"id":"webhook:1:last","key":"last","name":"Deployment last","environment":"PRODUCTION","finished_at":"2025-01-01T09:00:00+00:00","url":null,"baseline":false,"failed":true,"recovery_seconds":null,"untimed":false,"rework":false,"causes":[{"key": "PAGE-1", "url": null, "title": "支付", "signal": "incidents", "clearedAt": null}],"changes":0,"hotfix":false,"shipment_digest":"fu9mmcDCC21/VuZqToxP/Yf0eat9kYPGd5hmO5Mvoao=","digest":"xKH+777CUGUwjhaxdTdvB2GXIVsG+YJbybVYsTqxayM="},
 {"project_id":1,"id":"gitextractor:GitRepo:1:app:v1.0.0","key":"v1.0.0","name":"v1.0.0","environment":null,"finished_at":"2025-01-01T00:00:00+00:00","url":null,"baseline":true,"failed":false,"recovery_seconds":null,"untimed":false,"rework":false,"causes":[],"changes":0,"hotfix":false,"shipment_digest":"JYOBLMWhypLjl/3E2hHlHTF2zvOlIY92Bbuy8V+rnSo=","digest":"+oQHe/rd9ZMgzmLaZxv+1zsBBdZqmUQtJInDVxiybDo="},
 {"project_id":1,"id":"github:GithubDeployment:1:500004","key":"500004","name":"production 4743d2a","environment":"production","finished_at":"2025-01-01T04:40:00+00:00","url":"http://127.0.0.1:38097/shop/service-2/deployments/production","baseline":false,"failed":false,"recovery_seconds":null,"untimed":false,"rework":false,"causes":[],"changes":0,"hotfix":false,"shipment_digest":"0Aealut9ybkUHAZZQugNnbEnc6wwqHBGSlQDreEfrkw=","digest":"VQyf0y2ZdfcDF7V/jgxrvbDTny4S+i7TYVonfGvmEZM="},
 {"project_id":1,"id":"github:GithubJob:1:1003001","key":"1003001","name":"CI #3","environment":"deploy-prod","finished_at":"2025-01-01T03:40:00+00:00","url":"http://127.0.0.1:38097/shop/service-2/actions/runs/400003/job/1003001","baseline":false,"failed":true,"recovery_seconds":4200,"untimed":false,"rework":false,"causes":[{"key": "4", "url": "http://127.0.0.1:38097/shop/service-2/issues/4", "title": "Issue 4", "signal": "incidents", "clearedAt": "2025-01-01T04:50:00.000Z"}],"changes":1,"hotfix":false,"shipment_digest":"OtYr3GcqVG8JEP106RKRXUh4lYADQ3j1jIA/jv7DfPY=","digest":"XjZAyA/+4Y3rTRJQqZFNfSzinuE7QFGy5FP19XKgy5E="},
 {"project_id":1,"id":"gitlab:GitlabDeployment:1:1:500002","key":"500002","name":"production #2","environment":"production","finished_at":"2025-01-01T02:40:00+00:00","url":"http://127.0.0.1:33253/shop/service-1/-/environments/1","baseline":false,"failed":false,"recovery_seconds":null,"untimed":false,"rework":false,"causes":[],"changes":0,"hotfix":false,"shipment_digest":"/m7Nr8eXlTi+NNJCctPchwyloslHlbrn0zjcfcD7uSw=","digest":"yKk5Kic2w6GS+8azIGuzpbefCJYPy5fJB+Dqm6npKas="},
 {"project_id":1,"id":"gitlab:GitlabJob:1:1001001","key":"1001001","name":"Pipeline #400001","environment":"deploy-prod","finished_at":"2025-01-01T01:40:00+00:00","url":"http://127.0.0.1:33253/shop/service-1/-/jobs/1001001","baseline":false,"failed":true,"recovery_seconds":4200,"untimed":false,"rework":false,"causes":[{"key": "2", "url": "http://127.0.0.1:33253/shop/service-1/-/issues/2", "title": "Issue 2", "signal": "incidents", "clearedAt": "2025-01-01T02:50:00.000Z"}],"changes":1,"hotfix":false,"shipment_digest":"+WN/kPN4Gt5yYQwth98ut0GpQ5PZJcvqsIIqzh1hq+o=","digest":"re5+aLOtWJmKeBL1fFSqNXfX4RXbHTDauAgZv/ftPLs="},
 {"project_id":1,"id":"jenkins:JenkinsBuild:1:deploy#5","key":"deploy#5","name":"deploy #5","environment":"deploy","finished_at":"2025-01-01T05:40:00+00:00","url":"http://127.0.0.1:38321/job/deploy/5/","baseline":false,"failed":true,"recovery_seconds":4200,"untimed":false,"rework":false,"causes":[{"key": "SUP-6", "url": "http://127.0.0.1:38811/browse/SUP-6", "title": "Issue 6", "signal": "incidents", "clearedAt": "2025-01-01T06:50:00.000Z"}],"changes":0,"hotfix":false,"shipment_digest":"oHozkMHPkdaiAC124XCC3DaqRiuMKafB3pStUPsv9kM=","digest":"xcDbLcHrdix6I0HO2S2sZlF9hA/FTJs/pRBodI+Di2Y="}]');
insert into dora.incidents overriding system value select * from json_populate_recordset(null::dora.incidents,
'[{"project_id":1,"id":"webhook:1:PAGE-1","key":"PAGE-1","title":"支付","url":null,"created_at":"2025-01-01T10:00:00+00:00","resolved_at":null,"untimed":false,"deployment_id":"webhook:1:last"},
 {"project_id":1,"id":"github:GithubIssue:1:300004","key":"4","title":"Issue 4","url":"http://127.0.0.1:38097/shop/service-2/issues/4","created_at":"2025-01-01T04:00:00+00:00","resolved_at":"2025-01-01T04:50:00+00:00","untimed":false,"deployment_id":"github:GithubJob:1:1003001"},
 {"project_id":1,"id":"gitlab:GitlabIssue:1:300002","key":"2","title":"Issue 2","url":"http://127.0.0.1:33253/shop/service-1/-/issues/2","created_at":"2025-01-01T02:00:00+00:00","resolved_at":"2025-01-01T02:50:00+00:00","untimed":false,"deployment_id":"gitlab:GitlabJob:1:1001001"},
 {"project_id":1,"id":"jira:JiraIssue:1:300006","key":"SUP-6","title":"Issue 6","url":"http://127.0.0.1:38811/browse/SUP-6","created_at":"2025-01-01T06:00:00+00:00","resolved_at":"2025-01-01T06:50:00+00:00","untimed":false,"deployment_id":"jenkins:JenkinsBuild:1:deploy#5"}]');
insert into dora.migrations overriding system value select * from json_populate_recordset(null::dora.migrations,
'[{"id":1,"name":"0001-results","executed_at":"2026-12-21T21:10:22.452227+00:00"},
 {"id":2,"name":"0002-views","executed_at":"2026-12-21T21:10:22.452227+00:00"}]');
insert into dora.months overriding system value select * from json_populate_recordset(null::dora.months,
'[{"project_id":1,"starts_at":"2025-01-01T00:00:00+00:00","ends_at":"2025-02-01T00:00:00+00:00","deployments":"AAAAAABbjYAAknwAAMlqgAEAWQABN0eAAe5igAAAAAEAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAQAAAAAAAAABAAAAAAAAAAEAAAABAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAD/////AAAQaP////8AABBo/////wAAEGj/////","changes":"AFuNgADJaoAAAAlgAAAJYAAAAlgAAAJYAAACWAAAAlgAAAJYAAACWAAAAlgAAAJY"}]');
insert into dora.projects overriding system value select * from json_populate_recordset(null::dora.projects,
'[{"id":1,"name":"shop","revision":1,"is_enabled":true,"computed_at":"2026-12-21T21:10:25.701+00:00","evidence":{"hasBoards": true, "hasCicdScopes": true, "failureSignals": ["incidents", "rollbacks", "reverts"], "hasRepositories": true},"basis":{"digest": "/uNEiCBoimSt0D3DZscRJl3mIwgzGrmRqK65AhIa2Ws=", "reverts": [], "revision": [["gitextractor:GitRepo:1:app", "1"], ["github:GithubRepo:1:2", "2"], ["gitlab:GitlabProject:1:1", "3"], ["webhook:1", null]], "deployments": 7, "reviewedRepoIds": ["gitextractor:GitRepo:1:app"]}}]');
insert into gitextractor.connections overriding system value select * from json_populate_recordset(null::gitextractor.connections,
'[{"id":1,"name":"3b991659-8071-4b51-b97a-d3b8d9777066","settings":{},"secrets":null,"created_at":"2026-12-21T21:10:23.792+00:00","updated_at":"2026-12-21T21:10:23.792+00:00"}]');
insert into gitextractor.migrations overriding system value select * from json_populate_recordset(null::gitextractor.migrations,
'[{"id":1,"name":"0001-connections","executed_at":"2026-12-21T21:10:22.440786+00:00"}]');
insert into gitextractor.scope_configs overriding system value select * from json_populate_recordset(null::gitextractor.scope_configs,
E'[{"id":1,"connection_id":1,"name":"rules","entities":[],"rules":{"releasePattern": "^[vV]?\\\\d+(\\\\.\\\\d+)+(\\\\+[\\\\w.-]+)?$"}}]');
insert into gitextractor.scopes overriding system value select * from json_populate_recordset(null::gitextractor.scopes,
'[{"connection_id":1,"scope_id":"app","scope_config_id":1,"fields":{"url": "/srv/git/app", "name": "app"}}]');
insert into github.collections overriding system value select * from json_populate_recordset(null::github.collections,
'[{"id":1,"connection_id":1,"scope_id":"2","name":"Repository","cursor":null,"horizon":null,"census":0,"converted_under":"fc7585ffd43aaccd2a193af5f8d7bfa9b8121fbe6a2ea67c9c6e4251bee4cc95"},
 {"id":2,"connection_id":1,"scope_id":"2","name":"Issues","cursor":{"basis": "http://127.0.0.1:38097/shop/service-2", "since": "2026-12-21T21:05:24.115Z"},"horizon":null,"census":1,"converted_under":"fc7585ffd43aaccd2a193af5f8d7bfa9b8121fbe6a2ea67c9c6e4251bee4cc95"},
 {"id":3,"connection_id":1,"scope_id":"2","name":"PullRequests","cursor":{"basis": "http://127.0.0.1:38097/shop/service-2", "since": "2026-12-21T21:05:24.297Z"},"horizon":null,"census":1,"converted_under":"fc7585ffd43aaccd2a193af5f8d7bfa9b8121fbe6a2ea67c9c6e4251bee4cc95"},
 {"id":4,"connection_id":1,"scope_id":"2","name":"Runs","cursor":{"basis": "http://127.0.0.1:38097/shop/service-2", "since": "2026-12-21T21:05:25.101Z"},"horizon":null,"census":0,"converted_under":"fc7585ffd43aaccd2a193af5f8d7bfa9b8121fbe6a2ea67c9c6e4251bee4cc95"},
 {"id":5,"connection_id":1,"scope_id":"2","name":"Deployments","cursor":{"basis": "http://127.0.0.1:38097/shop/service-2", "since": "2026-12-21T21:05:25.102Z"},"horizon":null,"census":0,"converted_under":"fc7585ffd43aaccd2a193af5f8d7bfa9b8121fbe6a2ea67c9c6e4251bee4cc95"}]');
insert into github.connections overriding system value select * from json_populate_recordset(null::github.connections,
'[{"id":1,"name":"8f076afb-794a-4956-8e69-7e3eef53d3b6","settings":{"endpoint": "http://127.0.0.1:38097/api/v3"},"secrets":"v1.Qf5i0tnh9NeHd2agjorNPKY7kXwr2i5W9BmL0zbBiYfQpLiZLHYefuT1Fs6fiiby2BEenchMxaIT0fR1dVA=","created_at":"2026-12-21T21:10:23.599+00:00","updated_at":"2026-12-21T21:10:23.599+00:00"}]');
insert into github.migrations overriding system value select * from json_populate_recordset(null::github.migrations,
'[{"id":1,"name":"0001-connections","executed_at":"2026-12-21T21:10:22.448839+00:00"},
 {"id":2,"name":"0002-collections","executed_at":"2026-12-21T21:10:22.448839+00:00"}]');
insert into github.records overriding system value select * from json_populate_recordset(null::github.records,
'[{"collection_id":1,"key":"2","item":{"url": "http://127.0.0.1:38097/shop/service-2", "name": "service-2", "cloneUrl": "http://127.0.0.1:38097/shop/service-2.git", "fullName": "shop/service-2", "githubId": 2, "hasIssues": true},"pending":false,"census":0},
 {"collection_id":2,"key":"300004","item":{"id": "300004", "url": "http://127.0.0.1:38097/shop/service-2/issues/4", "type": "Story", "state": "closed", "title": "Issue 4", "labels": ["outage"], "number": "4", "closedAt": "2025-01-01T04:50:00.000Z", "createdAt": "2025-01-01T04:00:00.000Z", "updatedAt": "2025-01-01T04:50:00.000Z", "stateReason": "completed"},"pending":false,"census":1},
 {"collection_id":3,"key":"100003","item":{"id": "100003", "url": "http://127.0.0.1:38097/shop/service-2/pull/3", "base": {"ref": "main", "sha": "bbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbbb"}, "head": {"ref": "feature/3", "sha": "c615f89cc21ee5dff7816fcb11fc0b09a928852e"}, "state": "closed", "title": "Change 3", "author": {"isBot": false, "login": "dev-1"}, "labels": [], "nodeId": "PR_MjoxMDAwMDM", "number": "3", "commits": [{"sha": "78e2fb037d202d0fbd4df46b34f04089d305a004", "authoredAt": "2025-01-01T03:00:00.000Z"}, {"sha": "c615f89cc21ee5dff7816fcb11fc0b09a928852e", "authoredAt": "2025-01-01T03:05:00.000Z"}], "reviews": [{"at": "2025-01-01T03:20:00.000Z", "id": "200003", "author": {"isBot": false, "login": "dev-2"}}], "closedAt": "2025-01-01T03:30:00.000Z", "comments": [], "mergeSha": "64022be28105c369fac707e8a38951a46051fb6c", "mergedAt": "2025-01-01T03:30:00.000Z", "createdAt": "2025-01-01T03:10:00.000Z", "updatedAt": "2025-01-01T03:30:00.000Z", "revertedNumber": null},"pending":false,"census":1},
 {"collection_id":4,"key":"400003","item":{"id": "400003", "sha": "64022be28105c369fac707e8a38951a46051fb6c", "url": "http://127.0.0.1:38097/shop/service-2/actions/runs/400003", "jobs": [{"id": "1003000", "name": "test", "status": "completed", "startedAt": "2025-01-01T03:32:00.000Z", "conclusion": "success", "finishedAt": "2025-01-01T03:40:00.000Z"}, {"id": "1003001", "name": "deploy-prod", "status": "completed", "startedAt": "2025-01-01T03:32:00.000Z", "conclusion": "success", "finishedAt": "2025-01-01T03:40:00.000Z"}], "name": "CI #3", "branch": "main", "nodeId": "CS_Mjo0MDAwMDM", "status": "completed", "attempt": 1, "createdAt": "2025-01-01T03:31:00.000Z", "startedAt": "2025-01-01T03:32:00.000Z", "updatedAt": "2025-01-01T03:40:00.000Z", "conclusion": "success", "watchedUntil": "2025-02-01T03:31:00.000Z"},"pending":false,"census":0},
 {"collection_id":5,"key":"500004","item":{"id": "500004", "ref": "main", "sha": "4743d2a6848d0dab42f7aa7d8c30e06004f92c1c", "nodeId": "DE_Mjo1MDAwMDQ", "statuses": [{"state": "in_progress", "logUrl": null, "createdAt": "2025-01-01T04:32:00.000Z"}, {"state": "success", "logUrl": null, "createdAt": "2025-01-01T04:40:00.000Z"}], "createdAt": "2025-01-01T04:32:00.000Z", "updatedAt": "2025-01-01T04:40:00.000Z", "environment": "production", "isTransient": false, "isProduction": true, "watchedUntil": null, "repositoryUrl": "http://127.0.0.1:38097/shop/service-2"},"pending":false,"census":0}]');
insert into github.scope_configs overriding system value select * from json_populate_recordset(null::github.scope_configs,
'[{"id":1,"connection_id":1,"name":"rules","entities":["CODEREVIEW", "TICKET", "CICD"],"rules":{"deploymentPattern": "deploy", "issueTypeIncident": "outage"}}]');
insert into github.scopes overriding system value select * from json_populate_recordset(null::github.scopes,
'[{"connection_id":1,"scope_id":"2","scope_config_id":1,"fields":{"fullName": "shop/service-2", "githubId": 2}}]');
insert into gitlab.collections overriding system value select * from json_populate_recordset(null::gitlab.collections,
'[{"id":1,"connection_id":1,"scope_id":"1","name":"Project","cursor":null,"horizon":null,"census":0,"converted_under":"7d4ebedfb9139600e7e0a79d7a33a01bb845fd216de90c6f4c25d944319eb01b"},
 {"id":2,"connection_id":1,"scope_id":"1","name":"Issues","cursor":{"basis": "http://127.0.0.1:33253/shop/service-1", "since": "2026-12-21T21:05:24.121Z"},"horizon":null,"census":1,"converted_under":"7d4ebedfb9139600e7e0a79d7a33a01bb845fd216de90c6f4c25d944319eb01b"},
 {"id":3,"connection_id":1,"scope_id":"1","name":"MergeRequests","cursor":{"basis": "http://127.0.0.1:33253/shop/service-1", "since": "2026-12-21T21:05:24.300Z"},"horizon":null,"census":1,"converted_under":"7d4ebedfb9139600e7e0a79d7a33a01bb845fd216de90c6f4c25d944319eb01b"},
 {"id":4,"connection_id":1,"scope_id":"1","name":"Pipelines","cursor":{"basis": "http://127.0.0.1:33253/shop/service-1", "since": "2026-12-21T21:05:25.077Z"},"horizon":null,"census":0,"converted_under":"7d4ebedfb9139600e7e0a79d7a33a01bb845fd216de90c6f4c25d944319eb01b"},
 {"id":5,"connection_id":1,"scope_id":"1","name":"Deployments","cursor":{"basis": "http://127.0.0.1:33253/shop/service-1 1=production", "since": "2026-12-21T21:05:25.001Z"},"horizon":null,"census":0,"converted_under":"7d4ebedfb9139600e7e0a79d7a33a01bb845fd216de90c6f4c25d944319eb01b"}]');
insert into gitlab.connections overriding system value select * from json_populate_recordset(null::gitlab.connections,
'[{"id":1,"name":"17bf4dae-4a57-4a8b-aee0-20d3cf8b3bff","settings":{"endpoint": "http://127.0.0.1:33253"},"secrets":"v1.Xd2LZIqFLAa0vYLqucs3PW4VvN7xkKKrvtcup2mebGOODiUjX9KUgQ1yyLI5TFSB1dWf1ocwFwWQ2MW1Dsc=","created_at":"2026-12-21T21:10:23.505+00:00","updated_at":"2026-12-21T21:10:23.505+00:00"}]');
insert into gitlab.migrations overriding system value select * from json_populate_recordset(null::gitlab.migrations,
'[{"id":1,"name":"0001-connections","executed_at":"2026-12-21T21:10:22.423283+00:00"},
 {"id":2,"name":"0002-collections","executed_at":"2026-12-21T21:10:22.423283+00:00"}]');
insert into gitlab.records overriding system value select * from json_populate_recordset(null::gitlab.records,
'[{"collection_id":1,"key":"1","item":{"url": "http://127.0.0.1:33253/shop/service-1", "path": "shop/service-1", "features": {"issues": true, "pipelines": true, "deployments": true, "merge requests": true}},"pending":false,"census":0},
 {"collection_id":2,"key":"300002","item":{"id": "300002", "iid": "2", "url": "http://127.0.0.1:33253/shop/service-1/-/issues/2", "type": "issue", "state": "closed", "title": "Issue 2", "labels": ["outage"], "closedAt": "2025-01-01T02:50:00.000Z", "severity": "UNKNOWN", "createdAt": "2025-01-01T02:00:00.000Z", "updatedAt": "2025-01-01T02:50:00.000Z"},"pending":false,"census":1},
 {"collection_id":3,"key":"100001","item":{"id": "100001", "iid": "1", "url": "http://127.0.0.1:33253/shop/service-1/-/merge_requests/1", "state": "merged", "title": "Change 1", "author": {"id": "1", "username": "dev-1"}, "labels": [], "commits": [{"sha": "c0aab0c11f992f78a63bdc1caf2da7c6b632a96e", "authoredAt": "2025-01-01T01:05:00.000Z"}, {"sha": "940549e96508c3f0a48a842f119c3fb91b3f2898", "authoredAt": "2025-01-01T01:00:00.000Z"}], "headSha": "c0aab0c11f992f78a63bdc1caf2da7c6b632a96e", "remarks": [{"id": "200001", "createdAt": "2025-01-01T01:20:00.000Z", "isVerdict": true, "authorName": "dev-2", "authorIsBot": false}], "closedAt": null, "mergeSha": "dc5a47a15370d7e5ede39c1dd1675d496b773d88", "mergedAt": "2025-01-01T01:30:00.000Z", "createdAt": "2025-01-01T01:10:00.000Z", "squashSha": null, "updatedAt": "2025-01-01T01:30:00.000Z", "authorIsBot": false, "revertedIid": null, "sourceBranch": "feature/1", "targetBranch": "main"},"pending":false,"census":1},
 {"collection_id":4,"key":"400001","item":{"id": "400001", "ref": "main", "sha": "dc5a47a15370d7e5ede39c1dd1675d496b773d88", "url": "http://127.0.0.1:33253/shop/service-1/-/pipelines/400001", "jobs": [{"id": "1001001", "name": "deploy-prod", "status": "success", "createdAt": "2025-01-01T01:31:00.000Z", "startedAt": "2025-01-01T01:32:00.000Z", "finishedAt": "2025-01-01T01:40:00.000Z"}, {"id": "1001000", "name": "test", "status": "success", "createdAt": "2025-01-01T01:31:00.000Z", "startedAt": "2025-01-01T01:32:00.000Z", "finishedAt": "2025-01-01T01:40:00.000Z"}], "name": null, "status": "success", "isChild": false, "createdAt": "2025-01-01T01:31:00.000Z", "startedAt": "2025-01-01T01:32:00.000Z", "updatedAt": "2025-01-01T01:40:00.000Z", "finishedAt": "2025-01-01T01:40:00.000Z"},"pending":false,"census":0},
 {"collection_id":5,"key":"1:500002","item":{"id": "500002", "iid": "2", "job": null, "ref": "main", "sha": "484c0cdc47ca14dd730681b435f409a01ea22424", "tier": "production", "status": "success", "createdAt": "2025-01-01T02:32:00.000Z", "updatedAt": "2025-01-01T02:40:00.000Z", "projectUrl": "http://127.0.0.1:33253/shop/service-1", "environment": {"id": "1", "name": "production"}},"pending":false,"census":0}]');
insert into gitlab.scope_configs overriding system value select * from json_populate_recordset(null::gitlab.scope_configs,
'[{"id":1,"connection_id":1,"name":"rules","entities":["CODEREVIEW", "TICKET", "CICD"],"rules":{"deploymentPattern": "deploy", "issueTypeIncident": "outage"}}]');
insert into gitlab.scopes overriding system value select * from json_populate_recordset(null::gitlab.scopes,
'[{"connection_id":1,"scope_id":"1","scope_config_id":1,"fields":{"gitlabId": 1, "pathWithNamespace": "shop/service-1"}}]');
insert into jenkins.collections overriding system value select * from json_populate_recordset(null::jenkins.collections,
'[{"id":1,"connection_id":1,"scope_id":"deploy","name":"Job","cursor":null,"horizon":null,"census":0,"converted_under":"59ed15a65a30c0e1ad8789c981c600a3ec184c446a23ded984ca46ec4af30c76"},
 {"id":2,"connection_id":1,"scope_id":"deploy","name":"Builds","cursor":[["deploy", {"settled": "5@2025-01-01T05:31:00.000Z", "withStages": false}]],"horizon":null,"census":0,"converted_under":"59ed15a65a30c0e1ad8789c981c600a3ec184c446a23ded984ca46ec4af30c76"}]');
insert into jenkins.connections overriding system value select * from json_populate_recordset(null::jenkins.connections,
'[{"id":1,"name":"75379b15-8c9a-4bb2-ad91-aa427ba8ee5a","settings":{"endpoint": "http://127.0.0.1:38321", "username": "ci-reader"},"secrets":"v1.PAnVwpaMDHogZM8T5yWgosaWhCXwtB7Hf7pnY4KL0bYRZnvB2/SR9FApX/homAIaAs9laXAOXkRxU5iZslrtYe/4","created_at":"2026-12-21T21:10:23.678+00:00","updated_at":"2026-12-21T21:10:23.678+00:00"}]');
insert into jenkins.migrations overriding system value select * from json_populate_recordset(null::jenkins.migrations,
'[{"id":1,"name":"0001-connections","executed_at":"2026-12-21T21:10:22.447644+00:00"},
 {"id":2,"name":"0002-collections","executed_at":"2026-12-21T21:10:22.447644+00:00"}]');
insert into jenkins.records overriding system value select * from json_populate_recordset(null::jenkins.records,
'[{"collection_id":1,"key":"deploy","item":{"kind": "freestyle", "fullName": "deploy"},"pending":false,"census":0},
 {"collection_id":2,"key":"deploy#5","item":{"job": "deploy", "number": 5, "result": "SUCCESS", "stages": null, "building": false, "checkouts": [{"refName": "main", "repoUrl": "https://git.example.com/app.git", "commitSha": "ceacab80974be010d44506db9ef430361847501a"}], "durationMs": 540000, "scheduledAt": "2025-01-01T05:31:00.000Z"},"pending":false,"census":0}]');
insert into jenkins.scope_configs overriding system value select * from json_populate_recordset(null::jenkins.scope_configs,
'[{"id":1,"connection_id":1,"name":"rules","entities":[],"rules":{"deploymentPattern": "deploy"}}]');
insert into jenkins.scopes overriding system value select * from json_populate_recordset(null::jenkins.scopes,
'[{"connection_id":1,"scope_id":"deploy","scope_config_id":1,"fields":{"fullName": "deploy"}}]');
insert into jira.collections overriding system value select * from json_populate_recordset(null::jira.collections,
'[{"id":1,"connection_id":1,"scope_id":"1","name":"Board","cursor":null,"horizon":null,"census":0,"converted_under":"2217ec2f49450e6fc9a3a29b79a0ea1bad5736d60f0e2371ffd8e7eb5ce0d5d2"},
 {"id":2,"connection_id":1,"scope_id":"1","name":"Issues","cursor":{"basis": "Cloud 10001 project = SUP ORDER BY Rank ASC", "since": "2026-12-21T21:05:24.001Z"},"horizon":null,"census":1,"converted_under":"2217ec2f49450e6fc9a3a29b79a0ea1bad5736d60f0e2371ffd8e7eb5ce0d5d2"}]');
insert into jira.connections overriding system value select * from json_populate_recordset(null::jira.connections,
'[{"id":1,"name":"63861369-84f8-443e-9887-273f629c317d","settings":{"endpoint": "http://127.0.0.1:38811", "username": "reader@example.com"},"secrets":"v1.Su6Sb6nz3wEb25+m2ODLVqCmAnqOiNa0X8c1hJPwTmd/39jybYddV9wKFlQKtyywF4eENqgSfw+e8HY9hSjoRdwe","created_at":"2026-12-21T21:10:23.745+00:00","updated_at":"2026-12-21T21:10:23.745+00:00"}]');
insert into jira.migrations overriding system value select * from json_populate_recordset(null::jira.migrations,
'[{"id":1,"name":"0001-connections","executed_at":"2026-12-21T21:10:22.453105+00:00"},
 {"id":2,"name":"0002-collections","executed_at":"2026-12-21T21:10:22.453105+00:00"}]');
insert into jira.records overriding system value select * from json_populate_recordset(null::jira.records,
'[{"collection_id":1,"key":"1","item":{"name": "Support", "edition": "Cloud", "filterId": "10001", "filterJql": "project = SUP ORDER BY Rank ASC"},"pending":false,"census":0},
 {"collection_id":2,"key":"300006","item":{"id": "300006", "key": "SUP-6", "type": "Incident", "labels": [], "status": "Closed", "created": "2025-01-01T06:00:00.000Z", "summary": "Issue 6", "updated": "2025-01-01T06:50:00.000Z", "category": "done", "priority": null, "resolved": "2025-01-01T06:50:00.000Z", "components": [], "resolution": "Done", "untranslatedType": null, "matchesIncidentJql": false},"pending":false,"census":1}]');
insert into jira.scope_configs overriding system value select * from json_populate_recordset(null::jira.scope_configs,
'[{"id":1,"connection_id":1,"name":"rules","entities":[],"rules":{"typeMappings": {}}}]');
insert into jira.scopes overriding system value select * from json_populate_recordset(null::jira.scopes,
'[{"connection_id":1,"scope_id":"1","scope_config_id":1,"fields":{"boardId": 1}}]');
insert into lake.board_issues overriding system value select * from json_populate_recordset(null::lake.board_issues,
'[{"board_id":"webhook:1","issue_id":"webhook:1:PAGE-1"},
 {"board_id":"gitlab:GitlabProject:1:1","issue_id":"gitlab:GitlabIssue:1:300002"},
 {"board_id":"github:GithubRepo:1:2","issue_id":"github:GithubIssue:1:300004"},
 {"board_id":"jira:JiraBoard:1:1","issue_id":"jira:JiraIssue:1:300006"}]');
insert into lake.boards overriding system value select * from json_populate_recordset(null::lake.boards,
'[{"id":"webhook:1","name":"ci","url":null},
 {"id":"github:GithubRepo:1:2","name":"shop/service-2","url":"http://127.0.0.1:38097/shop/service-2"},
 {"id":"gitlab:GitlabProject:1:1","name":"shop/service-1","url":"http://127.0.0.1:33253/shop/service-1"},
 {"id":"jira:JiraBoard:1:1","name":"Support","url":"http://127.0.0.1:38811/secure/RapidBoard.jspa?rapidView=1"}]');
insert into lake.cicd_deployment_commits overriding system value select * from json_populate_recordset(null::lake.cicd_deployment_commits,
'[{"cicd_deployment_id":"webhook:1:last","commit_sha":"d498a1d44c54e67b0469045ffcad18310d2a1197","repo_url":"https://git.example.com/app.git","ref_name":null},
 {"cicd_deployment_id":"jenkins:JenkinsBuild:1:deploy#5","commit_sha":"ceacab80974be010d44506db9ef430361847501a","repo_url":"https://git.example.com/app.git","ref_name":"main"},
 {"cicd_deployment_id":"gitextractor:GitRepo:1:app:v1.0.0","commit_sha":"aa7253588198e4253d32b8dd9aecdb0cd683a5b4","repo_url":"/srv/git/app","ref_name":"v1.0.0"},
 {"cicd_deployment_id":"github:GithubJob:1:1003001","commit_sha":"64022be28105c369fac707e8a38951a46051fb6c","repo_url":"http://127.0.0.1:38097/shop/service-2","ref_name":"main"},
 {"cicd_deployment_id":"gitlab:GitlabJob:1:1001001","commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88","repo_url":"http://127.0.0.1:33253/shop/service-1","ref_name":"main"},
 {"cicd_deployment_id":"github:GithubDeployment:1:500004","commit_sha":"4743d2a6848d0dab42f7aa7d8c30e06004f92c1c","repo_url":"http://127.0.0.1:38097/shop/service-2","ref_name":"main"},
 {"cicd_deployment_id":"gitlab:GitlabDeployment:1:1:500002","commit_sha":"484c0cdc47ca14dd730681b435f409a01ea22424","repo_url":"http://127.0.0.1:33253/shop/service-1","ref_name":"main"}]');
insert into lake.cicd_deployments overriding system value select * from json_populate_recordset(null::lake.cicd_deployments,
'[{"id":"webhook:1:last","cicd_scope_id":"webhook:1","name":"Deployment last","url":null,"result":"SUCCESS","started_date":"2025-01-01T08:00:00+00:00","finished_date":"2025-01-01T09:00:00+00:00","deployment_key":"last","origin":"RECORD","cicd_task_id":null,"environment":"PRODUCTION","original_environment":"PRODUCTION","display_title":null},
 {"id":"jenkins:JenkinsBuild:1:deploy#5","cicd_scope_id":"jenkins:JenkinsJob:1:deploy","name":"deploy","url":"http://127.0.0.1:38321/job/deploy/5/","result":"SUCCESS","started_date":"2025-01-01T05:31:00+00:00","finished_date":"2025-01-01T05:40:00+00:00","deployment_key":"deploy#5","origin":"JOB","cicd_task_id":"jenkins:JenkinsBuild:1:deploy#5","environment":"PRODUCTION","original_environment":"deploy","display_title":"deploy #5"},
 {"id":"gitextractor:GitRepo:1:app:v1.0.0","cicd_scope_id":"gitextractor:GitRepo:1:app","name":"v1.0.0","url":null,"result":"SUCCESS","started_date":"2025-01-01T00:00:00+00:00","finished_date":"2025-01-01T00:00:00+00:00","deployment_key":"v1.0.0","origin":"TAG","cicd_task_id":null,"environment":"PRODUCTION","original_environment":null,"display_title":"v1.0.0"},
 {"id":"github:GithubJob:1:1003001","cicd_scope_id":"github:GithubRepo:1:2","name":"deploy-prod","url":"http://127.0.0.1:38097/shop/service-2/actions/runs/400003/job/1003001","result":"SUCCESS","started_date":"2025-01-01T03:32:00+00:00","finished_date":"2025-01-01T03:40:00+00:00","deployment_key":"1003001","origin":"JOB","cicd_task_id":"github:GithubJob:1:1003001","environment":"PRODUCTION","original_environment":"deploy-prod","display_title":"CI #3"},
 {"id":"gitlab:GitlabJob:1:1001001","cicd_scope_id":"gitlab:GitlabProject:1:1","name":"deploy-prod","url":"http://127.0.0.1:33253/shop/service-1/-/jobs/1001001","result":"SUCCESS","started_date":"2025-01-01T01:32:00+00:00","finished_date":"2025-01-01T01:40:00+00:00","deployment_key":"1001001","origin":"JOB","cicd_task_id":"gitlab:GitlabJob:1:1001001","environment":"PRODUCTION","original_environment":"deploy-prod","display_title":"Pipeline #400001"},
 {"id":"github:GithubDeployment:1:500004","cicd_scope_id":"github:GithubRepo:1:2","name":"production","url":"http://127.0.0.1:38097/shop/service-2/deployments/production","result":"SUCCESS","started_date":"2025-01-01T04:32:00+00:00","finished_date":"2025-01-01T04:40:00+00:00","deployment_key":"500004","origin":"RECORD","cicd_task_id":null,"environment":"PRODUCTION","original_environment":"production","display_title":"production 4743d2a"},
 {"id":"gitlab:GitlabDeployment:1:1:500002","cicd_scope_id":"gitlab:GitlabProject:1:1","name":"production","url":"http://127.0.0.1:33253/shop/service-1/-/environments/1","result":"SUCCESS","started_date":"2025-01-01T02:32:00+00:00","finished_date":"2025-01-01T02:40:00+00:00","deployment_key":"500002","origin":"RECORD","cicd_task_id":null,"environment":"PRODUCTION","original_environment":"production","display_title":"production #2"}]');
insert into lake.cicd_pipeline_commits overriding system value select * from json_populate_recordset(null::lake.cicd_pipeline_commits,
'[{"pipeline_id":"jenkins:JenkinsBuild:1:deploy#5","commit_sha":"ceacab80974be010d44506db9ef430361847501a","repo_url":"https://git.example.com/app.git","ref_name":"main"},
 {"pipeline_id":"github:GithubRun:1:400003","commit_sha":"64022be28105c369fac707e8a38951a46051fb6c","repo_url":"http://127.0.0.1:38097/shop/service-2","ref_name":"main"},
 {"pipeline_id":"gitlab:GitlabPipeline:1:400001","commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88","repo_url":"http://127.0.0.1:33253/shop/service-1","ref_name":"main"}]');
insert into lake.cicd_pipelines overriding system value select * from json_populate_recordset(null::lake.cicd_pipelines,
'[{"id":"jenkins:JenkinsBuild:1:deploy#5","cicd_scope_id":"jenkins:JenkinsJob:1:deploy","name":"deploy #5","url":"http://127.0.0.1:38321/job/deploy/5/","result":"SUCCESS","started_date":"2025-01-01T05:31:00+00:00","finished_date":"2025-01-01T05:40:00+00:00","status":"DONE","original_status":"SUCCESS","created_date":"2025-01-01T05:31:00+00:00"},
 {"id":"github:GithubRun:1:400003","cicd_scope_id":"github:GithubRepo:1:2","name":"CI #3","url":"http://127.0.0.1:38097/shop/service-2/actions/runs/400003","result":"SUCCESS","started_date":"2025-01-01T03:32:00+00:00","finished_date":"2025-01-01T03:40:00+00:00","status":"DONE","original_status":"success","created_date":"2025-01-01T03:31:00+00:00"},
 {"id":"gitlab:GitlabPipeline:1:400001","cicd_scope_id":"gitlab:GitlabProject:1:1","name":"Pipeline #400001","url":"http://127.0.0.1:33253/shop/service-1/-/pipelines/400001","result":"SUCCESS","started_date":"2025-01-01T01:32:00+00:00","finished_date":"2025-01-01T01:40:00+00:00","status":"DONE","original_status":"success","created_date":"2025-01-01T01:31:00+00:00"}]');
insert into lake.cicd_scopes overriding system value select * from json_populate_recordset(null::lake.cicd_scopes,
'[{"id":"webhook:1","name":"ci","url":null},
 {"id":"jenkins:JenkinsJob:1:deploy","name":"deploy","url":"http://127.0.0.1:38321/job/deploy/"},
 {"id":"github:GithubRepo:1:2","name":"shop/service-2","url":"http://127.0.0.1:38097/shop/service-2"},
 {"id":"gitlab:GitlabProject:1:1","name":"shop/service-1","url":"http://127.0.0.1:33253/shop/service-1"},
 {"id":"gitextractor:GitRepo:1:app","name":"app","url":null}]');
insert into lake.cicd_tasks overriding system value select * from json_populate_recordset(null::lake.cicd_tasks,
'[{"id":"jenkins:JenkinsBuild:1:deploy#5","cicd_scope_id":"jenkins:JenkinsJob:1:deploy","name":"deploy","url":"http://127.0.0.1:38321/job/deploy/5/","result":"SUCCESS","started_date":"2025-01-01T05:31:00+00:00","finished_date":"2025-01-01T05:40:00+00:00","status":"DONE","original_status":"SUCCESS","created_date":"2025-01-01T05:31:00+00:00","pipeline_id":"jenkins:JenkinsBuild:1:deploy#5"},
 {"id":"github:GithubJob:1:1003000","cicd_scope_id":"github:GithubRepo:1:2","name":"test","url":"http://127.0.0.1:38097/shop/service-2/actions/runs/400003/job/1003000","result":"SUCCESS","started_date":"2025-01-01T03:32:00+00:00","finished_date":"2025-01-01T03:40:00+00:00","status":"DONE","original_status":"success","created_date":null,"pipeline_id":"github:GithubRun:1:400003"},
 {"id":"github:GithubJob:1:1003001","cicd_scope_id":"github:GithubRepo:1:2","name":"deploy-prod","url":"http://127.0.0.1:38097/shop/service-2/actions/runs/400003/job/1003001","result":"SUCCESS","started_date":"2025-01-01T03:32:00+00:00","finished_date":"2025-01-01T03:40:00+00:00","status":"DONE","original_status":"success","created_date":null,"pipeline_id":"github:GithubRun:1:400003"},
 {"id":"gitlab:GitlabJob:1:1001000","cicd_scope_id":"gitlab:GitlabProject:1:1","name":"test","url":"http://127.0.0.1:33253/shop/service-1/-/jobs/1001000","result":"SUCCESS","started_date":"2025-01-01T01:32:00+00:00","finished_date":"2025-01-01T01:40:00+00:00","status":"DONE","original_status":"success","created_date":"2025-01-01T01:31:00+00:00","pipeline_id":"gitlab:GitlabPipeline:1:400001"},
 {"id":"gitlab:GitlabJob:1:1001001","cicd_scope_id":"gitlab:GitlabProject:1:1","name":"deploy-prod","url":"http://127.0.0.1:33253/shop/service-1/-/jobs/1001001","result":"SUCCESS","started_date":"2025-01-01T01:32:00+00:00","finished_date":"2025-01-01T01:40:00+00:00","status":"DONE","original_status":"success","created_date":"2025-01-01T01:31:00+00:00","pipeline_id":"gitlab:GitlabPipeline:1:400001"}]');
insert into lake.commit_parents overriding system value select * from json_populate_recordset(null::lake.commit_parents,
'[{"commit_sha":"03c52a3e3173262793c8f851258d4a8266130917","parent_commit_sha":"ceacab80974be010d44506db9ef430361847501a"},
 {"commit_sha":"4743d2a6848d0dab42f7aa7d8c30e06004f92c1c","parent_commit_sha":"64022be28105c369fac707e8a38951a46051fb6c"},
 {"commit_sha":"484c0cdc47ca14dd730681b435f409a01ea22424","parent_commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88"},
 {"commit_sha":"64022be28105c369fac707e8a38951a46051fb6c","parent_commit_sha":"484c0cdc47ca14dd730681b435f409a01ea22424"},
 {"commit_sha":"ceacab80974be010d44506db9ef430361847501a","parent_commit_sha":"4743d2a6848d0dab42f7aa7d8c30e06004f92c1c"},
 {"commit_sha":"d498a1d44c54e67b0469045ffcad18310d2a1197","parent_commit_sha":"03c52a3e3173262793c8f851258d4a8266130917"},
 {"commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88","parent_commit_sha":"aa7253588198e4253d32b8dd9aecdb0cd683a5b4"}]');
insert into lake.commits overriding system value select * from json_populate_recordset(null::lake.commits,
'[{"sha":"03c52a3e3173262793c8f851258d4a8266130917","message":"Step 6","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T06:00:00+00:00","committed_date":"2025-01-01T06:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"4743d2a6848d0dab42f7aa7d8c30e06004f92c1c","message":"Step 4","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T04:00:00+00:00","committed_date":"2025-01-01T04:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"484c0cdc47ca14dd730681b435f409a01ea22424","message":"Step 2","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T02:00:00+00:00","committed_date":"2025-01-01T02:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"64022be28105c369fac707e8a38951a46051fb6c","message":"Step 3","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T03:00:00+00:00","committed_date":"2025-01-01T03:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"aa7253588198e4253d32b8dd9aecdb0cd683a5b4","message":"Step 0","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T00:00:00+00:00","committed_date":"2025-01-01T00:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"ceacab80974be010d44506db9ef430361847501a","message":"Step 5","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T05:00:00+00:00","committed_date":"2025-01-01T05:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"d498a1d44c54e67b0469045ffcad18310d2a1197","message":"Step 7","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T07:00:00+00:00","committed_date":"2025-01-01T07:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]},
 {"sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88","message":"Step 1","author_name":"Author","author_email":"author@example.com","authored_date":"2025-01-01T01:00:00+00:00","committed_date":"2025-01-01T01:00:00+00:00","reverted_shas":[],"picked_shas":[],"paths":[]}]');
insert into lake.incidents overriding system value select * from json_populate_recordset(null::lake.incidents,
'[{"scope_id":"webhook:1","id":"webhook:1:PAGE-1","incident_key":"PAGE-1","title":"支付","url":null,"status":"TODO","severity":null,"components":[],"labels":[],"deployment_key":null,"created_date":"2025-01-01T10:00:00+00:00","resolution_date":null},
 {"scope_id":"gitlab:GitlabProject:1:1","id":"gitlab:GitlabIssue:1:300002","incident_key":"2","title":"Issue 2","url":"http://127.0.0.1:33253/shop/service-1/-/issues/2","status":"DONE","severity":null,"components":[],"labels":["outage"],"deployment_key":null,"created_date":"2025-01-01T02:00:00+00:00","resolution_date":"2025-01-01T02:50:00+00:00"},
 {"scope_id":"github:GithubRepo:1:2","id":"github:GithubIssue:1:300004","incident_key":"4","title":"Issue 4","url":"http://127.0.0.1:38097/shop/service-2/issues/4","status":"DONE","severity":null,"components":[],"labels":["outage"],"deployment_key":null,"created_date":"2025-01-01T04:00:00+00:00","resolution_date":"2025-01-01T04:50:00+00:00"},
 {"scope_id":"jira:JiraBoard:1:1","id":"jira:JiraIssue:1:300006","incident_key":"SUP-6","title":"Issue 6","url":"http://127.0.0.1:38811/browse/SUP-6","status":"DONE","severity":null,"components":[],"labels":[],"deployment_key":null,"created_date":"2025-01-01T06:00:00+00:00","resolution_date":"2025-01-01T06:50:00+00:00"}]');
insert into lake.issue_labels overriding system value select * from json_populate_recordset(null::lake.issue_labels,
'[{"issue_id":"gitlab:GitlabIssue:1:300002","label_name":"outage"},
 {"issue_id":"github:GithubIssue:1:300004","label_name":"outage"}]');
insert into lake.issues overriding system value select * from json_populate_recordset(null::lake.issues,
'[{"id":"webhook:1:PAGE-1","issue_key":"PAGE-1","title":"支付","url":null,"type":"INCIDENT","original_type":"INCIDENT","status":"TODO","original_status":"new","resolution":null,"severity":null,"components":[],"created_date":"2025-01-01T10:00:00+00:00","updated_date":null,"resolution_date":null},
 {"id":"github:GithubIssue:1:300004","issue_key":"4","title":"Issue 4","url":"http://127.0.0.1:38097/shop/service-2/issues/4","type":"INCIDENT","original_type":"Story","status":"DONE","original_status":"closed","resolution":"completed","severity":null,"components":[],"created_date":"2025-01-01T04:00:00+00:00","updated_date":"2025-01-01T04:50:00+00:00","resolution_date":"2025-01-01T04:50:00+00:00"},
 {"id":"gitlab:GitlabIssue:1:300002","issue_key":"2","title":"Issue 2","url":"http://127.0.0.1:33253/shop/service-1/-/issues/2","type":"INCIDENT","original_type":"issue","status":"DONE","original_status":"closed","resolution":null,"severity":null,"components":[],"created_date":"2025-01-01T02:00:00+00:00","updated_date":"2025-01-01T02:50:00+00:00","resolution_date":"2025-01-01T02:50:00+00:00"},
 {"id":"jira:JiraIssue:1:300006","issue_key":"SUP-6","title":"Issue 6","url":"http://127.0.0.1:38811/browse/SUP-6","type":"INCIDENT","original_type":"Incident","status":"DONE","original_status":"Closed","resolution":"Done","severity":null,"components":[],"created_date":"2025-01-01T06:00:00+00:00","updated_date":"2025-01-01T06:50:00+00:00","resolution_date":"2025-01-01T06:50:00+00:00"}]');
insert into lake.migrations overriding system value select * from json_populate_recordset(null::lake.migrations,
'[{"id":1,"name":"0001-scopes","executed_at":"2026-12-21T21:10:22.485811+00:00"},
 {"id":2,"name":"0002-code","executed_at":"2026-12-21T21:10:22.485811+00:00"},
 {"id":3,"name":"0003-reviews","executed_at":"2026-12-21T21:10:22.485811+00:00"},
 {"id":4,"name":"0004-tickets","executed_at":"2026-12-21T21:10:22.485811+00:00"},
 {"id":5,"name":"0005-cicd","executed_at":"2026-12-21T21:10:22.485811+00:00"},
 {"id":6,"name":"0006-comparisons","executed_at":"2026-12-21T21:10:22.485811+00:00"},
 {"id":7,"name":"0007-revisions","executed_at":"2026-12-21T21:10:22.485811+00:00"}]');
insert into lake.pull_request_comments overriding system value select * from json_populate_recordset(null::lake.pull_request_comments,
'[{"id":"github:GithubPrReview:1:200003","pull_request_id":"github:GithubPullRequest:1:100003","type":"REVIEW","author_name":"dev-2","author_is_bot":false,"created_date":"2025-01-01T03:20:00+00:00"},
 {"id":"gitlab:GitlabMrComment:1:200001","pull_request_id":"gitlab:GitlabMergeRequest:1:100001","type":"REVIEW","author_name":"dev-2","author_is_bot":false,"created_date":"2025-01-01T01:20:00+00:00"}]');
insert into lake.pull_request_commits overriding system value select * from json_populate_recordset(null::lake.pull_request_commits,
'[{"pull_request_id":"github:GithubPullRequest:1:100003","commit_sha":"78e2fb037d202d0fbd4df46b34f04089d305a004","commit_authored_date":"2025-01-01T03:00:00+00:00"},
 {"pull_request_id":"github:GithubPullRequest:1:100003","commit_sha":"c615f89cc21ee5dff7816fcb11fc0b09a928852e","commit_authored_date":"2025-01-01T03:05:00+00:00"},
 {"pull_request_id":"gitlab:GitlabMergeRequest:1:100001","commit_sha":"940549e96508c3f0a48a842f119c3fb91b3f2898","commit_authored_date":"2025-01-01T01:00:00+00:00"},
 {"pull_request_id":"gitlab:GitlabMergeRequest:1:100001","commit_sha":"c0aab0c11f992f78a63bdc1caf2da7c6b632a96e","commit_authored_date":"2025-01-01T01:05:00+00:00"}]');
insert into lake.pull_requests overriding system value select * from json_populate_recordset(null::lake.pull_requests,
'[{"id":"github:GithubPullRequest:1:100003","base_repo_id":"github:GithubRepo:1:2","pull_request_key":"3","title":"Change 3","url":"http://127.0.0.1:38097/shop/service-2/pull/3","status":"MERGED","author_name":"dev-1","author_is_bot":false,"labels":[],"head_ref":"feature/3","base_ref":"main","head_commit_sha":"c615f89cc21ee5dff7816fcb11fc0b09a928852e","merge_commit_sha":"64022be28105c369fac707e8a38951a46051fb6c","squash_commit_sha":null,"reverted_key":null,"created_date":"2025-01-01T03:10:00+00:00","merged_date":"2025-01-01T03:30:00+00:00","closed_date":"2025-01-01T03:30:00+00:00"},
 {"id":"gitlab:GitlabMergeRequest:1:100001","base_repo_id":"gitlab:GitlabProject:1:1","pull_request_key":"1","title":"Change 1","url":"http://127.0.0.1:33253/shop/service-1/-/merge_requests/1","status":"MERGED","author_name":"dev-1","author_is_bot":false,"labels":[],"head_ref":"feature/1","base_ref":"main","head_commit_sha":"c0aab0c11f992f78a63bdc1caf2da7c6b632a96e","merge_commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88","squash_commit_sha":null,"reverted_key":null,"created_date":"2025-01-01T01:10:00+00:00","merged_date":"2025-01-01T01:30:00+00:00","closed_date":null}]');
insert into lake.refs overriding system value select * from json_populate_recordset(null::lake.refs,
'[{"id":"gitextractor:GitRepo:1:app:refs/heads/main","repo_id":"gitextractor:GitRepo:1:app","name":"refs/heads/main","ref_type":"BRANCH","commit_sha":"d498a1d44c54e67b0469045ffcad18310d2a1197","created_date":"2025-01-01T07:00:00+00:00"},
 {"id":"gitextractor:GitRepo:1:app:refs/tags/v1.0.0","repo_id":"gitextractor:GitRepo:1:app","name":"refs/tags/v1.0.0","ref_type":"TAG","commit_sha":"aa7253588198e4253d32b8dd9aecdb0cd683a5b4","created_date":"2025-01-01T00:00:00+00:00"}]');
insert into lake.repo_commits overriding system value select * from json_populate_recordset(null::lake.repo_commits,
'[{"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"03c52a3e3173262793c8f851258d4a8266130917"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"4743d2a6848d0dab42f7aa7d8c30e06004f92c1c"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"484c0cdc47ca14dd730681b435f409a01ea22424"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"64022be28105c369fac707e8a38951a46051fb6c"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"aa7253588198e4253d32b8dd9aecdb0cd683a5b4"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"ceacab80974be010d44506db9ef430361847501a"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"d498a1d44c54e67b0469045ffcad18310d2a1197"},
 {"repo_id":"gitextractor:GitRepo:1:app","commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88"}]');
insert into lake.repo_revisions overriding system value select * from json_populate_recordset(null::lake.repo_revisions,
'[{"repo_id":"gitextractor:GitRepo:1:app","revision":1,"added_shas":["03c52a3e3173262793c8f851258d4a8266130917","4743d2a6848d0dab42f7aa7d8c30e06004f92c1c","484c0cdc47ca14dd730681b435f409a01ea22424","64022be28105c369fac707e8a38951a46051fb6c","aa7253588198e4253d32b8dd9aecdb0cd683a5b4","ceacab80974be010d44506db9ef430361847501a","d498a1d44c54e67b0469045ffcad18310d2a1197","dc5a47a15370d7e5ede39c1dd1675d496b773d88"],"request_shas":[]},
 {"repo_id":"github:GithubRepo:1:2","revision":2,"added_shas":[],"request_shas":["64022be28105c369fac707e8a38951a46051fb6c","78e2fb037d202d0fbd4df46b34f04089d305a004","c615f89cc21ee5dff7816fcb11fc0b09a928852e"]},
 {"repo_id":"gitlab:GitlabProject:1:1","revision":3,"added_shas":[],"request_shas":["940549e96508c3f0a48a842f119c3fb91b3f2898","c0aab0c11f992f78a63bdc1caf2da7c6b632a96e","dc5a47a15370d7e5ede39c1dd1675d496b773d88"]}]');
insert into lake.repos overriding system value select * from json_populate_recordset(null::lake.repos,
'[{"id":"webhook:1","name":"ci","url":null},
 {"id":"github:GithubRepo:1:2","name":"shop/service-2","url":"http://127.0.0.1:38097/shop/service-2"},
 {"id":"gitlab:GitlabProject:1:1","name":"shop/service-1","url":"http://127.0.0.1:33253/shop/service-1"},
 {"id":"gitextractor:GitRepo:1:app","name":"app","url":null}]');
insert into lake.shipped_commits overriding system value select * from json_populate_recordset(null::lake.shipped_commits,
'[{"project_id":1,"commit_sha":"03c52a3e3173262793c8f851258d4a8266130917","deployment_id":"webhook:1:last","in_baseline":false},
 {"project_id":1,"commit_sha":"4743d2a6848d0dab42f7aa7d8c30e06004f92c1c","deployment_id":"github:GithubDeployment:1:500004","in_baseline":false},
 {"project_id":1,"commit_sha":"484c0cdc47ca14dd730681b435f409a01ea22424","deployment_id":"gitlab:GitlabDeployment:1:1:500002","in_baseline":false},
 {"project_id":1,"commit_sha":"64022be28105c369fac707e8a38951a46051fb6c","deployment_id":"github:GithubJob:1:1003001","in_baseline":false},
 {"project_id":1,"commit_sha":"aa7253588198e4253d32b8dd9aecdb0cd683a5b4","deployment_id":"gitextractor:GitRepo:1:app:v1.0.0","in_baseline":true},
 {"project_id":1,"commit_sha":"ceacab80974be010d44506db9ef430361847501a","deployment_id":"jenkins:JenkinsBuild:1:deploy#5","in_baseline":false},
 {"project_id":1,"commit_sha":"d498a1d44c54e67b0469045ffcad18310d2a1197","deployment_id":"webhook:1:last","in_baseline":false},
 {"project_id":1,"commit_sha":"dc5a47a15370d7e5ede39c1dd1675d496b773d88","deployment_id":"gitlab:GitlabJob:1:1001001","in_baseline":false}]');
insert into lake.shipping_traces overriding system value select * from json_populate_recordset(null::lake.shipping_traces,
'[{"project_id":1,"pass":"fbbe8c5f-1863-4ca9-b10a-b672ac5df9d4","revision":[["gitextractor:GitRepo:1:app", "1"], ["github:GithubRepo:1:2", "2"], ["gitlab:GitlabProject:1:1", "3"], ["webhook:1", null]],"deployments":7,"digest":"Yw68E1Vum/fmwsEl8wD8hPz5YoVTMH6KZxY6XGKwT9I=","deployed_repo_ids":["gitextractor:GitRepo:1:app"]}]');
insert into project.blueprints overriding system value select * from json_populate_recordset(null::project.blueprints,
'[{"id":1,"project_name":"shop","revision":1,"cron_config":"0 0 * * *","is_manual":true,"enable":true,"skip_on_fail":true,"time_after":null,"connections":[{"scopes": [{"scopeId": "1"}], "pluginName": "gitlab", "connectionId": 1}, {"scopes": [{"scopeId": "2"}], "pluginName": "github", "connectionId": 1}, {"scopes": [{"scopeId": "deploy"}], "pluginName": "jenkins", "connectionId": 1}, {"scopes": [{"scopeId": "1"}], "pluginName": "jira", "connectionId": 1}, {"scopes": [{"scopeId": "app"}], "pluginName": "gitextractor", "connectionId": 1}, {"scopes": [], "pluginName": "webhook", "connectionId": 1}],"next_run_at":null}]');
insert into project.migrations overriding system value select * from json_populate_recordset(null::project.migrations,
'[{"id":1,"name":"0001-projects","executed_at":"2026-12-21T21:10:21.659493+00:00"},
 {"id":2,"name":"0002-views","executed_at":"2026-12-21T21:10:21.659493+00:00"}]');
insert into project.outbox overriding system value select * from json_populate_recordset(null::project.outbox,
'[{"id":"01a079e7-7a1e-402d-bb34-43dbfba12523","event":{"data": {"added": [{"rowId": "gitlab:GitlabProject:1:1", "table": "repos"}, {"rowId": "gitlab:GitlabProject:1:1", "table": "boards"}, {"rowId": "gitlab:GitlabProject:1:1", "table": "cicd_scopes"}, {"rowId": "github:GithubRepo:1:2", "table": "repos"}, {"rowId": "github:GithubRepo:1:2", "table": "boards"}, {"rowId": "github:GithubRepo:1:2", "table": "cicd_scopes"}, {"rowId": "jenkins:JenkinsJob:1:deploy", "table": "cicd_scopes"}, {"rowId": "jira:JiraBoard:1:1", "table": "boards"}, {"rowId": "gitextractor:GitRepo:1:app", "table": "repos"}, {"rowId": "gitextractor:GitRepo:1:app", "table": "cicd_scopes"}, {"rowId": "webhook:1", "table": "repos"}, {"rowId": "webhook:1", "table": "boards"}, {"rowId": "webhook:1", "table": "cicd_scopes"}], "scopes": [{"rowId": "gitlab:GitlabProject:1:1", "table": "repos"}, {"rowId": "gitlab:GitlabProject:1:1", "table": "boards"}, {"rowId": "gitlab:GitlabProject:1:1", "table": "cicd_scopes"}, {"rowId": "github:GithubRepo:1:2", "table": "repos"}, {"rowId": "github:GithubRepo:1:2", "table": "boards"}, {"rowId": "github:GithubRepo:1:2", "table": "cicd_scopes"}, {"rowId": "jenkins:JenkinsJob:1:deploy", "table": "cicd_scopes"}, {"rowId": "jira:JiraBoard:1:1", "table": "boards"}, {"rowId": "gitextractor:GitRepo:1:app", "table": "repos"}, {"rowId": "gitextractor:GitRepo:1:app", "table": "cicd_scopes"}, {"rowId": "webhook:1", "table": "repos"}, {"rowId": "webhook:1", "table": "boards"}, {"rowId": "webhook:1", "table": "cicd_scopes"}], "metrics": [{"enable": true, "pluginName": "dora", "pluginOption": {}}], "project": {"id": 1, "name": "shop", "revision": 1}, "removed": []}, "type": "ProjectScopesChanged"},"correlation_id":"ff3405b3-a399-41e1-a9a2-68bd5c136512","created_at":"2026-12-21T21:10:23.985+00:00","published_to":"3b1f213c-f35d-4175-b493-9e4b923de576"},
 {"id":"a18609ad-5c75-4073-a8d4-23895572da64","event":{"data": {"scopes": [{"rowId": "gitlab:GitlabProject:1:1", "table": "repos"}, {"rowId": "gitlab:GitlabProject:1:1", "table": "boards"}, {"rowId": "gitlab:GitlabProject:1:1", "table": "cicd_scopes"}, {"rowId": "github:GithubRepo:1:2", "table": "repos"}, {"rowId": "github:GithubRepo:1:2", "table": "boards"}, {"rowId": "github:GithubRepo:1:2", "table": "cicd_scopes"}, {"rowId": "jenkins:JenkinsJob:1:deploy", "table": "cicd_scopes"}, {"rowId": "jira:JiraBoard:1:1", "table": "boards"}, {"rowId": "gitextractor:GitRepo:1:app", "table": "repos"}, {"rowId": "gitextractor:GitRepo:1:app", "table": "cicd_scopes"}, {"rowId": "webhook:1", "table": "repos"}, {"rowId": "webhook:1", "table": "boards"}, {"rowId": "webhook:1", "table": "cicd_scopes"}], "metrics": [{"enable": true, "pluginName": "dora", "pluginOption": {}}], "project": {"id": 1, "name": "shop", "revision": 1}}, "type": "ProjectMetricsChanged"},"correlation_id":"ff3405b3-a399-41e1-a9a2-68bd5c136512","created_at":"2026-12-21T21:10:23.985+00:00","published_to":"3b1f213c-f35d-4175-b493-9e4b923de576"}]');
insert into project.project_mapping overriding system value select * from json_populate_recordset(null::project.project_mapping,
'[{"project_name":"shop","table":"boards","row_id":"github:GithubRepo:1:2","filter":null},
 {"project_name":"shop","table":"boards","row_id":"gitlab:GitlabProject:1:1","filter":null},
 {"project_name":"shop","table":"boards","row_id":"jira:JiraBoard:1:1","filter":null},
 {"project_name":"shop","table":"boards","row_id":"webhook:1","filter":null},
 {"project_name":"shop","table":"cicd_scopes","row_id":"gitextractor:GitRepo:1:app","filter":null},
 {"project_name":"shop","table":"cicd_scopes","row_id":"github:GithubRepo:1:2","filter":null},
 {"project_name":"shop","table":"cicd_scopes","row_id":"gitlab:GitlabProject:1:1","filter":null},
 {"project_name":"shop","table":"cicd_scopes","row_id":"jenkins:JenkinsJob:1:deploy","filter":null},
 {"project_name":"shop","table":"cicd_scopes","row_id":"webhook:1","filter":null},
 {"project_name":"shop","table":"repos","row_id":"gitextractor:GitRepo:1:app","filter":null},
 {"project_name":"shop","table":"repos","row_id":"github:GithubRepo:1:2","filter":null},
 {"project_name":"shop","table":"repos","row_id":"gitlab:GitlabProject:1:1","filter":null},
 {"project_name":"shop","table":"repos","row_id":"webhook:1","filter":null}]');
insert into project.project_metric_settings overriding system value select * from json_populate_recordset(null::project.project_metric_settings,
'[{"project_name":"shop","plugin_name":"dora","plugin_option":{},"enable":true}]');
insert into project.projects overriding system value select * from json_populate_recordset(null::project.projects,
'[{"name":"shop","description":"","created_at":"2026-12-21T21:10:23.846+00:00","updated_at":"2026-12-21T21:10:23.856+00:00"}]');
insert into runner.migrations overriding system value select * from json_populate_recordset(null::runner.migrations,
'[{"id":1,"name":"0001-pipelines","executed_at":"2026-12-21T21:10:21.665825+00:00"}]');
insert into runner.pipelines overriding system value select * from json_populate_recordset(null::runner.pipelines,
'[{"id":1,"name":null,"project_id":1,"trigger":"change","idempotency_key":"change/1/1","correlation_id":"ff3405b3-a399-41e1-a9a2-68bd5c136512","plan_digest":"d8d2affb3bc723013617ce8e6791392064d60938920e8aa8242f2049cccec205","skip_on_fail":false,"skip_collectors":false,"full_sync":false,"status":"TASK_COMPLETED","message":"","stage":2,"created_at":"2026-12-21T21:10:24.105+00:00","queued_at":"2026-12-21T21:10:24.105+00:00","began_at":"2026-12-21T21:10:24.087134+00:00","finished_at":"2026-12-21T21:10:24.51+00:00"},
 {"id":2,"name":null,"project_id":1,"trigger":"manual","idempotency_key":null,"correlation_id":"872457fc-491f-490c-a9cc-6db7867a51e6","plan_digest":"29e2f8ea8057d3bfe14496816e0b5f156c8ee11040782d1e6cfc3a6e3c72a95b","skip_on_fail":true,"skip_collectors":false,"full_sync":false,"status":"TASK_COMPLETED","message":"","stage":3,"created_at":"2026-12-21T21:10:24.302+00:00","queued_at":"2026-12-21T21:10:24.302+00:00","began_at":"2026-12-21T21:10:24.505269+00:00","finished_at":"2026-12-21T21:10:25.727+00:00"}]');
insert into runner.projects overriding system value select * from json_populate_recordset(null::runner.projects,
'[{"id":1,"name":"shop","revision":1}]');
insert into runner.tasks overriding system value select * from json_populate_recordset(null::runner.tasks,
'[{"id":1,"pipeline_id":1,"pipeline_row":1,"pipeline_col":1,"plugin":"refdiff","subtasks":["calculateCommitsDiff"],"options":{"projectName": "shop"},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "calculateCommitsDiff", "totalRecords": null, "totalSubTasks": 1, "finishedRecords": 0, "finishedSubTasks": 1},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.227817+00:00","finished_at":"2026-12-21T21:10:24.367524+00:00"},
 {"id":2,"pipeline_id":1,"pipeline_row":2,"pipeline_col":1,"plugin":"dora","subtasks":["calculateMetrics"],"options":{"projectName": "shop"},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "calculateMetrics", "totalRecords": null, "totalSubTasks": 1, "finishedRecords": 0, "finishedSubTasks": 1},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.386434+00:00","finished_at":"2026-12-21T21:10:24.502619+00:00"},
 {"id":3,"pipeline_id":2,"pipeline_row":1,"pipeline_col":1,"plugin":"gitlab","subtasks":["collectProject", "convertProject", "collectIssues", "convertIssues", "collectMergeRequests", "convertMergeRequests", "collectPipelines", "convertPipelines", "collectDeployments", "convertDeployments"],"options":{"projectId": 1, "connectionId": 1},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "convertDeployments", "totalRecords": null, "totalSubTasks": 10, "finishedRecords": 1, "finishedSubTasks": 10},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.53671+00:00","finished_at":"2026-12-21T21:10:25.535093+00:00"},
 {"id":5,"pipeline_id":2,"pipeline_row":1,"pipeline_col":3,"plugin":"jenkins","subtasks":["collectJob", "convertJob", "collectBuilds", "convertBuilds"],"options":{"fullName": "deploy", "connectionId": 1},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "convertBuilds", "totalRecords": null, "totalSubTasks": 4, "finishedRecords": 1, "finishedSubTasks": 4},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.532872+00:00","finished_at":"2026-12-21T21:10:25.123705+00:00"},
 {"id":7,"pipeline_id":2,"pipeline_row":1,"pipeline_col":5,"plugin":"gitextractor","subtasks":["collectRepo", "convertRepo", "convertHistory", "convertReleases"],"options":{"url": "/srv/git/app", "proxy": "", "repoId": "gitextractor:GitRepo:1:app"},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "convertReleases", "totalRecords": null, "totalSubTasks": 4, "finishedRecords": 0, "finishedSubTasks": 4},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.530764+00:00","finished_at":"2026-12-21T21:10:25.167294+00:00"},
 {"id":6,"pipeline_id":2,"pipeline_row":1,"pipeline_col":4,"plugin":"jira","subtasks":["collectBoard", "convertBoard", "collectIssues", "convertIssues"],"options":{"boardId": 1, "connectionId": 1},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "convertIssues", "totalRecords": null, "totalSubTasks": 4, "finishedRecords": 1, "finishedSubTasks": 4},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.530698+00:00","finished_at":"2026-12-21T21:10:25.264767+00:00"},
 {"id":4,"pipeline_id":2,"pipeline_row":1,"pipeline_col":2,"plugin":"github","subtasks":["collectRepository", "convertRepository", "collectIssues", "convertIssues", "collectPullRequests", "convertPullRequests", "collectRuns", "convertRuns", "collectDeployments", "convertDeployments"],"options":{"githubId": 2, "connectionId": 1},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "convertDeployments", "totalRecords": null, "totalSubTasks": 10, "finishedRecords": 1, "finishedSubTasks": 10},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:24.537331+00:00","finished_at":"2026-12-21T21:10:25.520417+00:00"},
 {"id":8,"pipeline_id":2,"pipeline_row":2,"pipeline_col":1,"plugin":"refdiff","subtasks":["calculateCommitsDiff"],"options":{"projectName": "shop"},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "calculateCommitsDiff", "totalRecords": null, "totalSubTasks": 1, "finishedRecords": 8, "finishedSubTasks": 1},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:25.555063+00:00","finished_at":"2026-12-21T21:10:25.600371+00:00"},
 {"id":9,"pipeline_id":2,"pipeline_row":3,"pipeline_col":1,"plugin":"dora","subtasks":["calculateMetrics"],"options":{"projectName": "shop"},"status":"TASK_COMPLETED","message":"","warnings":[],"progress":{"subTaskName": "calculateMetrics", "totalRecords": null, "totalSubTasks": 1, "finishedRecords": 0, "finishedSubTasks": 1},"due":false,"published_at":null,"attempt":1,"losses":0,"lock_key":null,"lease_until":null,"began_at":"2026-12-21T21:10:25.619654+00:00","finished_at":"2026-12-21T21:10:25.715035+00:00"}]');
insert into webhook.connections overriding system value select * from json_populate_recordset(null::webhook.connections,
'[{"id":1,"name":"ci","key_hash":"62bc86f6f1f9874862d73ca0fc1b9cdfc98f1452d45a6f336799010b260f898e","created_at":"2026-12-21T21:10:23.414+00:00","updated_at":"2026-12-21T21:10:23.414+00:00"}]');
insert into webhook.migrations overriding system value select * from json_populate_recordset(null::webhook.migrations,
'[{"id":1,"name":"0001-connections-and-records","executed_at":"2026-12-21T21:10:22.452976+00:00"}]');
insert into webhook.records overriding system value select * from json_populate_recordset(null::webhook.records,
'[{"connection_id":1,"kind":"deployment","key":"last","state":{"versions": {"undated": {"id": "last", "result": "SUCCESS", "environment": "PRODUCTION", "startedDate": "2025-01-01T08:00:00.000Z", "finishedDate": "2025-01-01T09:00:00.000Z"}}, "repositories": [["https://git.example.com/app.git", {"undated": {"commits": [{"result": "SUCCESS", "repoUrl": "https://git.example.com/app.git", "commitSha": "d498a1d44c54e67b0469045ffcad18310d2a1197"}], "finishedDate": "2025-01-01T09:00:00.000Z"}}]]},"version":1,"pending":false},
 {"connection_id":1,"kind":"issue","key":"PAGE-1","state":{"closes": [], "versions": {"undated": {"type": "INCIDENT", "title": "支付", "labels": [], "status": "TODO", "issueKey": "PAGE-1", "createdDate": "2025-01-01T10:00:00.000Z", "originalStatus": "new"}}},"version":2,"pending":false}]');
select setval('dora.migrations_id_seq', 2);
select setval('gitextractor.connections_id_seq', 1);
select setval('gitextractor.migrations_id_seq', 1);
select setval('gitextractor.scope_configs_id_seq', 1);
select setval('github.collections_id_seq', 5);
select setval('github.connections_id_seq', 1);
select setval('github.migrations_id_seq', 2);
select setval('github.scope_configs_id_seq', 1);
select setval('gitlab.collections_id_seq', 5);
select setval('gitlab.connections_id_seq', 1);
select setval('gitlab.migrations_id_seq', 2);
select setval('gitlab.scope_configs_id_seq', 1);
select setval('jenkins.collections_id_seq', 2);
select setval('jenkins.connections_id_seq', 1);
select setval('jenkins.migrations_id_seq', 2);
select setval('jenkins.scope_configs_id_seq', 1);
select setval('jira.collections_id_seq', 2);
select setval('jira.connections_id_seq', 1);
select setval('jira.migrations_id_seq', 2);
select setval('jira.scope_configs_id_seq', 1);
select setval('lake.migrations_id_seq', 7);
select setval('lake.repo_revisions_revision_seq', 3);
select setval('project.blueprints_id_seq', 1);
select setval('project.migrations_id_seq', 2);
select setval('runner.migrations_id_seq', 1);
select setval('runner.pipelines_id_seq', 2);
select setval('runner.tasks_id_seq', 9);
select setval('webhook.connections_id_seq', 1);
select setval('webhook.migrations_id_seq', 1);
select setval('webhook.records_version_seq', 2);
