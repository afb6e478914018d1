import {
  aChangeRequest,
  aCompany,
  aDeployment,
  aJob,
  anIssue,
  aRelease,
  aRepository,
  aRun,
  serveGitlab,
  smartHttp,
} from '@leadline/simulator';
import { GitRepository } from '@leadline/testing';
import { startSystem } from '../support/system.fixture';
import { column, forgeScope, many } from './forge.fixture';

const PRODUCTION = { id: 1, name: 'production', tier: 'production' };
const BAD_GATEWAY = { status: 502, body: 'Bad Gateway' };

let system, server, git, options;
let clock = Date.parse('2026-01-01T00:00:00Z');
const company = aCompany({ now: () => new Date(clock) });
const later = () => (clock += 600_000);
const at = (day, hour = 9) => new Date(Date.UTC(2025, 5, day, hour));

beforeAll(async () => {
  system = await startSystem();
});
beforeEach(async () => {
  git = await GitRepository.create();
  const serveGit = smartHttp(git.path);
  options = {
    basePath: '/gitlab',
    git: (request, response) => {
      request.url = request.url.replace(/^.*\.git\//, '/.git/');
      serveGit(request, response);
    },
  };
  server = await serveGitlab(company, options);
});
afterEach(() => Promise.all([server.stop(), git.remove()]));
afterAll(() => system.stop());

const connection = () => ({ endpoint: server.url, token: server.token });

function host(fields = {}) {
  const repository = aRepository(company.gitlab.length + 1, { environments: [PRODUCTION], ...fields });
  company.gitlab.push(repository);
  return repository;
}

function scopeWith(fields, rules = {}) {
  const repository = host(fields);
  const { id, path } = repository;
  const setup = { scope: { gitlabId: id, pathWithNamespace: path }, options: { projectId: id }, rules };
  return forgeScope({ system, server, later }, 'gitlab', repository, { ...setup, connection: connection() });
}

/** Picks a repository through search, as a user would, and syncs a project of it. */
async function measured({ path }, rules = {}) {
  const { api } = system;
  const found = await api.post(`/plugins/gitlab/search-remote-scopes?search=${path}`, connection());
  const { data } = found.children.find(({ fullName }) => fullName === path);
  const name = crypto.randomUUID();
  await api.createProject(name, [await api.connect('gitlab', connection(), [data], rules)]);
  const { id, status } = await api.sync(name);
  const rows = async (kind) => (await api.get(`/projects/${name}/dora/${kind}?from=2025-01-01&to=2026-01-01`)).items;
  const { tasks } = await api.get(`/pipelines/${id}/tasks`);
  return { status, rows, warnings: tasks.flatMap(({ warnings }) => warnings) };
}

const commit = (day, message = `Work of day ${day}`) =>
  git.commit({ message, date: at(day), files: { [`day-${day}`]: message } });
const deployed = (number, sha) => aDeployment(number, { sha, createdAt: at(number, 14), updatedAt: at(number, 15) });
const merged = (number, method, sha, head) =>
  aChangeRequest(number, {
    commits: [{ sha: head, message: 'Work', authoredAt: at(number) }],
    remarks: [],
    createdAt: at(number, 10),
    merge: { at: at(number, 11), method, sha },
  });
const inProduction = async (source) =>
  (await source.rows('cicd_deployments')).filter(({ environment }) => environment === 'PRODUCTION');

describe('a whole project', () => {
  test('is cloned from the endpoint when GitLab advertises another root', async () => {
    options.externalUrl = 'http://127.0.0.1:9';
    const { status, rows } = await measured(
      host({ deployments: [deployed(1, await commit(1)), deployed(2, await commit(2))] }),
    );
    expect(status).toBe('TASK_COMPLETED');
    expect(column(await rows('changes'), 'leadTimeSeconds')).toEqual([6 * 3600]);
  });

  test('with its repository switched off gives its issues, and warnings', async () => {
    const repository = host({ issues: [anIssue(1, { type: 'Incident' })] });
    options.disabled = { [repository.id]: ['repository'] };
    const { status, rows, warnings } = await measured(repository);
    expect(status).toBe('TASK_COMPLETED');
    expect(await rows('incidents')).toHaveLength(1);
    expect(warnings.map((warning) => /has (.*) switched off/.exec(warning)[1]).sort()).toEqual([
      'deployments',
      'its repository',
      'merge requests',
      'pipelines',
    ]);
  });

  test('fails for a clone that is refused for any other reason', async () => {
    server.faults.inject({ when: /\.git\//, times: 9, answer: { status: 403, body: 'You are not allowed' } });
    expect((await measured(host())).status).not.toBe('TASK_COMPLETED');
  });

  test('has a failure and a rework when the Revert button commits directly', async () => {
    const [base, work] = [await commit(1), await commit(2)];
    const revert = await commit(3, 'Revert "Change 2"\n\nThis reverts merge request !2');
    const { rows } = await measured(
      host({
        changeRequests: [merged(2, 'fastForward', work, work)],
        deployments: [base, work, revert].map((sha, index) => deployed(index + 1, sha)),
      }),
    );
    expect((await rows('deployments')).map(({ failed, rework }) => [failed, rework]).reverse()).toEqual([
      [false, false],
      [true, false],
      [false, true],
    ]);
  });

  test('has both requests as changes when the second is rebased as it merges', async () => {
    const [base, first] = [await commit(1), await commit(2)];
    const copy = await commit(3, 'Work');
    const { rows } = await measured(
      host({
        changeRequests: [merged(2, 'fastForward', first, first), merged(3, 'rebase', copy, 'f'.repeat(40))],
        deployments: [deployed(1, base), deployed(4, copy)],
      }),
    );
    expect(await rows('changes')).toHaveLength(2);
  });

  test('can ship by releases, of which one for an older line is no rollback', async () => {
    const [one, two] = [await commit(1), await commit(2)];
    const release = (day, tag, sha) => aRelease(day, { tag, sha, publishedAt: at(day, 15) });
    const releases = [release(1, 'v1.0', one), release(2, 'v2.0', two), release(3, 'v1.0.1', one)];
    const { rows } = await measured(host({ releases }), { releasesAsDeployments: true });
    expect(column(await rows('deployments'), 'failed')).toEqual([false, false, false]);
    expect(column(await rows('changes'), 'leadTimeSeconds')).toEqual([6 * 3600]);
  });
});

describe('releases', () => {
  test('count once published, unless they are prereleases or their tag is not chosen; pruned ones stay', async () => {
    const tags = ['v1.0.0', 'v1.1.0-rc.1', 'v1.1.0beta2', 'sdk-1.0', 'v2.0.0'];
    const releases = tags.map((tag, index) => aRelease(index, { tag }));
    releases[4].publishedAt = new Date(clock + 900_000);
    const source = await scopeWith({ releases }, { releasesAsDeployments: true, branchPattern: '^v' });
    await source.sync();
    expect(column(await inProduction(source), 'name')).toEqual(['v1.0.0']);
    releases.shift();
    await source.sync();
    expect(column(await inProduction(source), 'name')).toEqual(['v1.0.0', 'v2.0.0']);
  });

  test('cost no request without the rule, and leave when it is unset', async () => {
    const source = await scopeWith({ releases: [aRelease(1)] }, { releasesAsDeployments: true });
    await source.sync();
    expect(await inProduction(source)).toHaveLength(1);
    await source.changeRules({ releasesAsDeployments: false });
    expect((await source.sync()).requests.join()).not.toContain('releases');
    expect(await source.rows('cicd_deployments')).toEqual([]);
  });

  test('that are switched off give a warning', async () => {
    const source = await scopeWith({}, { releasesAsDeployments: true });
    options.disabled = { [source.repository.id]: ['releases'] };
    expect((await source.sync()).warnings).toEqual([expect.stringContaining('has releases switched off')]);
  });
});

describe.each([false, true])('rules on pipelines and branches (REST only: %s)', (refuseGraphql) => {
  const runs = [
    aRun(1, { workflow: 'Release' }),
    aRun(2, { workflow: 'Release', branch: 'feature/x' }),
    aRun(3, { workflow: 'Nightly' }),
    aRun(4),
    aRun(5, { parentId: aRun(1).id, sha: aRun(1).sha }),
  ];
  const records = runs.map(({ number, branch }) => aDeployment(number, { branch, jobId: aJob(number, 1).id }));

  test.each([
    ['jobs', { runs }, { deploymentPattern: 'deploy' }],
    ['records', { runs, deployments: records }, {}],
  ])('choose among %s, with no request', async (_, fields, rules) => {
    options.refuseGraphql = refuseGraphql;
    const source = await scopeWith(fields, rules);
    await source.sync();
    const chosenBy = async (changes) => {
      await source.changeRules({ pipelinePattern: null, branchPattern: null, ...changes });
      await source.sync({ skipCollectors: true });
      return column(await inProduction(source), 'cicd_pipeline_id').map((id) => Number(id.at(-1)));
    };
    expect(await chosenBy({ pipelinePattern: '^Release$' })).toEqual([1, 2, 5]);
    expect(await chosenBy({ branchPattern: '^main$' })).toEqual([1, 3, 4, 5]);

    const both = { ...rules, pipelinePattern: '^Release$', branchPattern: '^main$' };
    const preview = await system.api.post(`${source.path}/scope-configs/preview`, both);
    expect(preview.jobs.totals.production + preview.environments.totals.production).toBe(2);
    expect(preview.pipelines.items).toEqual([
      { name: 'Release', count: 3, matches: true },
      { name: 'Nightly', count: 1, matches: false },
    ]);
    expect(preview.branches.totals).toEqual({ names: 2, count: 5, matches: 4 });
  });
});

describe('the connection test', () => {
  const tryOut = async () => {
    host();
    const { body } = await system.api.send('POST', '/plugins/gitlab/test', connection());
    return body.message ?? body.detail;
  };

  test("names each of a fine-grained token's missing permissions", async () => {
    options.lacks = { 'Merge Request: Read': /merge_requests/, 'Deployment: Read': /deployments/ };
    expect(await tryOut()).toMatch(/needs the right to read merge requests and the right to read deployments/);
    expect(await tryOut()).toContain('the token needs Merge Request: Read');
  });

  test('does not take a feature that is switched off for a missing permission', async () => {
    options.disabled = new Proxy({}, { get: () => ['issues', 'repository'] });
    expect(await tryOut()).toBe('Signed in to GitLab as reporter');
  });

  test.each([
    [{ scopes: ['read_api'] }, 'lacks the scope read_repository'],
    [{ accessLevel: 10 }, 'has the Reporter role in no project'],
    [{ version: '16.11.2-ee' }, 'GitLab 16.11.2-ee is older than 17.0'],
  ])('warns of %j', async (setup, remark) => {
    Object.assign(options, setup);
    expect(await tryOut()).toContain(remark);
  });
});

test('a sync warns of an old server and a low role, until they are raised', async () => {
  Object.assign(options, { version: '16.11.2-ee', accessLevel: 15 });
  const source = await scopeWith({});
  const expected = [/older than 17.0.*child pipelines/, /below Reporter/].map(expect.stringMatching);
  expect([(await source.sync()).warnings, (await source.sync()).warnings]).toEqual([expected, expected]);
  Object.assign(options, { version: '17.0.0', accessLevel: 20 });
  expect((await source.sync()).warnings).toEqual([]);
});

test('an old server is reported although the first sync could not read its version', async () => {
  options.version = '16.11.2-ee';
  const source = await scopeWith({});
  server.faults.inject({ when: /\/version/, answer: { status: 404, body: {} } });
  expect((await source.sync()).warnings).toEqual([]);
  expect((await source.sync()).warnings).toEqual([expect.stringContaining('older than 17.0')]);
});

describe('a record that a full listing omits', () => {
  test('is kept while it is confidential and the role is too low to see it', async () => {
    const source = await scopeWith({ issues: many(3, (number) => anIssue(number, { isConfidential: number > 1 })) });
    await source.sync();
    source.repository.issues.splice(0, 2);
    options.accessLevel = 10;
    expect((await source.sync()).warnings).toContainEqual(expect.stringMatching(/^Confidential issues .* are kept/));
    await source.sync({ fullSync: true });
    expect(column(await source.rows('issues'), 'issue_key')).toEqual(['2', '3']);
    options.accessLevel = 20;
    await source.sync();
    expect(column(await source.rows('issues'), 'issue_key')).toEqual(['3']);
  });

  test.each([
    ['issues', 'issues'],
    ['merge_requests', 'pull_requests'],
  ])('is kept if GitLab shows it by its number: %s', async (list, table) => {
    const source = await scopeWith({ issues: many(2, anIssue), changeRequests: many(2, aChangeRequest) });
    await source.sync();
    const answer = { status: 200, body: [{ id: 'unreadable' }] };
    server.faults.inject({ when: new RegExp(`/${list}\\?.*order_by`), times: Infinity, answer });
    await source.sync({ fullSync: true });
    expect(await source.rows(table)).toHaveLength(2);
  });
});

test('a deployment that is read while its pipeline cannot be is classified once that is read', async () => {
  const runs = [aRun(1, { workflow: 'Release' }), aRun(2, { workflow: 'Nightly' })];
  const deployments = runs.map(({ number }) => aDeployment(number, { jobId: aJob(number, 1).id }));
  const source = await scopeWith({ runs, deployments }, { pipelinePattern: '^Release$' });
  server.faults.inject({ when: /pipelines\?/, times: Infinity, answer: { status: 422, body: {} } });
  await source.attempt();
  await source.attempt();
  expect(await inProduction(source)).toHaveLength(2);
  server.faults.clear();
  await source.sync();
  expect(await inProduction(source)).toHaveLength(1);
});

test('the preview says so when no pipeline has a name for pipelinePattern', async () => {
  const source = await scopeWith({ runs: [aRun(1)] });
  await source.sync();
  const { caveats } = await system.api.post(`${source.path}/scope-configs/preview`, { pipelinePattern: 'deploy' });
  expect(caveats).toEqual([expect.stringContaining('No collected pipeline has a name')]);
});

describe('records whose details cannot be fetched', () => {
  const only = { subtasks: ['collectPipelines', 'convertPipelines'] };
  const jobsOf = (number) => `pipelines/${aRun(number).id}/jobs`;
  const skipsOf = ({ warnings }) => warnings.filter((warning) => warning.startsWith('A record was skipped'));
  const stored = async (source) => (await source.rows('cicd_pipelines')).length;
  const refuse = (when) => server.faults.inject({ when, times: Infinity, answer: { status: 422, body: {} } });

  beforeEach(() => {
    options.refuseGraphql = true;
  });

  test('are asked for in smaller pages first', async () => {
    const source = await scopeWith({ runs: [aRun(1, { jobs: many(88, (position) => aJob(1, position)) })] });
    server.faults.inject({ when: /jobs\?.*per_page=100/, times: Infinity, answer: BAD_GATEWAY });
    expect(skipsOf(await source.sync(only))).toEqual([]);
    expect(await source.rows('cicd_tasks')).toHaveLength(88);
  });

  test('are skipped with a warning, and tried at each sync until they come', async () => {
    const source = await scopeWith({ runs: many(3, aRun) });
    server.faults.inject({ when: new RegExp(jobsOf(2)), times: Infinity, answer: BAD_GATEWAY });
    expect(skipsOf(await source.sync(only))).toEqual([expect.stringContaining(jobsOf(2))]);
    server.faults.clear();
    refuse(new RegExp(jobsOf(2)));
    expect([skipsOf(await source.sync(only)).length, await stored(source)]).toEqual([1, 2]);

    server.faults.clear();
    expect([skipsOf(await source.sync(only)), await stored(source)]).toEqual([[], 3]);
    expect((await source.sync(only)).requests.join()).not.toContain('jobs');
  });

  test('keep what is stored of them through a full sync, unless they turn out to be deleted', async () => {
    const source = await scopeWith({ changeRequests: many(2, aChangeRequest) });
    await source.sync();
    refuse(/merge_requests\/1\/notes/);
    expect(skipsOf(await source.sync({ fullSync: true }))).toHaveLength(1);
    expect(await source.rows('pull_requests')).toHaveLength(2);
    source.repository.changeRequests.shift();
    await source.sync({ fullSync: true });
    expect(await source.rows('pull_requests')).toHaveLength(1);
  });

  test('fail the sync when many are in a row, and later syncs get past them', async () => {
    const source = await scopeWith({ runs: many(13, aRun) });
    refuse(new RegExp(many(12, (number) => jobsOf(number + 1)).join('|')));
    expect((await source.attempt(only)).status).toBe('TASK_FAILED');
    expect([skipsOf(await source.sync(only)).length, await stored(source)]).toEqual([12, 1]);
  });

  test('go through REST alone when they break a query, and the others stay with GraphQL', async () => {
    options.refuseGraphql = false;
    const source = await scopeWith({ runs: many(2, aRun) });
    server.faults.inject({ when: /graphql/, times: 1 + 5, answer: BAD_GATEWAY });
    const { warnings, requests } = await source.sync(only);
    expect([warnings, await stored(source)]).toEqual([[], 2]);
    expect(requests.filter((request) => request.includes('/jobs'))).toHaveLength(1);
  });
});
