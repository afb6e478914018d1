import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { readOrCreateSecret } from '../home';
import { LOOPBACK, loopbackUrl, startServer, USER, type EmbeddedServer } from '../process/server';
import { ServerDirectory } from '../process/server-directory';
import { findNatsServer } from './find-nats-server';

interface NatsOptions {
  /** A server that is still running in this folder is stopped first. */
  folder: string;
  /** By default random, and the same on every start in this folder. */
  password?: string;
  port?: number;
  /** Where a downloaded nats-server is kept; by default `bin`, beside the folder. */
  cacheFolder?: string;
}

export async function startNats(options: NatsOptions): Promise<EmbeddedServer> {
  const folder = resolve(options.folder);
  const program = await findNatsServer(options.cacheFolder ?? join(folder, '..', 'bin'));

  return ServerDirectory.use(folder, async (directory) => {
    const password = options.password ?? readOrCreateSecret(join(folder, 'password'));
    // The password goes in a file because every user of the machine can read a process's arguments.
    const config = join(folder, 'nats.conf');
    await writeFile(config, `authorization { user: ${USER}, password: ${JSON.stringify(password)} }\n`, {
      mode: 0o600,
    });

    return startServer(directory, {
      name: 'nats-server',
      port: options.port,
      readyLine: 'Server is ready',
      command: (port) => ({
        program,
        args: ['--config', config, '--addr', LOOPBACK, '--port', String(port), '--jetstream', '--store_dir', folder],
      }),
      url: (port) => loopbackUrl('nats', password, port),
    });
  });
}
