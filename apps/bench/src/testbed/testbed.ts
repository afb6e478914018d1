import { pipeline } from 'node:stream/promises';
import { setTimeout } from 'node:timers/promises';
import {
  gatewayService,
  HttpClient,
  projectService,
  runnerService,
  type Environment,
  type Pipeline,
  type PlanTask,
  type Project,
  type ProjectApi,
  type Request,
} from '@leadline/contracts';
import { freePort, openHome, startEmbedded } from '@leadline/embedded';
import { temporaryFolder } from '@leadline/testing';
import { Pool } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { AppProcess } from './app-process';

const TOKEN = 'bench';
/** One for each sender of the widest baseline. */
const MAX_CONNECTIONS = 32;
const POLL_MS = 20;
const TIMEOUT_MS = 30 * 60_000;

type Connections = NonNullable<NonNullable<Request<ProjectApi['createProject']>['body']['blueprint']>['connections']>;
type Source = Connections[number];

/** Backs off, so that polling adds at most 2% to a measurement and uses little CPU. */
export async function pollUntil<Found>(look: () => Promise<Found | false | null | undefined>): Promise<Found> {
  for (const start = Date.now(); Date.now() - start < TIMEOUT_MS;) {
    const found = await look();
    if (found) return found;
    await setTimeout(Math.max(POLL_MS, (Date.now() - start) / 50));
  }
  throw new Error('The benchmark gave up waiting');
}

/** Fresh, durable PostgreSQL and NATS servers, and the means to run Leadline's processes on them. */
export class Testbed {
  readonly url: string;
  readonly api: HttpClient;
  /** For seeding and for baselines. */
  readonly database: Pool;
  private readonly processes: AppProcess[] = [];

  private constructor(
    /** A scratch folder, which is also the home. */
    readonly folder: string,
    readonly environment: Environment,
  ) {
    this.url = `http://127.0.0.1:${environment.PORT ?? ''}`;
    this.api = new HttpClient(this.url, TOKEN);
    // `end` does not wait for idle connections, which the stopping server may then break.
    this.database = new Pool({ connectionString: environment.DATABASE_URL, max: MAX_CONNECTIONS }).on(
      'error',
      () => undefined,
    );
  }

  static async *use<Item>(work: (testbed: Testbed) => AsyncIterable<Item>): AsyncGenerator<Item> {
    const folder = await temporaryFolder();
    const home = await openHome(folder.path);
    const servers = await startEmbedded(home);
    const testbed = new Testbed(folder.path, {
      DATABASE_URL: servers.databaseUrl,
      NATS_URL: servers.natsUrl,
      PORT: String(await freePort()),
      LEADLINE_HOME: `${folder.path}/home`,
      LEADLINE_TOKEN: TOKEN,
      LEADLINE_ENCRYPTION_KEY: 'bench',
      LEADLINE_GIT_ROOTS: '/',
      LEADLINE_LOG_LEVEL: 'warn',
    });
    try {
      yield* work(testbed);
    } finally {
      for (const started of testbed.processes.toReversed()) await started.stop();
      await testbed.database.end();
      await servers.stop();
      await home.release();
      await folder.remove();
    }
  }

  /** Starts one service, without waiting for it. */
  start(app: string, settings: Environment = {}, args: string[] = []): AppProcess {
    const started = new AppProcess(app, { ...this.environment, ...settings }, args);
    this.processes.push(started);
    return started;
  }

  /** Every service in one process, ready. */
  async up(settings: Environment = {}): Promise<AppProcess> {
    const host = this.start('cli', settings, ['up']);
    await this.ready();
    return host;
  }

  async ready(): Promise<void> {
    await pollUntil(() => this.api.call(gatewayService, 'health', {}).catch(() => null));
  }

  /** Pipes text in COPY's format into `target`, such as `lake.refs (id, name)`. */
  async copy(target: string, text: Iterable<string | Buffer> | AsyncIterable<string | Buffer>): Promise<void> {
    const client = await this.database.connect();
    await pipeline(text, client.query(copyFrom(`copy ${target} from stdin`))).finally(() => client.release());
  }

  /** Saves a connection with its scopes under one set of rules. */
  async connect(pluginName: string, connection: object, scopes: object[], rules: object = {}): Promise<Source> {
    const connections = `/plugins/${pluginName}/connections`;
    const { id } = await this.api.send<{ id: number }>('POST', connections, {
      name: crypto.randomUUID(),
      ...connection,
    });
    const config = await this.api.send<{ id: number }>('POST', `${connections}/${id}/scope-configs`, {
      name: 'rules',
      ...rules,
    });
    const data = scopes.map((scope) => ({ ...scope, scopeConfigId: config.id }));
    const saved = await this.api.send<{ scopeId: string }[]>('PUT', `${connections}/${id}/scopes`, { data });
    return { pluginName, connectionId: id, scopes: saved.map(({ scopeId }) => ({ scopeId })) };
  }

  createProject(name: string, connections: Connections, metrics = ['dora']): Promise<Project> {
    const blueprint = { isManual: true, skipOnFail: false, connections };
    const body = { name, blueprint, metrics: metrics.map((pluginName) => ({ pluginName })) };
    return this.api.call(projectService, 'createProject', { body });
  }

  /** Syncs a project, and gives how long its run took by the runner's record. */
  async sync({ blueprint }: Project): Promise<number> {
    return this.finish(await this.api.call(projectService, 'triggerBlueprint', { id: blueprint.id }));
  }

  /** A run that did not complete would be no measurement, so it throws. */
  async finish({ id }: Pick<Pipeline, 'id'>): Promise<number> {
    const sql = 'select from runner.pipelines where id = $1 and finished_at is not null';
    await pollUntil(async () => (await this.database.query(sql, [id])).rowCount === 1);
    const { status, message, beganAt, finishedAt } = await this.api.call(runnerService, 'getPipeline', { id });
    if (status !== 'TASK_COMPLETED') throw new Error(`A run ended as ${status}: ${message}`);
    return Date.parse(finishedAt ?? '') - Date.parse(beganAt ?? '');
  }
}

/** What a source needs around it to run a hand-written plan. */
export async function startCore(testbed: Testbed): Promise<void> {
  await Promise.all(['gateway', 'runner'].map((app) => startReady(testbed, app)));
}

export async function startReady(testbed: Testbed, app: string, settings: Environment = {}): Promise<AppProcess> {
  const port = String(await freePort());
  const started = testbed.start(app, { ...settings, LEADLINE_PROBE_PORT: port });
  await pollUntil(async () => (await fetch(`http://127.0.0.1:${port}/readyz`).catch(() => null))?.ok);
  return started;
}

/** Runs these side by side, and gives how long the run took. */
export async function runTasks(testbed: Testbed, tasks: PlanTask[]): Promise<number> {
  return testbed.finish(
    await testbed.api.call(runnerService, 'createPipeline', { body: { name: 'bench', plan: [tasks] } }),
  );
}

/** `expected` has the number of rows by lake table. */
export async function requireRows(testbed: Testbed, expected: Record<string, number>): Promise<void> {
  for (const [table, count] of Object.entries(expected)) {
    const { rows } = await testbed.database.query<{ found: number }>(
      `select count(*)::int as found from lake.${table}`,
    );
    if (rows[0]?.found !== count) throw new Error(`${table} has ${String(rows[0]?.found)} rows, not ${count}`);
  }
}
