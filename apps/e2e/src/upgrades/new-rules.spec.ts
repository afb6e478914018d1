import { Settings } from '@leadline/contracts';
import { defineSource, defineTasks, loadScope } from '@leadline/plugin-sdk';
import { project } from '@leadline/project';
import { eventually } from '@leadline/testing';
import { z } from 'zod';
import { startSystem } from '../support/system.fixture';

let system;
let done = [];
const failing = new Set();
const running = new Set();

/** A source from outside the core, which notes what its subtasks do. */
function sourceOf(name, rulesVersion) {
  const model = {
    name,
    title: 'Notes',
    rulesVersion,
    entities: ['TICKET', 'CICD'],
    connection: z.object({}),
    scope: z.object({ key: z.string() }),
    scopeKey: 'key',
    scopeModel: 'Note',
    rules: z.object({ word: z.string().default('any') }),
    planScope: ({ connectionId, scopeId, entities }) => [
      [{ plugin: name, subtasks: tasks.subtasksFor(entities), options: { connectionId, scopeId } }],
    ],
  };
  const step = (subtask, more) => ({
    name: subtask,
    ...more,
    async run({ scopeId }) {
      if (failing.has(scopeId)) throw new Error('It broke');
      done.push(`${scopeId} ${subtask} ${rulesVersion}`);
    },
  });
  const tasks = defineTasks({
    options: z.object({ connectionId: z.int(), scopeId: z.string() }),
    lockKey: ({ scopeId }) => scopeId,
    open: ({ connectionId, scopeId }, task) => loadScope(task, model, connectionId, scopeId),
    subtasks: [
      step('collect', { collects: true }),
      step('issues', { entities: ['TICKET'] }),
      step('builds', { entities: ['CICD'] }),
    ],
  });
  return defineSource(model, tasks);
}

async function start(service) {
  const started = await service.start(new Settings(system.environment));
  running.add(started);
  return () => running.delete(started) && started.stop();
}

const addProject = (name, connections) =>
  system.api.post('/projects', { name, blueprint: { isManual: true, connections } });
const only = (entity, source) => ({
  ...source,
  scopes: source.scopes.map((scope) => ({ ...scope, entities: [entity] })),
});
const upgradesOf = async (name) =>
  (await system.api.get('/pipelines?trigger=upgrade')).pipelines
    .filter(({ projectName }) => projectName === name)
    .map(({ status }) => status);
const upgraded = (name, statuses) => eventually(async () => expect(await upgradesOf(name)).toEqual(statuses), 20_000);

beforeAll(async () => {
  system = await startSystem({ plugins: [] });
  await start(project);
});
beforeEach(() => (done = []));
afterAll(async () => {
  await Promise.all([...running].map((service) => service.stop()));
  await system.stop();
});

it("applies a plugin's new rules once to each of its projects, whatever becomes of the others", async () => {
  const [stopOld, stopOther] = await Promise.all([start(sourceOf('notes', 1)), start(sourceOf('other', 1))]);
  const scope = async (plugin, key) => only('TICKET', await system.api.connect(plugin, {}, [{ key }]));
  await addProject('broken', [await scope('notes', 'b')]);
  await addProject('waiting', [await scope('notes', 'w'), await scope('other', 'o')]);
  await addProject('sound', [await scope('notes', 's')]);
  await addProject('apart', [await scope('other', 'a')]);
  failing.add('b');
  const failedSync = await system.api.sync('broken');

  await Promise.all([stopOld(), stopOther()]);
  await start(sourceOf('notes', 2));
  await Promise.all([upgraded('sound', ['TASK_COMPLETED']), upgraded('broken', ['TASK_FAILED'])]);
  failing.clear();
  expect(await upgradesOf('waiting')).toEqual([]);

  await start(sourceOf('other', 1));
  await Promise.all([upgraded('waiting', ['TASK_COMPLETED']), upgraded('broken', ['TASK_COMPLETED'])]);
  await eventually(async () =>
    expect(
      await system.sql(`select from project.rule_versions where run is not null or applied ->> 'notes' < (
      select max(applied ->> 'notes') from project.rule_versions)`),
    ).toEqual([]),
  );
  expect(done.toSorted()).toEqual(['b issues 2', 'o issues 1', 's issues 2', 'w issues 2']);
  expect(JSON.stringify(await system.api.get('/projects/broken/readiness'))).toContain(
    `The last sync failed (run ${failedSync.id},`,
  );
});

it('does not let a replica with the old rules pass for an upgraded one', async () => {
  const stopOld = await start(sourceOf('mixed', 1));
  await addProject('mixed', [only('TICKET', await system.api.connect('mixed', {}, [{ key: 'm' }]))]);
  // The new replica announces itself and is gone again, so only the old one can take the task.
  await system.sql(`update project.rule_versions set check_at = now() + interval '1 hour'`);
  await (
    await start(sourceOf('mixed', 2))
  )();
  await system.sql('update project.rule_versions set check_at = now()');
  await upgraded('mixed', ['TASK_FAILED']);

  await stopOld();
  await start(sourceOf('mixed', 2));
  await upgraded('mixed', ['TASK_COMPLETED']);
  expect(done).toEqual(['m issues 2']);
});

it('keeps a notice on a scope while its rows follow other rules than it has', async () => {
  await start(sourceOf('ruled', 1));
  const source = await system.api.connect('ruled', {}, [{ key: 'shop' }, { key: 'never synced' }], { word: 'one' });
  const base = `/plugins/ruled/connections/${source.connectionId}`;
  const shop = { ...source, scopes: [{ scopeId: 'shop' }] };
  await addProject('issues', [only('TICKET', shop)]);
  await addProject('builds', [only('CICD', shop)]);
  await Promise.all([system.api.sync('issues'), system.api.sync('builds')]);
  const notices = () => system.sql('select scope_id, code, text from lake.scope_notices');
  const STALE = [{ scope_id: 'ruled:Note:1:shop', code: 'staleData', text: expect.stringMatching(/shop.*Sync/) }];

  // So the runs that the edits start convert nothing.
  failing.add('shop');
  for (const [path, body, expected] of [
    ['scope-configs/1', { name: 'renamed' }, []],
    ['scope-configs/1', { word: 'two' }, STALE],
    ['scope-configs/1', { word: 'one' }, []],
    ['scopes/shop', { scopeConfigId: null }, STALE],
  ]) {
    await system.api.patch(`${base}/${path}`, body);
    expect([body, await notices()]).toEqual([body, expected]);
  }
  await eventually(async () => {
    const ofThirdEdit = `select from runner.pipelines where idempotency_key like 'rules/%/3' and finished_at is not null`;
    expect(await system.sql(ofThirdEdit)).toHaveLength(2);
  });
  await system.api.sync('issues');
  expect(await notices()).toEqual(STALE);

  failing.clear();
  done = [];
  await system.api.sync('issues');
  expect([await notices(), done]).toEqual([[], ['shop collect 1', 'shop issues 1', 'shop builds 1']]);
  await system.api.put(`${base}/scopes`, { data: [{ key: 'shop', scopeConfigId: 1 }] });
  expect(await notices()).toEqual(STALE);
});
