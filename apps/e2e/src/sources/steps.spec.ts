import { Lake } from '@leadline/lake';
import {
  aChangeRequest,
  aCompany,
  aDeployment,
  aJob,
  anIssue,
  aRepository,
  aRun,
  REVIEWER,
  serveGithub,
  serveGitlab,
  serveJenkins,
} from '@leadline/simulator';
import { sourceScope } from '../support/source.fixture';
import { startSystem } from '../support/system.fixture';
import { column, forgeScope, iso, many } from './forge.fixture';

const START = Date.parse('2025-06-01T00:00:00Z');
const BY_NAME = { deploymentPattern: '(?i)deploy' };
const ENVIRONMENTS = [
  { id: 1, name: 'production', tier: 'production' },
  { id: 2, name: 'staging', tier: 'staging' },
  { id: 3, name: 'production-us', tier: 'production' },
];

let clock = Date.parse('2026-01-01T00:00:00Z');
const company = aCompany({ now: () => new Date(clock) });
const options = { basePath: '/tool' };
const servers = {};
let system, lake;

beforeAll(async () => {
  [system, servers.github, servers.gitlab, servers.jenkins] = await Promise.all([
    startSystem(),
    serveGithub(company, options),
    serveGitlab(company, options),
    serveJenkins(company, options),
  ]);
  lake = await Lake.open(system.environment.DATABASE_URL);
});
afterEach(() => Object.assign(options, { refuseGraphql: false, statusesExpireBefore: undefined }));
afterAll(async () => {
  await lake.close();
  await Promise.all([system, ...Object.values(servers)].map((one) => one.stop()));
});

const minute = (count) => new Date(START + count * 60_000);

/** A run is a list of jobs, after any fields of its own. A job is `name@environment from-to outcome`, in minutes. */
function ciOf(list) {
  const deployments = [];
  const runs = list.map((entries, index) => {
    const jobs = entries.filter((entry) => typeof entry === 'string');
    const run = aRun(index + 1, { ...entries.find((entry) => typeof entry === 'object'), jobs: [] });
    for (const text of jobs) {
      const [, name, place, from, to, outcome = 'success'] = /^(.+?)(?:@(\S+))? (\d+)-(\d+)(?: (\w+))?$/.exec(text);
      for (const earlier of run.jobs) earlier.retried ||= earlier.name === name;
      const [startedAt, finishedAt] = [minute(from), minute(to)];
      const job = aJob(run.number, run.jobs.length, { name, outcome, startedAt, finishedAt });
      run.jobs.push(job);
      const environment = ENVIRONMENTS.find((one) => one.name === place);
      const record = { environment, outcome, sha: run.sha, jobId: job.id, createdAt: startedAt, finishedAt };
      if (environment) deployments.push(aDeployment(deployments.length + 1, { ...record, updatedAt: finishedAt }));
    }
    return run;
  });
  return { runs, deployments, environments: ENVIRONMENTS };
}

async function withReaders(source) {
  const scopeId = async () => (await source.rows('cicd_scopes'))[0].id.replace(':N:', `:${source.connectionId}:`);
  return {
    ...source,
    notices: async () => lake.notices.of([await scopeId()]),
    /** For each roll-out, its arrivals as `environment minute`. */
    async rollouts(filter?) {
      const arrivals = await lake.activity.deployments([{ table: 'cicd_scopes', rowId: await scopeId(), filter }]);
      return [...new Set(column(arrivals, 'rolloutId'))].map((id) =>
        arrivals
          .filter(({ rolloutId }) => rolloutId === id)
          .map((one) => `${one.originalEnvironment} ${(one.finishedAt - START) / 60_000}`)
          .join(', '),
      );
    },
  };
}

async function forge(plugin, fields, rules = {}) {
  const server = servers[plugin];
  const repository = aRepository(company[plugin].length + 1, fields);
  company[plugin].push(repository);
  const { id, path } = repository;
  const setups = {
    github: { scope: { githubId: id, fullName: path }, options: { githubId: id } },
    gitlab: { scope: { gitlabId: id, pathWithNamespace: path }, options: { projectId: id } },
  };
  const connection = { endpoint: plugin === 'github' ? `${server.url}/api/v3` : server.url, token: server.token };
  const world = { system, server, later: () => (clock += 600_000) };
  const source = await forgeScope(world, plugin, repository, { ...setups[plugin], connection, rules });
  await source.sync();
  return withReaders(source);
}

async function jenkinsJob(builds, rules = BY_NAME, how = {}) {
  const fullName = `app-${company.jenkins.length}`;
  company.jenkins.push({ fullName, kind: 'pipeline', repositoryUrl: 'https://git.invalid/app.git', builds });
  const { url: endpoint, username, password } = servers.jenkins;
  const setup = { connection: { endpoint, username, password }, scope: { fullName }, options: { fullName }, rules };
  const source = await sourceScope(system, 'jenkins', setup);
  expect(await source.sync(how)).toMatchObject({ status: 'TASK_COMPLETED' });
  return withReaders(source);
}

const childOf = (number, trigger?) => ({ parentId: aRun(number).id, sha: aRun(1).sha, trigger });
const MERGE_NOTE = { id: 1, kind: 'merge', author: REVIEWER, at: minute(5) };
const PLAN = [{ changeRequest: 7 }, 'plan@production 10-11'];
const FAMILY = [
  ['deploy@production 0-1'],
  [childOf(1, 'api'), 'deploy@production 2-3'],
  [childOf(2, 'us'), 'deploy@production-us 4-5'],
];

describe.each(['github', 'gitlab'])('%s', (plugin) => {
  test.each([
    [
      'a record for every job with an environment',
      [
        ['migrate@production 0-1', 'deploy@production 1-3', 'smoke-test@production 3-20'],
        ['migrate@production 10-11', 'deploy@production 11-13', 'smoke-test@production 13-30'],
      ],
      {},
      ['production 3', 'production 13'],
    ],
    ['plans of an unmerged request', [['apply@production 0-5'], PLAN, PLAN, PLAN], {}, ['production 5']],
    ['a plan that awaits approval', [['plan@production 0-1', 'apply@production 1-1 manual']], {}, []],
    [
      'workflows that each have a job called deploy',
      [
        [{ workflow: 'Deploy staging' }, 'deploy@staging 0-1'],
        [{ workflow: 'Deploy staging' }, 'deploy@staging 2-3'],
        [{ workflow: 'Deploy production' }, 'deploy@production 4-5'],
      ],
      BY_NAME,
      ['production 5'],
    ],
    [
      'a retried job',
      [['migrate@production 0-1', 'deploy@production 1-2 failed', 'deploy@production 8-9']],
      BY_NAME,
      ['production 9'],
    ],
    [
      'a rollback that runs an old job again',
      [
        ['deploy@production 0-1', 'deploy@production 20-21', 'deploy@production 30-31 failed'],
        ['deploy@production 9-10'],
      ],
      BY_NAME,
      ['production 1', 'production 10', 'production 21'],
    ],
    [
      'jobs that prepare, verify or stop an environment, and leave no record',
      [
        ['prepare-prod 0-1', 'deploy-prod@production 1-2', 'verify-prod 2-3', 'stop-prod 50-51'],
        ['prepare-prod 60-61', 'deploy-prod 61-61 skipped'],
      ],
      { deploymentPattern: 'prod' },
      ['production 2'],
    ],
    [
      'jobs named for their environments',
      [['deploy-test 0-1', 'deployStaging 1-2', 'deploy-eu 2-3', 'deploy-us 3-4']],
      BY_NAME,
      ['deploy-eu 3, deploy-us 4'],
    ],
    [
      'a productionPattern, which overrules names and links',
      [['deploy-dev@staging 0-1']],
      { ...BY_NAME, productionPattern: 'dev' },
      ['deploy-dev 1'],
    ],
  ])('%s', async (_, runs, rules, expected) => {
    expect(await (await forge(plugin, ciOf(runs), rules)).rollouts()).toEqual(expected);
  });

  test('the filter chooses steps before they are grouped', async () => {
    const source = await forge(plugin, ciOf([['deploy-api@production 0-1', 'deploy-web@production 1-2 failed']]));
    expect(await source.rollouts()).toEqual([]);
    expect(await source.rollouts({ deployments: 'api' })).toEqual(['production 1']);
  });

  test('the preview, the view and readiness agree on what a blank productionPattern leaves out', async () => {
    const runs = [['deploy@staging 0-1', 'deploy-qa 1-2', 'deploy-eu 2-3', 'deploy-us 3-4']];
    const source = await forge(plugin, ciOf(runs), BY_NAME);
    const { jobs } = await system.api.post(`${source.path}/scope-configs/preview`, BY_NAME);
    const production = ['deploy-eu', 'deploy-us'];
    expect(
      column(
        jobs.items.filter((job) => job.production),
        'name',
      ),
    ).toEqual(production);
    expect(column(await source.rows('production_deployments'), 'name')).toEqual(production);

    const scopes = [{ scopeId: `${source.repository.id}` }];
    await system.api.createProject(plugin, [{ pluginName: plugin, connectionId: source.connectionId, scopes }]);
    const { checks } = await system.api.get(`/projects/${plugin}/readiness`);
    expect(checks.filter(({ entity }) => entity === 'cicd_deployments')).toMatchObject([
      { found: '1 successful deployment to production.' },
      { ok: true, optional: true, found: expect.stringContaining(': deploy in staging (1), deploy-qa (1).') },
    ]);
  });

  test('incidents that were closed as something else count nowhere', async () => {
    const closings = ['duplicate', plugin === 'github' ? 'notPlanned' : 'moved', undefined];
    const issues = closings.map((closedAs, index) => anIssue(index + 1, { type: 'Incident', closedAs }));
    const source = await forge(plugin, { issues });
    expect(column(await source.rows('incidents'), 'incident_key')).toEqual(['3']);
    expect(await source.rows('issues')).toHaveLength(3);
  });

  test('records that the first release stored convert as they are, and the next sync completes them, once', async () => {
    const fields = {
      ...ciOf(plugin === 'github' ? [PLAN, ['apply@production 0-1']] : FAMILY),
      issues: [anIssue(1, { type: 'Incident', closedAs: 'duplicate' })],
      changeRequests: [aChangeRequest(1, { lacksMergeTime: true, remarks: [MERGE_NOTE] })],
    };
    const source = await forge(plugin, fields);
    const [complete, usual] = [await source.lake(), (await source.sync()).requests.length];
    await system.sql(
      `with chosen as (
         update ${plugin}.collections set converted_under = null, cursor = case when cursor ? 'basis'
           then jsonb_set(cursor, '{basis}', to_jsonb(regexp_replace(cursor ->> 'basis', ' [a-zA-Z]+', '', 'g'))) end
         where connection_id = $1 returning id
       )
       update ${plugin}.records set item = (item #- '{job,pipelineId}') - $2::text[]
       where collection_id in (select id from chosen)`,
      [
        source.connectionId,
        [
          'event',
          'hasExpired',
          'workflowId',
          'app',
          'run',
          'seeksRunSince',
          'source',
          'parent',
          'isMoved',
          'isDuplicate',
          'mergeNotedAt',
        ],
      ],
    );
    expect((await source.sync({ skipCollectors: true })).warnings).toEqual([]);
    expect((await source.rollouts()).length).toBeGreaterThan(1);

    await source.sync();
    expect(await source.lake()).toEqual(complete);
    expect((await source.sync()).requests).toHaveLength(usual);
  });
});

describe('GitHub alone', () => {
  test('a called workflow is one deployment, in which its build and its notification are ignored', async () => {
    const called = (...jobs) => jobs.map((job) => `deploy-prod / ${job}`);
    const runs = [
      called('build 0-1', 'rollout 1-2', 'notify 2-3'),
      called('build 10-11', 'rollout 11-12 failed', 'notify 12-13'),
      called('build 20-21', 'rollout 21-21 skipped', 'notify 22-23'),
    ];
    expect(await (await forge('github', ciOf(runs), BY_NAME)).rollouts()).toEqual(['deploy-prod 2']);
  });

  test('a job stays in production when its environment is named so, though not flagged', async () => {
    const names = ['app-production', 'github-pages', 'pre-prod', 'non-production'];
    const fields = ciOf(names.map((_, index) => [`deploy@production ${index}-${index}`]));
    for (const [id, name] of names.entries()) fields.deployments[id].environment = { id, name, tier: 'other' };
    expect(await (await forge('github', fields, BY_NAME)).rollouts()).toEqual(['app-production 0', 'github-pages 1']);
  });

  test('statuses that expired before the first sync leave a notice, and those that expire later do not', async () => {
    const fields = ciOf(many(4, (number) => [`deploy@production ${number}0-${number}1`]));
    const early = await forge('github', fields);
    options.statusesExpireBefore = minute(25);
    await early.sync({ fullSync: true });
    expect(await early.notices()).toEqual([]);

    const late = await forge('github', fields);
    const text = expect.stringContaining(`2 production deployments of ${late.repository.path}`);
    expect(await late.notices()).toMatchObject([{ code: 'incompleteHistory', text, untilDate: minute(31) }]);
    await late.changeRules({ envNamePattern: 'live' });
    await late.sync();
    expect(await late.notices()).toEqual([]);
  });
});

describe('GitLab alone', () => {
  test.each([false, true])('child pipelines belong to the run at the top (REST only: %s)', async (refuseGraphql) => {
    options.refuseGraphql = refuseGraphql;
    const sibling = [childOf(1, 'web'), 'deploy@production 6-7'];
    const retriedTrigger = [childOf(1, 'web'), 'deploy@production 60-61'];
    const source = await forge('gitlab', ciOf([...FAMILY, sibling, retriedTrigger]));
    expect(await source.rollouts()).toEqual(['production-us 5, production 7', 'production 61']);
  });

  test("a child of a merge request's pipeline only plans", async () => {
    const runs = [[{ changeRequest: 7 }], [{ ...childOf(1), changeRequest: 7 }, 'plan@production 0-1']];
    expect(await (await forge('gitlab', ciOf(runs))).rollouts()).toEqual([]);
  });

  test.each([false, true])("a missing merge time is that of GitLab's note (REST only: %s)", async (refuseGraphql) => {
    options.refuseGraphql = refuseGraphql;
    const changeRequests = [[MERGE_NOTE], []].map((remarks, index) =>
      aChangeRequest(index + 1, { lacksMergeTime: true, remarks }),
    );
    const source = await forge('gitlab', { changeRequests });
    expect(column(await source.rows('pull_requests'), 'merged_date').map(iso)).toEqual([iso(minute(5)), null]);
    expect(await source.rows('pull_request_comments')).toEqual([]);
  });

  test('a request that landed as copies has the author date of its head', async () => {
    const request = aChangeRequest(1, { merge: { at: minute(1), method: 'rebase', sha: 'c'.repeat(40) } });
    const source = await forge('gitlab', { changeRequests: [request] });
    const [stored] = await source.rows('pull_requests');
    const head = (await source.rows('pull_request_commits')).find((row) => row.commit_sha === stored.head_commit_sha);
    expect(stored).toMatchObject({ merge_commit_sha: null, squash_commit_sha: null });
    expect(iso(head.commit_authored_date)).toBe(iso(request.commits.at(-1).authoredAt));
  });
});

describe('Jenkins', () => {
  test('the stages of a build are one deployment, which checks neither fail nor prolong', async () => {
    const { runs } = ciOf([
      ['Build prod 0-1', 'Deploy prod eu 1-5', 'Deploy prod us 1-3', 'Verify prod 5-9 failed'],
      ['Build prod 10-11', 'Deploy prod eu 11-12 failed', 'Deploy prod us 11-15'],
      ['Build prod 20-21', 'Deploy prod eu 21-21 skipped', 'Deploy prod us 21-21 skipped'],
    ]);
    const source = await jenkinsJob(runs, { deploymentPattern: 'prod' });
    expect(await source.rollouts()).toEqual(['Deploy prod us 5']);
    expect(await source.rollouts({ deployments: 'us$' })).toEqual(['Deploy prod us 3', 'Deploy prod us 15']);
  });

  test('builds that were discarded before the first sync leave a notice', async () => {
    const source = await jenkinsJob(many(6, aRun).slice(3));
    const notice = { code: 'incompleteHistory', text: expect.stringContaining('app-'), untilDate: aRun(4).createdAt };
    expect(await source.notices()).toMatchObject([notice]);
    company.jenkins.at(-1).builds = many(7, aRun).slice(5);
    await source.sync();
    expect(await source.notices()).toMatchObject([notice]);

    company.jenkins.at(-1).builds = many(7, aRun);
    await source.sync({ fullSync: true });
    expect(await source.notices()).toEqual([]);
  });

  test('builds that are stored, or older than what was asked for, leave none', async () => {
    const recent = await jenkinsJob(many(6, aRun).slice(2), BY_NAME, { createdDateAfter: iso(aRun(5).createdAt) });
    const whole = await jenkinsJob(many(6, aRun));
    company.jenkins.at(-1).builds.splice(0, 3);
    await whole.sync({ fullSync: true });
    expect([await recent.notices(), await whole.notices()]).toEqual([[], []]);
  });
});
