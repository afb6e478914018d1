import { setTimeout as delay } from 'node:timers/promises';
import { Settings } from '@leadline/contracts';
import { dora } from '@leadline/dora';
import { jenkins } from '@leadline/jenkins';
import { planner } from '@leadline/planner';
import { refdiff } from '@leadline/refdiff';
import { aCompany, serve } from '@leadline/simulator';
import { eventually } from '@leadline/testing';
import { webhook } from '@leadline/webhook';
import { apiAt, VIEWER_TOKEN } from '../support/api.fixture';
import { probePlugin } from '../support/probe.fixture';
import { startInfrastructure, startSystem } from '../support/system.fixture';
import { actionsOn } from './services.fixture';

let system, api, actions, nats;

beforeAll(async () => {
  system = await startSystem({ plugins: [webhook, jenkins, refdiff, dora] });
  ({ api } = system);
  actions = actionsOn(system);
  nats = await actions.nats();
});
afterAll(async () => {
  await nats.close();
  await system.stop();
});

const withMetric = (name, plugin, connections) =>
  api.post('/projects', {
    name,
    metrics: [{ pluginName: 'dora' }, { pluginName: plugin }],
    blueprint: { isManual: true, connections },
  });

it('updates the projects of a webhook while the plugin of one is stopped, and that one once it is back', async () => {
  const { service } = probePlugin({ name: 'flaky' });
  let plugin = await service.start(system.settings);
  const { hook, deploy } = await actions.webhook();
  await Promise.all([api.createProject('a', [hook]), withMetric('m', 'flaky', [hook]), api.createProject('z', [hook])]);
  await Promise.all(['a', 'm', 'z'].map((name) => actions.settled(name, 0)));
  await plugin.stop();

  await deploy('2026-01-20T09:00:00Z');
  const deliveredAt = Date.now();

  await Promise.all(['a', 'z'].map((name) => actions.settled(name, 1)));
  // A fraction of a second on an idle machine; the rest allows for a busy one.
  expect(Date.now() - deliveredAt).toBeLessThan(5000);
  await eventually(async () => expect(await actions.staleness('m')).toContain('Newer data has come in'));
  expect(await actions.staleness('a')).toBeUndefined();
  // The caveat takes five seconds to appear, in which m was retried several times.
  const [last] = await system.sql('select max(id) as id from runner.pipelines');
  for (const name of ['a', 'z']) {
    const deliveries = (await actions.runs(name)).filter(({ trigger }) => trigger === 'delivery');
    expect(deliveries).toHaveLength(1);
    expect(last.id - deliveries[0].id).toBeLessThanOrEqual(1);
  }

  plugin = await service.start(system.settings);
  await actions.settled('m', 1);
  expect(await actions.staleness('m')).toBeUndefined();
  await api.delete('/projects/m');
  await plugin.stop();
  await api.delete('/plugins/flaky');
});

it('serves and updates other projects while seven triggers and an event wait on a plugin that hangs', async () => {
  const plugin = await probePlugin({ name: 'hanging' }).service.start(system.settings);
  const { hook, deploy } = await actions.webhook();
  const { blueprint } = await withMetric('blocked', 'hanging', [hook]);
  await api.createProject('free', [hook]);
  await actions.settled('blocked', 0);
  await plugin.stop();
  const silent = nats.subscribe('rpc.hanging.plan', { callback: () => undefined });
  await nats.flush();

  let answered = 0;
  const triggers = Array.from({ length: 7 }, () =>
    api.send('POST', `/blueprints/${blueprint.id}/trigger`).finally(() => answered++),
  );
  await eventually(() => expect(silent.getReceived()).toBe(7));
  await deploy('2026-01-20T09:00:00Z');
  await actions.settled('free', 1);
  await api.patch('/projects/blocked', { description: 'Still editable' });

  expect(answered).toBe(0);
  for (const { body } of await Promise.all(triggers)) expect(body.detail).toBe('hanging did not answer within 10 s');
  silent.unsubscribe();
  await api.delete('/projects/blocked');
  await api.delete('/plugins/hanging');
});

it('stops the planner while its event handlers overlap', async () => {
  const own = await startInfrastructure();
  const running = await planner.start(new Settings(own.environment));
  const client = await actionsOn(own).nats();
  const described = client.subscribe('rpc.project.describe', {
    callback: (_, request) => {
      const response = { failure: { kind: 'unavailable', message: 'Slow', fields: [] } };
      setTimeout(
        () =>
          client.isClosed() || request.respond(JSON.stringify({ id: request.json().id, response, isDisposed: true })),
        1000,
      );
    },
  });
  let id = 0;
  const publish = () => {
    const data = { project: { id: ++id, name: 'any', revision: 2 }, metrics: [], scopes: [] };
    client.publish(
      'event.ProjectMetricsChanged',
      JSON.stringify({ type: 'ProjectMetricsChanged', data, correlationId: 'test' }),
    );
  };
  const publishing = setInterval(publish, 200);
  await eventually(() => expect(described.getReceived()).toBeGreaterThan(3));

  const outcome = await Promise.race([
    running.stop().then(() => 'stopped'),
    delay(20_000, 'still running', { ref: false }),
  ]);

  clearInterval(publishing);
  await client.close();
  await own.stop();
  expect(outcome).toBe('stopped');
});

it("runs other connections' tasks while more tasks than there are workers wait on one's rate limit", async () => {
  const limited = await serve(
    aCompany(),
    {},
    () => (_, response) => response.set('Retry-After', '3000').sendStatus(429),
  );
  const refusing = await serve(aCompany(), {}, () => (_, response) => response.sendStatus(401));
  const start = async ({ url }, jobs) => {
    const scopes = jobs.map((fullName) => ({ fullName }));
    const { connectionId } = await api.connect(
      'jenkins',
      { endpoint: url, username: 'ci', password: 'secret' },
      scopes,
    );
    const plan = [scopes.map((scope) => ({ plugin: 'jenkins', options: { connectionId, ...scope } }))];
    return (await api.post('/pipelines', { name: 'jobs', plan })).id;
  };
  const tasksOf = async (id) => (await api.get(`/pipelines/${id}/tasks`)).tasks;

  const waiting = await start(limited, [...'abcdefghij']);
  await eventually(async () => expect((await tasksOf(waiting)).at(-1).message).toContain('rate limit'));
  const other = await api.ended(await start(refusing, ['a']));

  expect(other.message).toContain('401');
  expect((await tasksOf(waiting)).at(-1)).toMatchObject({ status: 'TASK_CREATED', attempt: 1 });
  expect(limited.requests.length).toBeLessThanOrEqual(4);
  await api.delete(`/pipelines/${waiting}`);
  expect(await tasksOf(waiting)).toMatchObject(Array(10).fill({ status: 'TASK_CANCELLED', message: '' }));
  await Promise.all([limited.stop(), refusing.stop()]);
});

it('passes the health check without a plugin that no project uses, which can then be removed', async () => {
  const plugin = await probePlugin({ name: 'retired' }).service.start(system.settings);
  const remove = async () => (await api.send('DELETE', '/plugins/retired')).body;
  await withMetric('user', 'retired', []);
  expect(await remove()).toMatchObject({ status: 409, detail: 'retired is running. Stop it first.' });
  await plugin.stop();
  expect((await api.send('GET', '/health')).body).toMatchObject({ status: 503, detail: 'Not ready: retired' });
  expect(await remove()).toMatchObject({ status: 409, detail: 'A project still needs retired' });

  await api.patch('/projects/user/metrics/retired', { enable: false });

  expect(await api.get('/health')).toEqual({ status: 'ok', warnings: ['retired: not ready, and no project uses it'] });
  expect((await apiAt(api.url, VIEWER_TOKEN).send('DELETE', '/plugins/retired')).status).toBe(403);
  expect(await remove()).toMatchObject({ plugin: 'retired', available: false });
  expect(await api.get('/health')).toEqual({ status: 'ok' });
  expect(await remove()).toMatchObject({ status: 404 });
  await api.patch('/projects/user', { description: 'Still editable' });
});

it('skips the manifests that it cannot read or serve, and goes on with the others', async () => {
  const facts = { title: 'Odd', kind: 'metric', subtasks: [], routes: [] };
  const route = { method: 'GET', path: '/(', summary: '', access: 'admin', status: 200, service: 'odd', handler: 'x' };
  const manifests = {
    garbled: 'not JSON',
    partial: JSON.stringify({ plugin: 'partial' }),
    future: JSON.stringify({ ...facts, plugin: 'future', protocol: 2 }),
    odd: JSON.stringify({ ...facts, plugin: 'odd', routes: [{ ...route, input: {}, output: {} }] }),
  };
  for (const [name, text] of Object.entries(manifests)) await nats.jetstream().publish(`manifest.${name}`, text);

  expect((await api.get('/plugins')).map(({ plugin }) => plugin)).toEqual([
    'dora',
    'jenkins',
    'odd',
    'refdiff',
    'webhook',
  ]);
  expect((await api.send('GET', '/no-such-route')).status).toBe(404);
  await api.createProject('unharmed', [(await actions.webhook()).hook]);
  await actions.settled('unharmed', 0);
});
