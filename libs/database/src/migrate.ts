import { Failure } from '@leadline/contracts';
import type { MikroORM } from '@mikro-orm/postgresql';
import { isBreaking, type Schema } from './schema';
import { Store } from './store';

/** Brings a schema up to date. Replicas that start together take turns, so each migration runs once. */
export async function migrate(orm: MikroORM, schema: Schema): Promise<void> {
  await new Store(orm.em.fork()).transaction(async (guard) => {
    await guard.lock('migration', schema.name);
    const applied = await appliedTo(guard, schema);
    const known = schema.migrations.map(({ name }) => name);
    const breaking = applied.filter((name) => !known.includes(name) && isBreaking(name));
    if (breaking.length > 0) {
      throw new Failure(
        'conflict',
        `The schema "${schema.name}" was migrated by a newer Leadline (${breaking.join(', ')}). Upgrade, or restore a backup.`,
      );
    }
    // The migrator has connections of its own; the guard's transaction only holds the lock.
    if (known.some((name) => !applied.includes(name))) await runMigrator(orm, schema);
  });
}

async function appliedTo(store: Store, schema: Schema): Promise<string[]> {
  const table = `"${schema.name}".migrations`;
  if ((await store.query('select where to_regclass($1) is null', [table])).length > 0) return [];
  return (await store.query<{ name: string }>(`select name from ${table} order by id`)).map(({ name }) => name);
}

async function runMigrator(orm: MikroORM, schema: Schema): Promise<void> {
  // Loaded late, since it brings hundreds of modules and most starts have nothing to migrate.
  const { Migration, Migrator } = await import('@mikro-orm/migrations');
  const migrationsList = schema.migrations.map(({ name, sql }) => ({
    name,
    class: class extends Migration {
      override up(): void {
        this.addSql(sql);
      }
    },
  }));
  const own = { migrationsList, tableName: `${schema.name}.migrations`, snapshot: false, silent: true };
  orm.config.set('migrations', { ...orm.config.get('migrations'), ...own });
  await new Migrator(orm.em).up();
}
