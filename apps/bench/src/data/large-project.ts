import type { Project } from '@leadline/contracts';
import type { Testbed } from '../testbed/testbed';

const DEPLOYMENTS = 20_000;
export const REQUESTS_PER_DEPLOYMENT = 5;
/** Nine on its branch, and the merge. */
export const COMMITS_PER_REQUEST = 10;
export const COMMITS_PER_DEPLOYMENT = REQUESTS_PER_DEPLOYMENT * COMMITS_PER_REQUEST;

export interface LargeProject {
  project: Project;
  /** Of the webhook connection that holds all its rows. */
  connectionId: number;
  apiKey: string;
  /** Numbered from 1. The first is the baseline, and ships no change. */
  deployments: number;
}

/**
 * Commit n belongs to request ceil(n / 10). All happens within the last 360 days. One commit in 1,000 is a revert with
 * git's line, one in 5,000 a revert that only quotes a subject, and one in 200 has a copy on a branch.
 */
function seedingSql(scopeId: string, deployments: number): string {
  const commits = deployments * COMMITS_PER_DEPLOYMENT;
  const requests = `generate_series(1, ${commits / COMMITS_PER_REQUEST}) n`;
  const id = (model: string, key = 'n'): string => `'${scopeId}:${model}:' || ${key}`;
  const sha = (n: string): string => `left(encode(sha256(('${scopeId}:' || (${n}))::bytea), 'hex'), 40)`;
  const time = (n: string): string =>
    `date_trunc('second', now() - interval '360 days' + (${n}) * interval '${(359 * 86_400) / commits} seconds')`;
  return `
    set local search_path = lake;
    set local session_replication_role = replica;
    insert into commits
      select ${sha('n')},
        case when n % 5000 = 2705 then 'Revert "Change ' || n - 100 || '"' else 'Change ' || n end || E'\\n\\nWhy it was made.',
        'Author ' || n / 10 % 500,
        'author' || n / 10 % 500 || '@example.com', ${time('n')}, ${time('n')},
        case when n % 1000 = 505 then array[${sha('n - 100')}] else '{}' end, '{}', array['src/' || n % 5000 || '.ts']
      from generate_series(1, ${commits}) n;
    insert into commit_parents
      select ${sha('n')}, ${sha('n - back')} from generate_series(2, ${commits}) n, (values (1), (10)) parents (back)
      where back = 1 or (n % 10 = 0 and n > 10);
    insert into repo_commits select '${scopeId}', ${sha('n')} from generate_series(1, ${commits}) n;
    with copied as (
      select ${sha('-n')} as copy, ${sha('n - 41')} as parent, commits.*
      from generate_series(203, ${commits}, 200) n join commits on sha = ${sha('n')}
    ), parents as (
      insert into commit_parents select copy, parent from copied
    ), held as (
      insert into repo_commits select '${scopeId}', copy from copied
    )
    insert into commits
      select copy, message, author_name, author_email, authored_date, committed_date, '{}', '{}', paths from copied;
    insert into repo_revisions (repo_id, added_shas, request_shas) values ('${scopeId}', '{}', '{}');

    insert into pull_requests (id, base_repo_id, pull_request_key, title, url, status, author_name, author_is_bot, labels,
        head_ref, base_ref, head_commit_sha, merge_commit_sha, created_date, merged_date)
      select ${id('request')}, '${scopeId}', n, 'Request ' || n, 'https://git.example.com/pull/' || n, 'MERGED',
        'Author ' || n % 500, false, '{}', case when n % 97 = 0 then 'hotfix/' else 'topic/' end || n, 'main',
        ${sha('n * 10 - 1')}, ${sha('n * 10')}, ${time('n * 10 - 3 - n % 5')}, ${time('n * 10')}
      from ${requests};
    insert into pull_request_commits
      select ${id('request')}, ${sha('n * 10 - back')}, ${time('n * 10 - back')} from ${requests}, generate_series(1, 9) back;
    insert into pull_request_comments
      select ${id('comment', "n || ':' || back")}, ${id('request')}, 'REVIEW', 'Author ' || (n + back) % 500, false,
        ${time('n * 10 - back')}
      from ${requests}, generate_series(1, 2) back;
    insert into cicd_deployments (id, cicd_scope_id, name, result, started_date, finished_date, deployment_key, origin,
        environment, original_environment)
      select ${id('deployment')}, '${scopeId}', 'Deployment ' || n, 'SUCCESS', ${time(`n * ${COMMITS_PER_DEPLOYMENT}`)},
        ${time(`n * ${COMMITS_PER_DEPLOYMENT} + 1 + n % 7`)}, n, 'RECORD', 'PRODUCTION', 'PRODUCTION'
      from generate_series(1, ${deployments}) n;
    insert into cicd_deployment_commits
      select ${id('deployment')}, ${sha(`n * ${COMMITS_PER_DEPLOYMENT}`)} from generate_series(1, ${deployments}) n;
    insert into issues (id, issue_key, title, type, status, original_status, components, created_date, resolution_date)
      select ${id('issue')}, n, 'Outage ' || n, 'INCIDENT', 'DONE', 'Closed', '{}',
        ${time(`n * ${COMMITS_PER_DEPLOYMENT} - 20`)}, ${time(`n * ${COMMITS_PER_DEPLOYMENT} + n % 90`)}
      from generate_series(10, ${deployments}, 10) n;
    insert into board_issues select '${scopeId}', id from issues where id ^@ '${scopeId}:';
    insert into incidents (scope_id, id, incident_key, title, status, components, labels, created_date, resolution_date)
      select '${scopeId}', id, issue_key, title, status, '{}', '{}', created_date, resolution_date
      from issues where id ^@ '${scopeId}:';`;
}

/**
 * At scale 1: 1,000,000 commits, 100,000 pull requests, 20,000 deployments and 2,000 incidents, made straight in the
 * lake. They belong to a webhook connection, so that a delivery moves the project.
 */
export async function seedLargeProject(testbed: Testbed, scale: number, name = 'large'): Promise<LargeProject> {
  const { id, apiKey } = await testbed.api.send<{ id: number; apiKey: { apiKey: string } }>(
    'POST',
    '/plugins/webhook/connections',
    { name },
  );
  const deployments = Math.round(DEPLOYMENTS * scale);
  await testbed.database.query(seedingSql(`webhook:${id}`, deployments));
  await testbed.database.query('vacuum analyze');
  const project = await testbed.createProject(name, [{ pluginName: 'webhook', connectionId: id, scopes: [] }]);
  return { project, connectionId: id, apiKey: apiKey.apiKey, deployments };
}
