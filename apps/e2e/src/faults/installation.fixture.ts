import { rm } from 'node:fs/promises';
import path from 'node:path';
import { freePort, startNats, startPostgres } from '@leadline/embedded';
import { createDatabase, eventually, temporaryFolder } from '@leadline/testing';
import { connect } from 'nats';
import { apiAt, TOKEN } from '../support/api.fixture';
import { installGates } from './gates.fixture';
import { TIMEOUT_MS } from './traffic.fixture';

const PLUGINS = ['gitlab', 'webhook', 'gitextractor', 'refdiff', 'dora'];
const SERVICES = ['gateway', 'project', 'planner', 'runner', ...PLUGINS];

/** A server that comes back on the same port and folder. */
async function restartable(startServer, folder) {
  const options = { folder, port: await freePort() };
  let server = await startServer(options);
  return {
    folder,
    url: server.url,
    stop: () => server.stop(),
    async kill(signal = 'SIGKILL') {
      process.kill(server.pid, signal);
      await server.exited;
    },
    async start() {
      server = await startServer(options);
    },
  };
}

export function untilHealthy(api) {
  return eventually(async () => {
    expect((await api.get('/plugins')).length).toBeGreaterThanOrEqual(PLUGINS.length);
    expect(await api.get('/health')).toEqual({ status: 'ok' });
  }, TIMEOUT_MS);
}

/** The services that a sync of GitLab involves, each started by `launch(name, environment)`, on servers of their own. */
export async function startInstallation(launch, { ownPostgres = false, settings = {} } = {}) {
  const home = await temporaryFolder();
  const [nats, postgres] = await Promise.all([
    restartable(startNats, path.join(home.path, 'nats')),
    ownPostgres && restartable(startPostgres, path.join(home.path, 'postgresql')),
  ]);
  const environment = {
    DATABASE_URL: postgres ? postgres.url : await createDatabase(),
    NATS_URL: nats.url,
    PORT: String(await freePort()),
    LEADLINE_HOME: home.path,
    LEADLINE_TOKEN: TOKEN,
    LEADLINE_ENCRYPTION_KEY: 'encryption-key-of-the-tests',
    LEADLINE_LOG_LEVEL: process.env.LEADLINE_LOG_LEVEL,
    ...settings,
  };
  const services = {};
  const start = async (name) => void (services[name] = await launch(name, environment));
  async function stop(name, signal?) {
    const service = services[name];
    delete services[name];
    return service?.stop(signal);
  }
  const api = apiAt(`http://127.0.0.1:${environment.PORT}`);
  await Promise.all(SERVICES.map((name) => start(name)));
  await untilHealthy(api);
  const gates = await installGates(environment.DATABASE_URL);

  return {
    api,
    environment,
    gates,
    nats,
    postgres,
    start,
    stop,
    sql: gates.sql,

    loseNatsStore: () => rm(path.join(nats.folder, 'jetstream'), { recursive: true }),

    connectToNats() {
      const { host, username, password } = new URL(nats.url);
      return connect({ servers: host, user: username, pass: password });
    },

    async remove() {
      await Promise.all([gates.openAll(), gates.end()]);
      await Promise.all(SERVICES.map((name) => stop(name)));
      await Promise.all([nats.stop(), postgres && postgres.stop()]);
      await home.remove();
    },
  };
}
