import { PLUGINS } from '@leadline/cli';
import { runnerService } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { project } from '@leadline/project';
import { runner } from '@leadline/runner';
import { eventually } from '@leadline/testing';
import { releasedRepository } from './support/history.fixture';
import { probePlugin } from './support/probe.fixture';
import { startSystem } from './support/system.fixture';

const probe = probePlugin({ runAfter: ['dora', 'gitextractor'] });
let system, repository, git;

const task = (label, options = {}) => ({ plugin: 'probe', options: { label, ...options } });
const run = (plan, settings = {}) => system.api.post('/pipelines', { name: 'by hand', plan, ...settings });
const tasksOf = async (id) => (await system.api.get(`/pipelines/${id}/tasks`)).tasks;
const statusesOf = async (id) => (await tasksOf(id)).map(({ status }) => status.replace('TASK_', ''));
const started = (label) => eventually(() => expect(probe.started).toContain(label));
const trigger = ({ blueprint }) => system.api.post(`/blueprints/${blueprint.id}/trigger`);
const probedProject = (name, connections = []) =>
  system.api.post('/projects', {
    name,
    metrics: [{ pluginName: 'probe', pluginOption: { label: name } }],
    blueprint: { connections },
  });

beforeAll(async () => {
  const plugins = [...PLUGINS.filter(({ name }) => ['gitextractor', 'refdiff', 'dora'].includes(name)), probe.service];
  system = await startSystem({
    plugins,
    environment: { LEADLINE_TASK_LEASE_SECONDS: '5', LEADLINE_PLUGIN_WAIT_SECONDS: '3' },
  });
  repository = await releasedRepository();
  git = await system.api.connect('gitextractor', {}, [{ name: 'app', url: repository.path }]);
});

beforeEach(() => {
  probe.started.length = 0;
  probe.stopped.length = 0;
  probe.held.clear();
  probe.failing.clear();
});

afterAll(() => Promise.all([system.stop(), repository.remove()]));

it('discovers, orders and runs a plugin from outside the core', async () => {
  await probedProject('outside', [git]);

  const { status, plan } = await system.api.sync('outside');

  expect(plan.map((stage) => stage.map(({ plugin }) => plugin))).toEqual([
    ['gitextractor'],
    ['refdiff'],
    ['dora'],
    ['probe'],
  ]);
  expect(status).toBe('TASK_COMPLETED');
  expect(probe.started).toContain('outside');
});

it("runs a stage's tasks together, shows their progress, and opens the next stage after the last", async () => {
  probe.held.add('a').add('b');
  const { id } = await run([[task('a'), task('b')], [task('c')]]);
  await eventually(async () => {
    const running = {
      status: 'TASK_RUNNING',
      progressDetail: { subTaskName: 'work', finishedRecords: 3, totalRecords: 7 },
    };
    expect(await tasksOf(id)).toMatchObject([
      { ...running, warnings: ['a is a drill'] },
      running,
      { status: 'TASK_CREATED' },
    ]);
  });

  probe.held.delete('a');
  await eventually(async () => expect(await statusesOf(id)).toEqual(['COMPLETED', 'RUNNING', 'CREATED']));
  probe.held.delete('b');

  expect(await system.api.ended(id)).toMatchObject({ status: 'TASK_COMPLETED', totalTasks: 3, finishedTasks: 3 });
  expect(probe.stopped).toEqual(['a', 'b', 'c']);
});

it.each([
  [false, 'TASK_FAILED', ['COMPLETED', 'FAILED', 'CANCELLED']],
  [true, 'TASK_PARTIAL', ['COMPLETED', 'FAILED', 'COMPLETED']],
])(
  'with skipOnFail %s, ends %s, and a rerun repeats the failed task and what follows',
  async (skipOnFail, status, statuses) => {
    probe.failing.add('b');
    const { id } = await run([[task('a'), task('b')], [task('c')]], { skipOnFail });
    expect(await system.api.ended(id)).toMatchObject({ status, message: 'probe: b broke' });
    expect(await statusesOf(id)).toEqual(statuses);

    probe.failing.clear();
    probe.started.length = 0;
    await system.api.post(`/pipelines/${id}/rerun`);

    expect(await system.api.ended(id)).toMatchObject({ status: 'TASK_COMPLETED', message: '' });
    expect(probe.started).toEqual(['b', 'c']);
  },
);

it('keeps two tasks of one scope apart, across pipelines', async () => {
  probe.held.add('first');
  await run([[task('first', { lock: 'scope' })]]);
  await started('first');
  const { id } = await run([[task('second', { lock: 'scope' }), task('free')]]);
  await eventually(async () => expect(await statusesOf(id)).toEqual(['CREATED', 'COMPLETED']));

  probe.held.clear();

  await system.api.ended(id);
  expect(probe.stopped).toEqual(['free', 'first', 'second']);
});

it('cancels a running and a queued pipeline for good, and hands an interrupted task back across a restart', async () => {
  probe.held.add('one').add('busy');
  const running = await run([[task('one')], [task('two')], [task('three')]], { skipOnFail: true });
  const busy = await probedProject('busy');
  const [ahead, queued] = [await trigger(busy), await trigger(busy)];
  await Promise.all([started('one'), started('busy')]);
  expect(queued.status).toBe('TASK_CREATED');

  await system.api.delete(`/pipelines/${running.id}`);
  await system.api.delete(`/pipelines/${queued.id}`);
  await eventually(() => expect(probe.stopped).toEqual(['one']));
  await system.restart();
  probe.held.clear();

  expect(await system.api.ended(ahead.id)).toMatchObject({ status: 'TASK_COMPLETED', message: '' });
  for (const { id } of [running, queued]) expect((await system.api.ended(id)).status).toBe('TASK_CANCELLED');
  expect(probe.started.sort()).toEqual(['busy', 'busy', 'one']);
});

it('cancels the run of a project that is deleted, and keeps no row of it', async () => {
  probe.held.add('doomed');
  const { blueprint } = await probedProject('doomed', [git]);
  await started('doomed');
  const { id } = await trigger({ blueprint });
  const rowsLeft = async () => {
    const [{ sql }] = await system.sql(
      `select string_agg(format('select from %I.%I where project_id = $1', table_schema, table_name), ' union all ') as sql
       from information_schema.columns where column_name = 'project_id'`,
    );
    return (await system.sql(sql, [blueprint.id])).length;
  };
  expect(await rowsLeft()).toBeGreaterThan(5);

  await system.api.delete('/projects/doomed');

  expect(await system.api.ended(id)).toMatchObject({ status: 'TASK_CANCELLED', projectName: null });
  await eventually(async () => expect(await rowsLeft()).toBe(0));
  probe.held.delete('doomed');
  await system.api.post(`/pipelines/${id}/rerun`);
  await system.api.ended(id);
  expect(await rowsLeft()).toBe(0);
});

it('fires a schedule once, however many replicas run', async () => {
  const replicas = await Promise.all([project, project, runner].map((service) => service.start(system.settings)));
  const { blueprint } = await system.api.post('/projects', {
    name: 'nightly',
    blueprint: { cronConfig: '0 0 29 2 *', connections: [git] },
  });

  await system.sql(`update project.blueprints set next_run_at = now() where id = $1`, [blueprint.id]);

  await eventually(async () =>
    expect((await system.api.get(`/blueprints/${blueprint.id}`)).nextRunAt).toBe(blueprint.nextRunAt),
  );
  await Promise.all(replicas.map((replica) => replica.stop()));
  expect((await system.api.get(`/blueprints/${blueprint.id}/pipelines`)).pipelines).toMatchObject([
    { trigger: 'schedule' },
  ]);
});

it('starts one pipeline for requests with the same key', async () => {
  const bus = await Bus.connect(system.environment.NATS_URL, 'test');
  const request = {
    project: { id: 999, name: 'keyed', revision: 1 },
    plan: [],
    trigger: 'schedule',
    skipOnFail: true,
    idempotencyKey: 'once',
  };

  const pipelines = await Promise.all([1, 2, 3].map(() => bus.call(runnerService, 'runProject', request))).finally(() =>
    bus.close(),
  );

  expect(new Set(pipelines.map(({ id }) => id)).size).toBe(1);
});

it("delivers a dead worker's task again, three times in all", async () => {
  probe.held.add('fragile');
  const { id } = await run([[task('fragile')]]);

  for (const attempts of [1, 2, 3]) {
    await eventually(() => expect(probe.started).toHaveLength(attempts));
    // To the runner, a worker whose reports no longer count is as good as dead.
    await system.sql(`update runner.tasks set attempt = attempt + 1, lease_until = now() where pipeline_id = $1`, [id]);
  }

  expect(await system.api.ended(id)).toMatchObject({
    status: 'TASK_FAILED',
    message: expect.stringContaining('3 times'),
  });
});

it('fails a task whose plugin stays down', async () => {
  const absent = await probePlugin({ name: 'absent' }).service.start(system.settings);
  probe.held.add('gate');
  const { id } = await run([[task('gate')], [{ plugin: 'absent', options: { label: 'never' } }]]);
  await absent.stop();

  probe.held.clear();

  expect(await system.api.ended(id)).toMatchObject({
    status: 'TASK_FAILED',
    message: expect.stringContaining('absent: The plugin'),
  });
});

it.each([
  [[[{ plugin: 'gitea' }]], 'plan[0][0].plugin: there is no plugin named "gitea"'],
  [[[task('a')], [{ plugin: 'probe' }]], 'plan[1][0].options.label: is required'],
  [[[{ ...task('a'), subtasks: ['rest'] }]], 'plan[0][0].subtasks: probe has no "rest"'],
  [[[]], 'plan: must hold a task'],
])('refuses the hand-written plan %j', async (plan, cause) => {
  const { count } = await system.api.get('/pipelines');

  const { body } = await system.api.send('POST', '/pipelines', { name: 'wrong', plan });

  expect(body).toMatchObject({ status: 400, detail: expect.stringContaining(cause) });
  expect((await system.api.get('/pipelines')).count).toBe(count);
});
