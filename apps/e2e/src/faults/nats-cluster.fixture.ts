import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { freePort } from '@leadline/embedded';
import { eventually, temporaryFolder } from '@leadline/testing';
import { connect } from 'nats';
import { TIMEOUT_MS } from './traffic.fixture';

const CREDENTIALS = { user: 'leadline', pass: 'password-of-the-tests' };

async function freePorts(count) {
  const ports = new Set();
  while (ports.size < count) ports.add(await freePort());
  return [...ports];
}

/** Three servers on loopback, each of which comes back with its ports and its store. */
export async function startCluster() {
  const [folder, ports] = await Promise.all([temporaryFolder(), freePorts(6)]);
  const addresses = ports.map((port) => `127.0.0.1:${port}`);
  const [clients, routes] = [addresses.slice(0, 3), addresses.slice(3).map((address) => `nats://${address}`)];
  const servers = routes.map((route, index) => {
    const name = `server-${index + 1}`;
    const args = [
      ...['--name', name, '--addr', '127.0.0.1', '--port', String(ports[index])],
      ...['--user', CREDENTIALS.user, '--pass', CREDENTIALS.pass],
      ...['--jetstream', '--store_dir', path.join(folder.path, name)],
      ...['--cluster_name', 'test', '--cluster', route, '--routes', routes.join()],
    ];
    let child, exited;
    return {
      name,
      start() {
        child = spawn('nats-server', args, { stdio: 'ignore' });
        exited = once(child, 'exit');
      },
      kill: () => (child.kill('SIGKILL'), exited),
    };
  });
  for (const server of servers) server.start();
  const client = await eventually(() => connect({ servers: clients, ...CREDENTIALS, maxReconnectAttempts: -1 }));
  const manager = await client.jetstreamManager({ checkAPI: false, timeout: 2000 });

  /** Every stream and consumer, with its leader and the servers whose copy is up to date. */
  async function copies() {
    const entry = (name, { leader, replicas = [] }) => {
      const followers = replicas.filter(({ current, offline }) => current && !offline).map((replica) => replica.name);
      return { name, leader, servers: [leader, ...followers].sort() };
    };
    const found = [];
    for await (const stream of manager.streams.names()) {
      found.push(entry(stream, (await manager.streams.info(stream)).cluster));
      const { consumers } = (await client.request(`$JS.API.CONSUMER.NAMES.${stream}`)).json();
      for (const consumer of consumers)
        found.push(entry(`${stream}/${consumer}`, (await manager.consumers.info(stream, consumer)).cluster));
    }
    return found;
  }

  return {
    url: clients.map((address) => `nats://${CREDENTIALS.user}:${CREDENTIALS.pass}@${address}`).join(),
    servers,
    client,
    manager,

    /** Waits until every stream and consumer is up to date on exactly these servers, and gives them. */
    untilCopiedTo: (holders) =>
      eventually(async () => {
        const found = await copies();
        const names = holders.map(({ name }) => name);
        expect(found).toEqual(found.map((entry) => ({ ...entry, servers: names })));
        return found;
      }, TIMEOUT_MS),

    async stop() {
      await client.close();
      await Promise.all(servers.map((server) => server.kill()));
      await folder.remove();
    },
  };
}
