import { PLUGINS } from '@leadline/cli';
import { aCompany, aJob, aRepository, aRun, serveGitlab } from '@leadline/simulator';
import { startSystem } from './support/system.fixture';

const SCOPES = 5000;
const JOBS = ['build', 'lint', 'test', 'deploy-staging', 'deploy-prod'];
const PIPELINES_PER_SCOPE = 4;

const runs = [aRun(1, { jobs: JOBS.map((name, position) => aJob(1, position, { name })) })];
let system, forge;

beforeAll(async () => {
  [system, forge] = await Promise.all([
    startSystem({ plugins: PLUGINS.filter(({ name }) => ['gitlab', 'refdiff', 'dora'].includes(name)) }),
    serveGitlab(aCompany({ gitlab: [aRepository(1, { runs })] })),
  ]);
});
afterAll(() => Promise.all([system.stop(), forge.stop()]));

async function timed(label, request) {
  const start = performance.now();
  const answer = await request();
  process.stdout.write(`${label}: ${Math.round(performance.now() - start)} ms\n`);
  return answer;
}

it('reports on, previews and suggests rules for 100,000 jobs in 5,000 scopes', async () => {
  const { api, sql } = system;
  const scopes = Array.from({ length: SCOPES }, (_, index) => ({
    gitlabId: index + 1,
    pathWithNamespace: `a/${index}`,
  }));
  const rules = { entities: ['CICD', 'CODE'], deploymentPattern: 'release' };
  const source = await api.connect('gitlab', { endpoint: forge.url, token: forge.token }, scopes, rules);
  await api.createProject('large', [source]);
  const plan = [[{ plugin: 'gitlab', subtasks: ['collectPipelines'], options: { connectionId: 1, projectId: 1 } }]];
  await api.ended((await api.post('/pipelines', { name: 'one record to copy', plan })).id);
  await sql(
    `insert into gitlab.collections (connection_id, scope_id, name)
       select 1, scope_id, 'Pipelines' from gitlab.scopes on conflict do nothing;
     with original as (delete from gitlab.records returning item)
     insert into gitlab.records select id, n, item, false, 0
       from gitlab.collections, generate_series(1, ${PIPELINES_PER_SCOPE}) n, original where name = 'Pipelines';
     set search_path = lake;
     insert into cicd_pipelines (id, cicd_scope_id, name, status, original_status)
       select md5(scope || '/' || n), 'gitlab:GitlabProject:1:' || scope, '', 'DONE', ''
       from generate_series(1, ${SCOPES}) scope, generate_series(1, ${PIPELINES_PER_SCOPE}) n;
     insert into cicd_tasks (id, pipeline_id, cicd_scope_id, name, result, status, original_status)
       select id || job, id, cicd_scope_id, job, 'SUCCESS', 'DONE', '' from cicd_pipelines, unnest('{${JOBS}}'::text[]) job`,
  );
  const found = async (label, name) =>
    (await timed(label, () => api.get('/projects/large/readiness'))).checks.find(({ check }) => check === name).found;

  expect(await found('Report, no deployments', 'deployments')).toContain('100,000 builds collected, none matches');
  const { jobs } = await timed('Preview', () =>
    api.post('/plugins/gitlab/connections/1/scope-configs/preview', {
      deploymentPattern: 'deploy',
      productionPattern: 'prod',
    }),
  );
  expect(jobs.totals).toEqual({ names: 5, count: 100_000, deploys: 40_000, production: 20_000 });
  const { suggestions } = await timed('Suggestions', () => api.get('/projects/large/suggestions'));
  expect(suggestions).toMatchObject([{ title: 'deploy-prod looks like your production deployment' }]);

  await sql(
    `set search_path = lake;
     insert into cicd_deployments (id, cicd_scope_id, name, result, finished_date, deployment_key, origin, cicd_task_id, environment)
       select pipeline_id, cicd_scope_id, name, result, now(), id, 'JOB', id, 'PRODUCTION' from cicd_tasks where name = 'deploy-prod';
     insert into cicd_deployment_commits select id, id, 'https://git.example.com/api' from cicd_deployments;
     insert into repo_commits select cicd_scope_id, id from cicd_deployments where cicd_scope_id not like '%0';
     insert into commits select commit_sha, '', '', '', now(), now(), '{}', '{}', '{}' from repo_commits`,
  );
  expect(await found('Report, 20,000 deployments', 'deployedCommits')).toContain('2,000 of 20,000 deployments');
}, 180_000);
