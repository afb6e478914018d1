import type { Store } from '@leadline/database';
import { packMonths } from '@leadline/dora';
import type { Testbed } from '../testbed/testbed';
import { REQUESTS_PER_DEPLOYMENT } from './large-project';

const EVIDENCE = { hasCicdScopes: true, hasRepositories: true, hasBoards: true, failureSignals: ['incidents'] };

export const REPOSITORIES = 20;
const ENVIRONMENTS = 3;

/** Up to a day, in no order, since sorted values would flatter the percentiles. */
function seconds(salt: string): string {
  return `hashtext('${salt}' || id || part) % 43200 + 43200`;
}

const SEED = `
  with project as (
    insert into projects (id, name, revision, is_enabled, computed_at, evidence) values ($1, $2, 1, true, now(), $4)
  ), deployed as (
    insert into deployments (project_id, id, key, name, finished_at, baseline, failed, recovery_seconds, untimed, rework,
      hotfix, causes, changes, shipment_digest, digest, environments, repositories)
    select $1, n, n, 'Deployment ' || n, now() - interval '360 days' * (1 - (n - 1.0) / $3), false, n % 10 = 0,
      case when n % 10 = 0 then n * 7919 % 86400 end, false, n % 20 = 1, false, '[]', ${REQUESTS_PER_DEPLOYMENT}, '', '',
      array['region-' || n % ${ENVIRONMENTS}], array['service-' || n % ${REPOSITORIES}]
    from generate_series(1, $3::int) n
    returning id, finished_at, environments, repositories
  )
  insert into changes (project_id, id, key, kind, title, repository, started_at, lead_time_seconds, coding_seconds,
    waiting_for_review_seconds, review_seconds, waiting_for_deployment_seconds, deployment_id, deployed_at, environments)
  select $1, id || ':' || part, id || ':' || part, 'pullRequest', 'A change', repositories[1],
    finished_at - make_interval(secs => coding + idle + review + merged), coding + idle + review + merged,
    coding, idle, review, merged, id, finished_at, environments
  from deployed, generate_series(1, ${REQUESTS_PER_DEPLOYMENT}) part,
    lateral (values (${['coding', 'idle', 'review', 'merged'].map(seconds).join()})) stages (coding, idle, review, merged)`;

/** A project with 360 days of results, written straight into dora's tables: all that reports read. */
export async function seedResults(testbed: Testbed, dora: Store, name: string, deployments: number): Promise<void> {
  const { blueprint } = await testbed.createProject(name, []);
  await dora.query(SEED, [blueprint.id, name, deployments, EVIDENCE]);
  const days = Array.from({ length: 361 }, (_, back) => new Date(Date.now() - back * 86_400_000));
  await packMonths(dora, blueprint.id, days);
}
