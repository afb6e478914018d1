import { viewsMigration } from '@leadline/database';

const OF_ENABLED_PROJECT = 'join projects project on project.id = project_id and project.is_enabled';

/** People's queries depend on these: a column may be added, but none renamed or removed. */
export const createViews = viewsMigration(
  '0002-views',
  `create view reports.deployments as
     select project.name as project, deployment.id as deployment_id, key, deployment.name, environment, finished_at, url,
       baseline, changes, failed, recovery_seconds, untimed, rework
     from deployments deployment ${OF_ENABLED_PROJECT};
   create view reports.changes as
     select project.name as project, change.id as change_id, key, kind, title, url, author, repository, started_at,
       deployment_id, deployed_at, lead_time_seconds,
       coding_seconds, waiting_for_review_seconds, review_seconds, waiting_for_deployment_seconds
     from changes change ${OF_ENABLED_PROJECT};
   create view reports.incidents as
     select project.name as project, incident.id as incident_id, key, title, url, created_at, resolved_at,
       untimed, deployment_id
     from incidents incident ${OF_ENABLED_PROJECT};
   create view reports.failure_causes as
     select project.name as project, deployment.id as deployment_id, finished_at as deployed_at,
       cause.signal, cause.key, cause.title, cause.url, cause."clearedAt" as cleared_at
     from deployments deployment ${OF_ENABLED_PROJECT},
       jsonb_to_recordset(causes) as cause (signal text, key text, title text, url text, "clearedAt" timestamptz);`,
);

export const addLinksToViews = viewsMigration(
  '0004-links-in-views',
  `create or replace view reports.deployments as
     select project.name as project, deployment.id as deployment_id, key, deployment.name, environment, finished_at, url,
       baseline, changes, failed, recovery_seconds, untimed, rework, linked_by, unresolved, possible_failures
     from deployments deployment ${OF_ENABLED_PROJECT};
   create or replace view reports.changes as
     select project.name as project, change.id as change_id, key, kind, title, url, author, repository, started_at,
       deployment_id, deployed_at, lead_time_seconds,
       coding_seconds, waiting_for_review_seconds, review_seconds, waiting_for_deployment_seconds, linked_by
     from changes change ${OF_ENABLED_PROJECT};
   create or replace view reports.incidents as
     select project.name as project, incident.id as incident_id, key, title, url, created_at, resolved_at,
       untimed, deployment_id, unknown_cause
     from incidents incident ${OF_ENABLED_PROJECT};`,
);

// Like the rows that a setting excludes, those that a correction excludes are in no view but that of the corrections.
export const addCorrectionsToViews = viewsMigration(
  '0009-corrections-in-views',
  `create or replace view reports.deployments as
     select project.name as project, deployment.id as deployment_id, key, deployment.name, environment, finished_at, url,
       baseline, changes, failed, recovery_seconds, untimed, rework, linked_by, unresolved, possible_failures,
       environments, repositories
     from deployments deployment ${OF_ENABLED_PROJECT};
   create or replace view reports.changes as
     select project.name as project, change.id as change_id, key, kind, title, url, author, repository, started_at,
       deployment_id, deployed_at, lead_time_seconds,
       coding_seconds, waiting_for_review_seconds, review_seconds, waiting_for_deployment_seconds, linked_by
     from changes change ${OF_ENABLED_PROJECT} where not excluded;
   create or replace view reports.incidents as
     select project.name as project, incident.id as incident_id, key, title, url, created_at, resolved_at,
       untimed, deployment_id, unknown_cause
     from incidents incident ${OF_ENABLED_PROJECT} where not dismissed;
   create view reports.waiting_changes as
     select project.name as project, waiting.id as change_id, key, kind, state, title, url, author, repository,
       started_at, merged_at
     from waiting ${OF_ENABLED_PROJECT} where not excluded;
   create view reports.corrections as
     select project.name as project, correction.id as correction_id, action, reason, status, created_at,
       row_id as record_id, record ->> 'key' as key, record ->> 'title' as title, record ->> 'url' as url,
       deployment ->> 'id' as deployment_id, recovered_at
     from corrections correction ${OF_ENABLED_PROJECT};`,
);
