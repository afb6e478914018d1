import { Database } from '@leadline/database';
import { Outbox } from '@leadline/outbox';
import { createDatabase } from '@leadline/testing';
import { RunQueues } from '../pipelines/run-queues';
import { runnerSchema } from '../schema';
import { SyncStates } from '../syncs/sync-states';
import { ProjectRuns } from './project-runs';

let database, syncs, queues, runs, project;
let projects = 0;

beforeAll(async () => {
  database = await Database.open(await createDatabase(), runnerSchema);
  syncs = new SyncStates(database, new Outbox(database, null, { repeat: () => undefined }));
  queues = new RunQueues(database, { wake: () => undefined }, syncs);
  runs = new ProjectRuns(database, queues);
});
beforeEach(() => (project = { id: ++projects, name: 'shop', revision: 5 }));
afterAll(() => database.close());

const planOf = (plugin) => [[{ plugin, options: {} }]];
const sync = { skipCollectors: false, fullSync: false };
const start = async (request = {}) =>
  (await runs.start({ project, plan: planOf('dora'), trigger: 'change', skipOnFail: false, sync, ...request })).id;
const stored = () => database.query('select id, status from pipelines where project_id = $1 order by id', [project.id]);

async function endTask(status) {
  await database.query(
    `update tasks set status = $2, due = false where due and pipeline_id in (select id from pipelines where project_id = $1)`,
    [project.id, status],
  );
  await queues.advance({ projectId: project.id });
}

it('starts one pipeline for a request that is repeated, even at once', async () => {
  const ids = await Promise.all([1, 2, 3].map(() => start({ trigger: 'manual', idempotencyKey: 'once' })));

  expect(new Set(ids).size).toBe(1);
});

it('joins a waiting run of the same plan, but never one that has begun and may have read older data', async () => {
  const [running, waiting, joined] = [await start(), await start(), await start()];

  expect(waiting).not.toBe(running);
  expect(joined).toBe(waiting);
  expect(await start({ plan: planOf('other') })).not.toBe(waiting);
  expect(await start({ trigger: 'manual' })).not.toBe(await start({ trigger: 'manual' }));
});

it("runs a project's pipelines one at a time, in order", async () => {
  for (const plugin of ['a', 'b', 'c']) await start({ plan: planOf(plugin) });

  await endTask('TASK_FAILED');

  expect((await stored()).map(({ status }) => status)).toEqual(['TASK_FAILED', 'TASK_RUNNING', 'TASK_CREATED']);
});

it.each([
  ['delivery', [1, 2, 3]],
  ['data', [1, 2, 3]],
  ['schedule', [0, 1, 2, 3]],
])('keeps of the %s runs those numbered %j', async (trigger, kept) => {
  const ids = [];
  for (const status of ['TASK_COMPLETED', 'TASK_FAILED', 'TASK_COMPLETED', 'TASK_COMPLETED']) {
    ids.push(await start({ trigger }));
    await endTask(status);
  }

  expect((await stored()).map(({ id }) => ids.indexOf(id))).toEqual(kept);
});

it('keeps the name of the highest revision, in whatever order they come', async () => {
  await runs.rename({ ...project, name: 'store', revision: 6 });
  await start();

  expect(await database.query('select name from projects where id = $1', [project.id])).toEqual([{ name: 'store' }]);
});

it('refuses a request that was under way when its project was deleted', async () => {
  await runs.drop({ ...project, revision: 6 });

  await expect(start()).rejects.toThrow('The project "shop" has been deleted');
});

describe('an ended sync', () => {
  const events = async () => {
    const sql = `select event -> 'data' as data from outbox where topic = $1 order by event -> 'data' -> 'sequence'`;
    return (await database.query(sql, [`sync/${project.id}`])).map(({ data }) => data);
  };
  const failing = async () =>
    (await syncs.failingConnections()).filter(({ blueprintId }) => blueprintId === project.id);

  async function run(status, request = {}) {
    const plan = [[{ plugin: 'gitextractor', options: { repoId: 'github:GithubRepo:4:17' } }]];
    const id = await start({ trigger: 'schedule', plan, ...request });
    await endTask(status);
    return id;
  }

  it("is announced, and a repository's failure is that of its connection until a sync collects again", async () => {
    const pipelineId = await run('TASK_FAILED');
    await run('TASK_COMPLETED', { trigger: 'change' });
    await run('TASK_COMPLETED', { sync: { ...sync, skipCollectors: true } });

    expect(await syncs.failureOf(project.id)).toMatchObject({ pipelineId });
    expect(await failing()).toMatchObject([{ pluginName: 'github', connectionId: 4, projectName: 'shop', pipelineId }]);

    await run('TASK_COMPLETED');

    expect([await syncs.failureOf(project.id), await failing()]).toEqual([null, []]);
    expect(await events()).toMatchObject([
      { project, sequence: 1, status: 'TASK_FAILED', connections: [{ connectionId: 4 }] },
      { project, sequence: 2, status: 'TASK_COMPLETED', connections: [] },
    ]);
  });

  it('does not end the failure of a later one', async () => {
    const [old, pipelineId] = [await run('TASK_FAILED'), await run('TASK_FAILED')];

    await database.transaction(({ em }) =>
      syncs.record(em, { id: old, project, trigger: 'manual', status: 'TASK_COMPLETED', finishedAt: new Date() }),
    );

    expect(await syncs.failureOf(project.id)).toMatchObject({ pipelineId });
    expect(await events()).toHaveLength(2);
  });

  it('is announced if no plan could be made', async () => {
    await start({ trigger: 'schedule', plan: [], problem: 'jira is not running' });

    expect(await events()).toMatchObject([{ status: 'TASK_FAILED', message: 'jira is not running' }]);
  });

  it('is forgotten with its project', async () => {
    await run('TASK_FAILED');
    await runs.drop({ ...project, revision: 6 });

    expect(await failing()).toEqual([]);
  });
});
