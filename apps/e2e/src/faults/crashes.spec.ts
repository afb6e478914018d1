import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Settings } from '@leadline/contracts';
import { freePort } from '@leadline/embedded';
import { project } from '@leadline/project';
import { eventually, runSql, temporaryFolder } from '@leadline/testing';
import { apiAt, TOKEN } from '../support/api.fixture';
import { spawnApp } from '../support/processes.fixture';
import { limitableGit } from './full-cache.fixture';
import { installGates } from './gates.fixture';
import { startInstallation, untilHealthy } from './installation.fixture';
import { beginRound, undisturbedOutcome } from './round.fixture';
import { serveShop } from './shop.fixture';
import { BEATS, TIMEOUT_MS } from './traffic.fixture';

/** The third page may be fetched while the second is being stored. */
const RESUMED_AT_SECOND_PAGE = /^1 2 (3 )?2 3$/;

const SETTINGS = { LEADLINE_TASK_LEASE_SECONDS: '4', LEADLINE_TOOL_TIMEOUT_SECONDS: '8' };
/** Longer than the lease, and than a NATS client by default waits before it gives up. */
const LONG_OUTAGE_MS = 31_000;

jest.setTimeout(2 * TIMEOUT_MS);

let shop, undisturbed;

beforeAll(async () => (shop = await serveShop()));
afterAll(() => shop.stop());

describe('a process for each service', () => {
  let git, system, gates, round;

  beforeAll(async () => {
    git = await limitableGit();
    system = await startInstallation(spawnApp, { ownPostgres: true, settings: { ...SETTINGS, PATH: git.PATH } });
    gates = system.gates;
    undisturbed = await undisturbedOutcome(system, shop);
  });
  beforeEach(async () => (round = await beginRound(system, shop)));
  afterEach(() => gates.openAll());
  afterAll(() => system.remove().finally(git.remove));

  async function restart(name) {
    expect(await system.stop(name, 'SIGKILL')).toMatchObject({ code: null });
    await system.start(name);
  }

  async function killAt(gate, name) {
    await gate.reached();
    await restart(name);
    await gate.open();
  }

  it('loses nothing when each service in turn is killed in the middle of a write', async () => {
    const steps = ['secondPage', 'history', 'shipping', 'results'];
    const [secondPage, history, shipping, results] = await Promise.all(steps.map(gates.close));
    const sync = await round.startSync();
    await secondPage.reached();

    const [delivery, edit] = await Promise.all(['delivery', 'edit'].map(gates.close));
    const acknowledged = round.send();
    await killAt(delivery, 'webhook');
    await killAt(edit, 'project');
    // The gateway is still waiting for both.
    await Promise.all([round.refused(), restart('gateway'), acknowledged]);

    // The planner writes nothing: it dies while it waits for a plugin's plan.
    const planning = await gates.closeTable('gitlab.scopes');
    void round.send(BEATS);
    await killAt(planning, 'planner');

    await killAt(secondPage, 'gitlab');
    await killAt(history, 'gitextractor');
    await shipping.reached();
    const taskEnd = await gates.close('taskEnd');
    await killAt(shipping, 'refdiff');
    await killAt(taskEnd, 'runner');
    await killAt(results, 'dora');

    await round.expectOutcome(undisturbed);
    expect(Math.min(...Object.values(await round.attemptsIn(sync)))).toBeGreaterThan(1);
    expect(shop.issuePages().join(' ')).toMatch(RESUMED_AT_SECOND_PAGE);
  });

  /** One outage amid the sync and the streams, and one in the round's last computation, which nothing would repeat. */
  async function throughOutages(first, last) {
    const secondPage = await gates.close('secondPage');
    await round.startSync();
    await Promise.all([round.send(), secondPage.reached()]);
    await first(async () => {
      await secondPage.open();
      void round.send(BEATS - 2);
      await round.refused();
    });
    await round.send(0);
    await round.idle();

    const shipping = await gates.close('shipping');
    await Promise.all([round.finish(), shipping.reached()]);
    await last(() => shipping.open());
    await round.expectOutcome(undisturbed);
    expect(round.refusals.filter((refusal) => !refusal.includes(': 503 '))).toEqual([]);
  }

  const outageOf = (server, signal, meanwhile) => async (work) => {
    await server.kill(signal);
    await Promise.all([work(), meanwhile?.()]).finally(() => server.start());
  };

  it('loses nothing when NATS is killed: for over 30 s, and then with its store', async () => {
    await throughOutages(
      outageOf(system.nats, 'SIGKILL', () => setTimeout(LONG_OUTAGE_MS)),
      outageOf(system.nats, 'SIGKILL', system.loseNatsStore),
    );
    expect(shop.issuePages()).toEqual([1, 2, 3]);
  });

  it('loses nothing when PostgreSQL restarts, and when it crashes', async () => {
    // SIGQUIT ends every backend at once and without a checkpoint, so the next start recovers from the log.
    await throughOutages(outageOf(system.postgres, 'SIGINT'), outageOf(system.postgres, 'SIGQUIT'));
    expect(shop.issuePages().join(' ')).toMatch(RESUMED_AT_SECOND_PAGE);
  });

  async function failedSync() {
    const { id } = await round.startSync();
    await round.idle();
    return system.api.get(`/pipelines/${id}`);
  }

  it('fails a sync with the cause when the database is full, and resumes it through a tool that hangs', async () => {
    await Promise.all(['secondPage', 'delivery', 'edit'].map(gates.fillDisk));
    const failed = await failedSync();
    void round.send();
    await round.refused(1).finally(gates.freeDisk);
    expect(failed.message).toMatch(/^gitlab: .*No space left on device/);

    shop.faults.inject({ when: /\/issues\?.*\bpage=3/, answer: 'hang' });
    await round.startSync();
    await round.expectOutcome(undisturbed, [failed]);
    expect(shop.issuePages().join(' ')).toMatch(/^1 2 (3 )*2 (3 )*3$/);
  });

  it('fails a sync with the cause when a clone cannot be written or is cut off, and not the next', async () => {
    await git.fill();
    const unwritten = await failedSync().finally(git.free);
    shop.faults.inject({ when: /^POST .*git-upload-pack/, answer: 'halfBody' });
    const cutOff = await failedSync();
    expect(unwritten.message).toMatch(/^gitextractor: Cannot fetch .*File too large/);
    expect(cutOff.message).toMatch(/^gitextractor: Cannot fetch /);

    await round.startSync();
    await round.expectOutcome(undisturbed, [unwritten, cutOff]);
  });

  it('keeps blueprint and mapping in agreement when two replicas take concurrent edits', async () => {
    const replica = await project.start(new Settings(system.environment));
    const name = await round.finish();
    const { connections } = await system.api.get(`/blueprints/${round.id}`);
    const choices = [connections, [connections[0]], [connections[1]], []];
    const edit = (choice) => system.api.patch(`/blueprints/${round.id}`, { connections: choice });

    await Promise.all([...choices, ...choices, ...choices].map(edit)).finally(() => replica.stop());

    const { blueprint } = await system.api.get(`/projects/${name}`);
    const { scopes } = await system.api.get(`/projects/${name}/scopes`);
    expect(new Set(scopes.map(({ rowId }) => rowId.split(':')[0]))).toEqual(
      new Set(blueprint.connections.map(({ pluginName }) => pluginName)),
    );
  });
});

describe('leadline up', () => {
  let home, server, gates;

  beforeAll(async () => (home = await temporaryFolder()));
  afterAll(async () => {
    await Promise.all([gates?.openAll(), gates?.end(), server.stop()]);
    await home.remove();
  });

  it('refuses a twin without harm to its sync, and loses nothing to kill -9', async () => {
    const [PORT, LEADLINE_SQL_PORT] = (await Promise.all([freePort(), freePort()])).map(String);
    const environment = { ...SETTINGS, PORT, LEADLINE_SQL_PORT, LEADLINE_HOME: home.path, LEADLINE_TOKEN: TOKEN };
    const up = () => spawnApp('cli', environment, ['up']);
    const api = apiAt(`http://127.0.0.1:${PORT}`);
    server = up();
    await untilHealthy(api);
    const password = (await readFile(path.join(home.path, 'postgresql/password'), 'utf8')).trim();
    const databaseUrl = `postgres://leadline:${encodeURIComponent(password)}@127.0.0.1:${LEADLINE_SQL_PORT}/postgres`;
    gates = await installGates(databaseUrl);
    const round = await beginRound({ api, sql: gates.sql }, shop);
    const secondPage = await gates.close('secondPage');
    await round.startSync();
    await Promise.all([round.send(BEATS - 1), secondPage.reached()]);

    expect(await up().exited).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(`Another Leadline is using ${home.path}`),
    });

    const writes = await Promise.all(['delivery', 'edit'].map(gates.close));
    void round.send();
    await Promise.all([secondPage, ...writes].map((gate) => gate.reached()));
    await server.stop('SIGKILL');
    await eventually(() => expect(runSql(databaseUrl, 'select')).rejects.toThrow());
    server = up();

    await round.expectOutcome(undisturbed);
    expect(shop.issuePages().join(' ')).toMatch(RESUMED_AT_SECOND_PAGE);
  });
});
