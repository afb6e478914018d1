import { Failure, messageOf, Settings } from '@leadline/contracts';
import { MikroORM } from '@mikro-orm/postgresql';
import { Module, type DynamicModule, type OnApplicationShutdown, type Provider } from '@nestjs/common';
import { Pool, type ClientBase, type ClientConfig } from 'pg';
import { resolveConnection } from './connection';
import { migrate } from './migrate';
import type { Schema } from './schema';
import { Store } from './store';

// A dozen services share a server that allows 100 connections by default. Each keeps one, since logging in is slow.
const POOL = { min: 1, max: 5, idleTimeoutMillis: 10_000 };

function probePool(connection: ClientConfig): Pool {
  // An idle connection that breaks is no error: the next ping opens another.
  return new Pool({ ...connection, max: 1, connectionTimeoutMillis: 5000 }).on('error', () => undefined);
}

/**
 * Sets the search path, since plain SQL ignores the ORM's `schema` option. With a statement, since PgBouncer refuses
 * the `options` start-up parameter and the URL may have its own.
 */
function sessionSetup({ name }: Schema) {
  return (client: ClientBase, done: (error: Error) => void): void => {
    client.query(`set search_path = "${name}"; set jit = off`, done);
  };
}

/** A pool of connections to one schema, migrated and ready. */
export class Database extends Store implements OnApplicationShutdown {
  readonly dependencyName = 'PostgreSQL';

  private constructor(
    private readonly orm: MikroORM,
    private readonly probe: Pool,
  ) {
    // A fork, because the ORM's own manager joins ambient contexts, which all services of a process share.
    super(orm.em.fork());
  }

  static async open(url: string, schema: Schema): Promise<Database> {
    let orm: MikroORM | undefined;
    try {
      const { config: connection, database } = await resolveConnection(url);
      orm = await MikroORM.init({
        contextName: schema.name,
        connect: false,
        dbName: database,
        driverOptions: { connection, log: { warn: () => undefined } },
        pool: { ...POOL, afterCreate: sessionSetup(schema) },
        entities: schema.entities,
        discovery: { warnWhenNoEntities: false },
        ensureDatabase: false,
        forceUtcTimezone: true,
      });
      await orm.em.getConnection().connect();
      await migrate(orm, schema);
      return new Database(orm, probePool(connection));
    } catch (error) {
      await orm?.close(true);
      if (error instanceof Failure) throw error;
      throw new Failure('unavailable', `Cannot open the "${schema.name}" schema at DATABASE_URL: ${messageOf(error)}`);
    }
  }

  /** With a pool of its own, so that a service whose connections are all busy still counts as ready. */
  async ping(): Promise<void> {
    await this.probe.query('select');
  }

  async close(): Promise<void> {
    await Promise.all([this.orm.close(), this.probe.end()]);
  }

  onApplicationShutdown(): Promise<void> {
    return this.close();
  }
}

export function provideDatabase(schema: Schema): Provider {
  return {
    provide: Database,
    inject: [Settings],
    useFactory: (settings: Settings) => Database.open(settings.require('DATABASE_URL'), schema),
  };
}

/** Gives every module of a service its `Database`. */
@Module({})
export class DatabaseModule {
  static forRoot(schema: Schema): DynamicModule {
    return { module: DatabaseModule, global: true, providers: [provideDatabase(schema)], exports: [Database] };
  }
}
