import { dora } from '@leadline/dora';
import { freePort } from '@leadline/embedded';
import { gitextractor } from '@leadline/gitextractor';
import { gitlab } from '@leadline/gitlab';
import { Bus } from '@leadline/messaging';
import { refdiff } from '@leadline/refdiff';
import { eventually } from '@leadline/testing';
import { webhook } from '@leadline/webhook';
import { releasedRepository } from '../support/history.fixture';
import { probePlugin } from '../support/probe.fixture';
import { startSystem } from '../support/system.fixture';
import { actionsOn } from './services.fixture';

let system, api, actions, git;
const repositories = [];

beforeAll(async () => {
  system = await startSystem({
    plugins: [webhook, gitlab, refdiff, dora],
    environment: { LEADLINE_PLUGIN_WAIT_SECONDS: '2' },
  });
  git = await gitextractor.start(system.settings);
  ({ api } = system);
  actions = actionsOn(system);
});
afterAll(async () => {
  await git.stop();
  await Promise.all([system.stop(), ...repositories.map((repository) => repository.remove())]);
});

async function repository() {
  repositories.push(await releasedRepository());
  return repositories.at(-1);
}
const scopeOf = ({ path }, config?) => api.connect('gitextractor', {}, [{ name: 'app', url: path }], config);
const triggersOf = async (name) => (await actions.runs(name)).map(({ trigger }) => trigger);

it('clears the numbers of a project that lost its scopes while dora was switched off', async () => {
  await api.createProject('emptied', [await scopeOf(await repository())]);
  await api.sync('emptied');
  await actions.settled('emptied', 3);

  await api.patch('/projects/emptied/metrics/dora', { enable: false });
  await api.patch('/projects/emptied', { blueprint: { connections: [] } });
  await api.patch('/projects/emptied/metrics/dora', { enable: true });

  await actions.settled('emptied', 0);
  expect(await api.get('/projects/emptied/dora/deployments?from=2020-01-01')).toMatchObject({ items: [] });
});

describe('a deployed commit', () => {
  async function deployedOnce(name) {
    const shared = await repository();
    const { hook, deploy } = await actions.webhook();
    await api.createProject(name, [await scopeOf(shared, { entities: ['CODE'] }), hook]);
    await deploy('2026-01-20T09:00:00Z', await shared.commit({ message: name, date: '2026-01-20T08:00:00Z' }));
    await actions.settled(name, 1);
    const head = await shared.commit({ message: `Next of ${name}`, date: '2026-01-21T08:00:00Z' });
    return { shared, deployHead: () => deploy('2026-01-21T11:00:00Z', head) };
  }
  const expectChange = async (name) =>
    expect((await actions.report(name)).leadTime).toMatchObject({ changes: 1, p50Seconds: 3 * 3600 });

  it("is fetched although another project's scope of the same repository has it already", async () => {
    const { shared, deployHead } = await deployedOnce('late');
    await api.createProject('early', [await scopeOf(shared)]);
    await api.sync('early');

    await deployHead();

    await actions.settled('late', 2);
    await expectChange('late');
  });

  it('is fetched once its source is back, while its deployment counts at once', async () => {
    const { deployHead } = await deployedOnce('patient');
    await git.stop();

    await deployHead();

    await actions.settled('patient', 2);
    expect((await actions.report('patient')).leadTime.changes).toBe(0);
    git = await gitextractor.start(system.settings);
    await eventually(() => expectChange('patient'));
  });

  it("is not waited for while the plugin that fetches another source's repositories is down", async () => {
    const connection = { endpoint: `http://127.0.0.1:${await freePort()}`, token: 'secret' };
    const forge = await api.connect('gitlab', connection, [{ gitlabId: 1, pathWithNamespace: 'team/app' }]);
    const { hook, deploy } = await actions.webhook();
    await api.createProject('forged', [forge, hook]);
    const pluginsOfLastRun = async () => {
      const [{ id }] = await actions.runs('forged');
      return (await api.get(`/pipelines/${id}`)).plan.flat().map(({ plugin }) => plugin);
    };
    await git.stop();

    await deploy('2026-01-21T11:00:00Z', 'f'.repeat(40));

    await actions.settled('forged', 1);
    expect(await pluginsOfLastRun()).toEqual(['refdiff', 'dora']);
    git = await gitextractor.start(system.settings);
    await eventually(async () => expect(await pluginsOfLastRun()).toEqual(['gitextractor', 'refdiff', 'dora']));
  });
});

it("follows another project's sync of a shared scope, and only one that changed something", async () => {
  const scope = await scopeOf(await repository());
  await Promise.all(['syncing', 'following'].map((name) => api.createProject(name, [scope])));
  const announced = async () =>
    await system.sql(`select id from gitextractor.outbox where event::text like $1`, [
      `%GitRepo:${scope.connectionId}:%`,
    ]);

  await api.sync('syncing');
  await actions.settled('following', 3);
  const afterFirst = await announced();
  await api.sync('syncing');

  expect(afterFirst).toHaveLength(1);
  expect(await announced()).toEqual(afterFirst);
  expect(await triggersOf('following')).toContain('data');
  expect(await triggersOf('syncing')).not.toContain('data');
});

it('applies edited rules to what is stored without a sync', async () => {
  const scope = await scopeOf(await repository());
  const path = `/plugins/gitextractor/connections/${scope.connectionId}`;
  await api.createProject('ruled', [scope]);
  await api.sync('ruled');
  const [config] = await api.get(`${path}/scope-configs`);

  await api.patch(`${path}/scope-configs/${config.id}`, { releasePattern: '^v1\\.1' });
  await actions.settled('ruled', 1);
  expect((await actions.runs('ruled'))[0]).toMatchObject({ trigger: 'rules', skipCollectors: true });
  expect(await actions.staleness('ruled')).toBeUndefined();

  await api.patch(`${path}/scopes/app`, { scopeConfigId: null });
  await actions.settled('ruled', 3);
  await api.put(`${path}/scopes`, { data: [{ name: 'app', url: repositories.at(-1).path, scopeConfigId: config.id }] });
  await actions.settled('ruled', 1);
});

it("follows a scope config's entities, and records a failed run if they cannot be planned", async () => {
  const scope = await scopeOf(await repository());
  const path = `/plugins/gitextractor/connections/${scope.connectionId}/scope-configs`;
  await api.createProject('narrowed', [scope]);
  await api.sync('narrowed');
  const [{ id }] = await api.get(path);

  await api.patch(`${path}/${id}`, { entities: ['CODE'] });
  await actions.settled('narrowed', 0);
  await api.patch(`${path}/${id}`, { entities: [] });
  await actions.settled('narrowed', 3);
  await api.patch(`${path}/${id}`, { entities: ['TICKET'] });

  const failed = { trigger: 'rules', status: 'TASK_FAILED', message: expect.stringContaining('has none of TICKET') };
  await eventually(async () => expect((await actions.runs('narrowed'))[0]).toMatchObject(failed));
});

it('applies rules that are edited during the first sync', async () => {
  const scope = await scopeOf(await repository());
  const path = `/plugins/gitextractor/connections/${scope.connectionId}/scope-configs`;
  await api.createProject('hasty', [scope]);
  const [{ id }] = await api.get(path);
  await system.sql(`
    create function lake.linger() returns trigger language plpgsql as $$ begin perform pg_sleep(2); return null; end $$;
    create trigger linger before insert on lake.repos execute function lake.linger()`);
  const synced = api.sync('hasty');
  await eventually(async () =>
    expect(
      await system.sql(`select from pg_stat_activity where datname = current_database() and wait_event = 'PgSleep'`),
    ).toHaveLength(1),
  );

  await api.patch(`${path}/${id}`, { releasePattern: '^v1\\.1' });

  await system.sql('drop trigger linger on lake.repos');
  await synced;
  await actions.settled('hasty', 1);
});

it('repeats a recalculation whose plugin went down after it was planned, once the plugin is back', async () => {
  const probe = probePlugin({ name: 'late' });
  let plugin = await probe.service.start(system.settings);
  probe.held.add('late');
  const { hook } = await actions.webhook();
  await api.post('/projects', {
    name: 'interrupted',
    metrics: [{ pluginName: 'late' }],
    blueprint: { connections: [hook] },
  });
  const expectRun = (status) =>
    eventually(async () => expect(await actions.runs('interrupted')).toMatchObject([{ status }]));
  await eventually(() => expect(probe.started).toEqual(['late']));
  await plugin.stop();
  await expectRun('TASK_FAILED');
  probe.held.clear();

  plugin = await probe.service.start(system.settings);

  await expectRun('TASK_COMPLETED');
  await plugin.stop();
});

describe('a recalculation that cannot be done', () => {
  const probe = probePlugin({ name: 'moody' });
  let plugin;
  beforeAll(async () => (plugin = await probe.service.start(system.settings)));
  afterAll(() => plugin.stop());

  async function projectWithProbe(name) {
    const { hook, deploy } = await actions.webhook();
    const metrics = [{ pluginName: 'moody', pluginOption: { label: name } }];
    await api.post('/projects', { name, metrics, blueprint: { connections: [hook] } });
    await eventually(async () => expect(await actions.runs(name)).toMatchObject([{ status: 'TASK_COMPLETED' }]));
    return (expected) =>
      deploy('2026-01-20T09:00:00Z').then(() =>
        eventually(async () => expect((await actions.runs(name))[0]).toMatchObject(expected)),
      );
  }

  it('is recorded as a failed run if its plugin refuses the stored settings', async () => {
    const expectAfterDelivery = await projectWithProbe('outdated');
    probe.refused.add('outdated');

    await expectAfterDelivery({ status: 'TASK_FAILED', message: 'outdated is no longer accepted' });
  });

  it('is repeated if an outage outlasts the wait of its task', async () => {
    const expectAfterDelivery = await projectWithProbe('isolated');
    probe.cutOff.add('isolated');
    await expectAfterDelivery({ trigger: 'delivery' });
    // The task gives up at its fourth attempt, after waits of 0.5, 1 and 2 s.
    await eventually(() => expect(probe.started.filter((label) => label === 'isolated').length).toBeGreaterThan(5));

    probe.cutOff.clear();

    await eventually(async () => expect((await actions.runs('isolated'))[0].status).toBe('TASK_COMPLETED'));
  });
});

it("follows another project's sync whose task was cut off after it had stored its rows", async () => {
  const scope = await scopeOf(await repository());
  await Promise.all(['retried', 'waiting'].map((name) => api.createProject(name, [scope])));
  await actions.settled('waiting', 0);
  await system.sql(`
    create sequence gitextractor.announcements;
    create function gitextractor.fail_once() returns trigger language plpgsql as $$ begin
      if nextval('gitextractor.announcements') = 1 then raise 'shutting down' using errcode = '57P01'; end if;
      return new;
    end $$;
    create trigger fail_once before insert on gitextractor.outbox for each row execute function gitextractor.fail_once()`);

  expect(await api.sync('retried')).toMatchObject({ status: 'TASK_COMPLETED' });

  await actions.settled('waiting', 3);
  await system.sql('drop trigger fail_once on gitextractor.outbox');
});

it('recalculates on the request of a source that has no outbox', async () => {
  const { hook } = await actions.webhook();
  await api.createProject('asked', [hook]);
  const bus = await Bus.connect(system.environment.NATS_URL, 'test');

  await bus.forward('project', 'refresh', { ...hook, fetchGit: false });

  await eventually(async () => expect(await triggersOf('asked')).toContain('delivery'));
  await bus.close();
});

it("deletes a connection's commits and their authors, unless another scope holds them", async () => {
  const shared = await repository();
  const scopes = [await scopeOf(shared), await scopeOf(shared)];
  await api.createProject('leaving', scopes);
  await api.sync('leaving');
  await api.delete('/projects/leaving');
  const left = async () =>
    (await system.sql('select author_email from lake.commits where message like $1', [`%${shared.path}%`])).length;

  await api.delete(`/plugins/gitextractor/connections/${scopes[0].connectionId}`);
  expect(await left()).toBe(4);
  await api.delete(`/plugins/gitextractor/connections/${scopes[1].connectionId}`);
  expect(await left()).toBe(0);
});
