import { once } from 'node:events';
import { pipeline } from 'node:stream/promises';
import { Failure } from '@leadline/contracts';
import { OptimisticLockError, type EntitySchema, type InferEntity } from '@mikro-orm/core';
import type { EntityManager, Knex } from '@mikro-orm/postgresql';
import { Query, types, type ClientBase } from 'pg';
import { from as copyFrom } from 'pg-copy-streams';
import { copyText, upsertStatements, type CopyRow } from './bulk';

const MAX_EDIT_ATTEMPTS = 100;

/** An entity's row as plain data. */
export type Row<Entity> = { [Key in keyof InferEntity<Entity> as Exclude<Key, symbol>]: InferEntity<Entity>[Key] };

/** One schema's tables, inside a transaction or outside: entities for single rows, SQL for sets. */
export class Store {
  constructor(private readonly root: EntityManager) {}

  /** Outside a transaction, a fresh fork each time: a shared identity map would serve stale rows. */
  get em(): EntityManager {
    return this.root.isInTransaction() ? this.root : this.root.fork();
  }

  /** Within a transaction, `work` joins it. */
  transaction<Result>(work: (transaction: Store) => Promise<Result>): Promise<Result> {
    return this.root.isInTransaction() ? work(this) : this.em.transactional((em) => work(new Store(em)));
  }

  /**
   * One unit of work: `change` loads entities and changes them, and they are saved in one transaction at its end. It
   * holds no lock meanwhile. If a version check finds that another writer was quicker, it starts again.
   */
  async edit<Result>(change: (em: EntityManager) => Promise<Result>): Promise<Result> {
    for (let attempt = 0; attempt < MAX_EDIT_ATTEMPTS; attempt++) {
      const em = this.root.fork();
      try {
        const result = await change(em);
        await em.flush();
        return result;
      } catch (error) {
        if (!(error instanceof OptimisticLockError)) throw error;
      }
    }
    throw new Failure('conflict', 'Too many others are changing it at the same time. Try again.');
  }

  /** A read-only transaction, all of whose queries see the same moment. */
  snapshot<Result>(work: (transaction: Store) => Promise<Result>): Promise<Result> {
    return this.transaction(async (transaction) => {
      await transaction.query('set transaction isolation level repeatable read, read only');
      return work(transaction);
    });
  }

  /** Runs SQL with `$1` parameters, arrays included. Unqualified tables are those of this schema. */
  query<Result extends object>(sql: string, values: unknown[] = []): Promise<Result[]> {
    // The driver's own parsers, since the ORM's leave times as text.
    return this.withConnection(
      async (connection) => (await connection.query<Result>({ text: sql, values, types })).rows,
    );
  }

  /** Visits each row as it arrives, and keeps none. Once `visit` has thrown, the rest is skipped. */
  // eslint-disable-next-line @typescript-eslint/no-unnecessary-type-parameters -- The visitor says what the SQL selects.
  each<Result extends object>(sql: string, values: unknown[], visit: (row: Result) => void): Promise<void> {
    return this.withConnection(async (connection) => {
      const thrown: unknown[] = [];
      const query = new Query<Result>({ text: sql, values, types }).on('row', (row) => {
        try {
          if (thrown.length === 0) visit(row);
        } catch (error) {
          thrown.push(error);
        }
      });
      await once(connection.query(query), 'end');
      if (thrown.length > 0) throw thrown[0];
    });
  }

  async upsert<Entity extends EntitySchema>(entity: Entity, rows: readonly Row<Entity>[]): Promise<void> {
    const meta = this.root.getMetadata().get(entity.meta.className);
    for (const { sql, values } of upsertStatements(meta, rows)) await this.query(sql, values);
  }

  /** Twice as fast as `upsert`, but it fails on a row that exists. `target` is like `notes (id, body)`. */
  async copy(target: string, rows: CopyRow[]): Promise<void> {
    if (rows.length === 0) return;
    await this.withConnection((connection) =>
      pipeline([copyText(rows)], connection.query(copyFrom(`copy ${target} from stdin`))),
    );
  }

  /** Waits for a lock across all replicas, and holds it until the transaction ends. */
  async lock(kind: string, key: string | number, mode: 'exclusive' | 'shared' = 'exclusive'): Promise<void> {
    const acquire = mode === 'shared' ? 'pg_advisory_xact_lock_shared' : 'pg_advisory_xact_lock';
    await this.query(`select ${acquire}(hashtextextended($1, 0))`, [`${kind}:${key}`]);
  }

  /** Runs `work` on the driver's own connection, for what knex cannot do. */
  async withConnection<Result>(work: (connection: ClientBase) => Promise<Result>): Promise<Result> {
    const knex = this.root.getTransactionContext<Knex>() ?? this.root.getKnex();
    const pool = knex.client as Knex.Client;
    const connection = (await pool.acquireConnection()) as ClientBase;
    try {
      return await work(connection);
    } finally {
      await pool.releaseConnection(connection);
    }
  }
}

/** Like `em.transactional`, but on `em` itself, so that the entities it has loaded stay in its own unit of work. */
export async function inTransaction<Result>(em: EntityManager, work: () => Promise<Result>): Promise<Result> {
  await em.begin();
  try {
    const result = await work();
    await em.commit();
    return result;
  } catch (error) {
    // The connection may be what failed, and the first error says more.
    if (em.isInTransaction()) await em.rollback().catch(() => undefined);
    throw error;
  }
}
