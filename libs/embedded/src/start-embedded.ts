import { join } from 'node:path';
import { messageOf } from './errors';
import type { Home } from './home';
import { startNats } from './nats/start-nats';
import { startPostgres } from './postgres/start-postgres';
import type { EmbeddedServer } from './process/server';
import { logFileOf } from './process/server-directory';

export interface Embedded {
  readonly databaseUrl: string;
  readonly natsUrl: string;
  /** Resolves if an embedded server ends before `stop` is called. */
  readonly crashed: Promise<Error>;
  stop(): Promise<void>;
}

/** Starts, in the home, each server whose URL is not given. */
export async function startEmbedded(
  home: Home,
  given: { databaseUrl?: string; databasePort?: number; natsUrl?: string; cacheFolder?: string } = {},
): Promise<Embedded> {
  const running = new Set<EmbeddedServer>();
  let reportCrash: (error: Error) => void;
  const crashed = new Promise<Error>((resolve) => (reportCrash = resolve));

  async function start(
    name: string,
    starter: (options: { folder: string }) => Promise<EmbeddedServer>,
  ): Promise<string> {
    const folder = join(home.path, name.toLowerCase());
    const server = await starter({ folder });
    running.add(server);
    void server.exited.then(() => {
      if (!stopping) reportCrash(new Error(`The embedded ${name} server stopped. See ${logFileOf(folder)}.`));
    });
    return server.url;
  }

  let stopping = false;
  async function stop(): Promise<void> {
    stopping = true;
    await Promise.all([...running].map((server) => server.stop()));
  }

  const database =
    given.databaseUrl ??
    start('PostgreSQL', ({ folder }) =>
      startPostgres({ folder, port: given.databasePort }).catch(explainingPort(given.databasePort)),
    );
  const nats = given.natsUrl ?? start('NATS', ({ folder }) => startNats({ folder, cacheFolder: given.cacheFolder }));
  // Both must settle first, or the slower server would come up after the clean-up.
  await Promise.allSettled([Promise.resolve(database), Promise.resolve(nats)]);
  try {
    return { databaseUrl: await database, natsUrl: await nats, crashed, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

function explainingPort(port: number | undefined): (error: unknown) => never {
  return (cause) => {
    const reason = /could not bind [^:]+: (.+)/.exec(messageOf(cause))?.[1];
    if (port === undefined || !reason) throw cause;
    throw new Error(`Cannot listen on LEADLINE_SQL_PORT ${port}: ${reason}`, { cause });
  };
}
