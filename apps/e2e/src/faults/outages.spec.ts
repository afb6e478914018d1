import { Settings } from '@leadline/contracts';
import { dora } from '@leadline/dora';
import { gateway } from '@leadline/gateway';
import { gitextractor } from '@leadline/gitextractor';
import { gitlab } from '@leadline/gitlab';
import { planner } from '@leadline/planner';
import { project } from '@leadline/project';
import { refdiff } from '@leadline/refdiff';
import { runner } from '@leadline/runner';
import { eventually } from '@leadline/testing';
import { webhook } from '@leadline/webhook';
import { headers } from 'nats';
import { startInstallation, untilHealthy } from './installation.fixture';
import { beginRound, undisturbedOutcome } from './round.fixture';
import { serveShop } from './shop.fixture';
import { BEATS, TIMEOUT_MS } from './traffic.fixture';

const SERVICES = { gateway, project, planner, runner, gitlab, webhook, gitextractor, refdiff, dora };

jest.setTimeout(TIMEOUT_MS);

let system, shop, undisturbed, round;

beforeAll(async () => {
  const launch = (name, environment) => SERVICES[name].start(new Settings(environment));
  [system, shop] = await Promise.all([startInstallation(launch), serveShop()]);
  undisturbed = await undisturbedOutcome(system, shop);
  round = await beginRound(system, shop);
});
afterEach(() => system.gates.openAll());
afterAll(() => Promise.all([system.remove(), shop.stop()]));

/** Publishes a copy of every event and task from now on, and counts them. */
async function repeatMessages() {
  const nats = await system.connectToNats();
  const copies = { event: 0, task: 0 };
  const mark = headers();
  mark.set('Copy', 'yes');
  function repeat(_, message) {
    if (message.headers?.has('Copy')) return;
    copies[message.subject.split('.')[0]]++;
    nats.publish(message.subject, message.data, { headers: mark });
  }
  for (const subject of ['event.>', 'task.*']) nats.subscribe(subject, { callback: repeat });
  await nats.flush();
  return { copies, stop: () => nats.close() };
}

it('loses nothing to repeated messages, broken answers, cut database connections and an absent service', async () => {
  const repeater = await repeatMessages();
  shop.faults.inject({ when: /\/issues\?.*\bpage=3/, answer: 'drop' });
  shop.faults.inject({ when: /\/issues\?.*\bpage=3/, answer: 'halfBody' });
  const [secondPage, shipping] = await Promise.all(['secondPage', 'shipping'].map(system.gates.close));
  const sync = await round.startSync();

  await secondPage.reached();
  // Or whether the cut makes it start again would depend on how fast it is.
  await eventually(async () =>
    expect(await system.sql(`select from runner.tasks where plugin = 'gitextractor' and finished_at is null`)).toEqual(
      [],
    ),
  );
  await system.sql(`
    select pg_terminate_backend(pid) from pg_stat_activity
    where datname = current_database() and backend_type = 'client backend' and application_name <> 'test'`);
  await round.finish();
  await secondPage.open();

  await shipping.reached();
  await system.stop('project');
  await shipping.open();
  const postponed = () => system.sql(`select message from runner.tasks where plugin = 'dora' and due`);
  await eventually(async () =>
    expect(await postponed()).toEqual([{ message: 'Waiting for an outage to end: project is not running' }]),
  ).finally(() => system.start('project'));

  await round.expectOutcome(undisturbed).finally(repeater.stop);
  // Each edit has three events, but the first leaves the scopes as they are.
  expect(repeater.copies.event).toBeGreaterThanOrEqual(3 * BEATS - 1);
  expect(repeater.copies.task).toBeGreaterThanOrEqual(4);
  const attempts = await round.attemptsIn(sync);
  expect(attempts).toMatchObject({ gitextractor: 1, refdiff: 1 });
  expect(attempts.dora).toBeGreaterThan(1);
  // The third page breaks twice, and may be fetched while the second is being stored.
  expect(shop.issuePages().toSorted().join(' ')).toMatch(/^1 2 2 3 3 3( 3)?$/);
});

it('gets manifests, unread events and queued tasks back after NATS has lost its store', async () => {
  const name = await round.finish();
  await system.stop('gitextractor');
  await round.startSync();
  const queued = () =>
    system.sql(`select from runner.tasks where plugin = 'gitextractor' and published_at is not null and due`);
  await eventually(async () => expect(await queued()).toHaveLength(1));
  // Of this rename, only an event can tell the runner.
  await system.stop('runner');
  await system.api.patch(`/projects/${name}`, { name: 'renamed' });
  await eventually(async () =>
    expect(await system.sql('select from project.outbox where published_to is null')).toEqual([]),
  );

  await system.nats.kill();
  await system.loseNatsStore();
  await system.nats.start();

  const plugins = await eventually(() => system.api.get('/plugins'));
  await Promise.all(['gitextractor', 'runner'].map((service) => system.start(service)));
  expect(plugins.map(({ plugin }) => plugin)).toEqual(['dora', 'gitextractor', 'gitlab', 'refdiff', 'webhook']);
  const nameInRunner = () => system.sql('select name from runner.projects where id = $1', [round.id]);
  await eventually(async () => expect(await nameInRunner()).toEqual([{ name: 'renamed' }]));
  // A gateway that starts afresh has only NATS to learn the plugins from.
  await system.stop('gateway').then(() => system.start('gateway'));
  await untilHealthy(system.api);
  await system.api.patch('/projects/renamed', { name });
  await round.expectOutcome(undisturbed);
});
