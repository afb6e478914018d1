import { Failure, projectService, type ProjectApi, type Request } from '@leadline/contracts';
import { inTransaction, isDuplicate, type Database } from '@leadline/database';
import type { Bus } from '@leadline/messaging';
import type { EntityClass, FilterQuery, RequiredEntityData } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/postgresql';
import type { BaseConnection } from '../entities';

const MAX_NAMES_SHOWN = 10;

/** Refuses while a project holds a connection, or the given scope of it. */
export async function requireUnused(bus: Bus, held: Request<ProjectApi['findUsers']>): Promise<void> {
  const users = await bus.call(projectService, 'findUsers', held);
  if (users.length === 0) return;
  const names = users.slice(0, MAX_NAMES_SHOWN).map((name) => `"${name}"`);
  throw new Failure('conflict', `It is still in use by ${users.length} project(s): ${names.join(', ')}`);
}

/** Stores a source's connections, whatever their own columns are. */
export abstract class ConnectionStore<Stored extends BaseConnection> {
  protected constructor(
    private readonly plugin: string,
    private readonly entity: EntityClass<Stored>,
    protected readonly database: Database,
  ) {}

  async list(): Promise<Stored[]> {
    const all: Stored[] = await this.database.em.findAll(this.entity);
    return all.sort((a, b) => a.id - b.id);
  }

  get(id: number, em = this.database.em): Promise<Stored> {
    return em.findOneOrFail(this.entity, id as FilterQuery<NoInfer<Stored>>, {
      failHandler: () => new Failure('notFound', `${this.plugin} has no connection ${id}`),
    });
  }

  add(columns: RequiredEntityData<Stored>): Promise<Stored> {
    return this.write((em) => Promise.resolve(em.create(this.entity, columns)));
  }

  /** `changes` is asked again if another edit was quicker. */
  change(id: number, changes: (current: Stored) => Partial<Stored>): Promise<Stored> {
    return this.write(async (em) => {
      const connection = await this.get(id, em);
      return Object.assign(connection, changes(connection));
    });
  }

  /** Runs before the commit of each new or changed connection. */
  protected beforeCommit?(connection: Stored): Promise<void>;

  private write(change: (em: EntityManager) => Promise<Stored>): Promise<Stored> {
    const written = this.database.edit(async (em) => {
      const connection = await change(em);
      await inTransaction(em, async () => {
        await em.flush();
        await this.beforeCommit?.(connection);
      });
      return connection;
    });
    return written.catch((error: unknown) => {
      throw isDuplicate(error)
        ? new Failure('conflict', `name: another ${this.plugin} connection has this name`)
        : error;
    });
  }
}
