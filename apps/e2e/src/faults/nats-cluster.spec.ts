import { randomUUID } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import { refdiff } from '@leadline/refdiff';
import { startSimulation } from '@leadline/simulator';
import { eventually, temporaryFolder } from '@leadline/testing';
import { AckPolicy, RetentionPolicy } from 'nats';
import { apiAt } from '../support/api.fixture';
import { startSystem } from '../support/system.fixture';
import { installGates } from './gates.fixture';
import { startCluster } from './nats-cluster.fixture';
import { ISSUES, serveShop } from './shop.fixture';
import { TIMEOUT_MS } from './traffic.fixture';

const YEAR = { from: new Date('2025-03-11T14:00:00Z'), to: new Date('2026-03-11T14:00:00Z') };
/** Makes a third of the year's deliveries last about as long as an election. */
const DELIVERY_PAUSE_MS = 100;

jest.setTimeout(2 * TIMEOUT_MS);

let cluster, folder, shop, simulation, system, gates;

const patiently = (check) => eventually(check, TIMEOUT_MS);

/** A stream, a consumer and a message with one copy, as a version that did not replicate left them. */
async function leaveSingleCopies() {
  const { streams, consumers } = cluster.manager;
  await patiently(() => streams.add({ name: 'TASKS', subjects: ['task.*'], retention: RetentionPolicy.Workqueue }));
  const consumer = { durable_name: 'dora', filter_subject: 'task.dora', ack_policy: AckPolicy.Explicit };
  await patiently(() => consumers.add('TASKS', consumer));
  await patiently(() => cluster.client.jetstream().publish('task.absent', 'kept', { msgID: 'kept' }));
}

beforeAll(async () => {
  [cluster, folder, shop] = await Promise.all([startCluster(), temporaryFolder(), serveShop()]);
  [simulation] = await Promise.all([
    startSimulation({ seed: 374, end: YEAR.to, folder: folder.path, only: 'warehouse' }),
    leaveSingleCopies(),
  ]);
  system = await startSystem({ environment: { NATS_URL: cluster.url } });
  gates = await installGates(system.environment.DATABASE_URL);
});

afterAll(async () => {
  await Promise.all([gates?.openAll(), gates?.end()]);
  await system?.stop();
  await Promise.all([cluster?.stop(), shop?.stop(), simulation?.stop()]);
  await folder?.remove();
});

/** Like a CI script, it sends each delivery until it is acknowledged, and never again. */
async function deliver({ id, apiKey }, deliveries) {
  const sender = apiAt(system.api.url, apiKey.apiKey);
  for (const { route, body } of deliveries) {
    const { status } = await patiently(async () => {
      const answer = await sender.send('POST', `/plugins/webhook/connections/${id}/${route}`, body);
      expect(answer.status).not.toBe(503);
      return answer;
    });
    expect(status).toBeLessThan(300);
    await setTimeout(DELIVERY_PAUSE_MS);
  }
}

/** Starts the first sync of a new project, and holds it in the middle of its issues. */
async function startHeldSync() {
  const { api } = system;
  const forge = await api.connect('gitlab', { endpoint: shop.url, token: shop.token }, [shop.scope]);
  const { name, blueprint } = await api.createProject(randomUUID(), [forge]);
  const gate = await gates.close('secondPage');
  const { id } = await api.post(`/blueprints/${blueprint.id}/trigger`);
  await gate.reached();
  return {
    release: gate.open,
    async expectComplete() {
      await patiently(async () => expect((await api.get(`/pipelines/${id}`)).finishedAt).toBeTruthy());
      expect(await patiently(() => api.get(`/pipelines/${id}`))).toMatchObject({ status: 'TASK_COMPLETED' });
      const issues = await gates.sql('select from lake.issues where id like $1', [`gitlab:%:${forge.connectionId}:%`]);
      expect(issues).toHaveLength(ISSUES);
      expect(await patiently(() => api.get(`/projects/${name}/dora?from=2025-01-01&to=2025-02-01`))).toMatchObject({
        deploymentFrequency: { deployments: 2 },
        leadTime: { changes: 1 },
      });
    },
  };
}

it('keeps three copies of every stream and consumer, also of those that had one', async () => {
  await patiently(async () => {
    const names = (await cluster.untilCopiedTo(cluster.servers)).map(({ name }) => name);
    expect(names).toEqual(expect.arrayContaining(['EVENTS/planner', 'PLUGINS', 'TASKS/dora', 'TASKS/gitlab']));
  });

  const kept = await cluster.manager.streams.getMessage('TASKS', { last_by_subj: 'task.absent' });
  expect(kept.string()).toBe('kept');
});

it('loses nothing of a sync or of a stream of deliveries when each server in turn is killed', async () => {
  const { api } = system;
  const [team] = simulation.teams;
  const webhook = await api.post('/plugins/webhook/connections', team.webhook.connection);
  const connect = ({ plugin, connection, scopes, rules }) => api.connect(plugin, connection, scopes, rules);
  const sources = await Promise.all(team.sources.map(connect));
  await api.createProject(team.name, [...sources, { pluginName: 'webhook', connectionId: webhook.id }]);
  expect(await api.sync(team.name)).toMatchObject({ status: 'TASK_COMPLETED' });
  const deliveries = [...team.webhook.deliveries];
  const share = Math.ceil(deliveries.length / cluster.servers.length);

  for (const server of cluster.servers) {
    const sync = await startHeldSync();
    // The server dies with a delivery on its way into the database.
    const gate = await gates.close('delivery');
    const delivered = deliver(webhook, deliveries.splice(0, share));
    await gate.reached();

    await server.kill();

    await Promise.all([sync.release(), gate.open()]);
    const [startedInElection] = await Promise.all([refdiff.start(system.settings), delivered, sync.expectComplete()]);
    await startedInElection.stop();
    await cluster.untilCopiedTo(cluster.servers.filter((other) => other !== server));
    server.start();
    await cluster.untilCopiedTo(cluster.servers);
  }

  // Nothing is synced again, which could make up for a loss.
  const report = `/projects/${team.name}/dora?from=${YEAR.from.toJSON()}&to=${YEAR.to.toJSON()}`;
  await patiently(async () => expect(await api.get(report)).toMatchObject(team.truth(YEAR)));
  expect(
    await gates.sql(`select message from runner.pipelines where status in ('TASK_FAILED', 'TASK_PARTIAL')`),
  ).toEqual([]);
});
