import type { EntityClass, EntitySchema } from '@mikro-orm/core';

export interface Migration {
  name: string;
  sql: string;
}

/** One PostgreSQL schema, which belongs to one service or to the lake. */
export interface Schema {
  name: string;
  entities: (EntitySchema | EntityClass<object>)[];
  /** In order. Once released, a migration never changes. */
  migrations: Migration[];
}

export function migration(name: string, sql: string): Migration {
  return { name, sql };
}

// Part of the recorded name, which is all that older code can know of a migration.
const BREAKING = '-breaking';

/** A migration that older code cannot work with, such as one that drops a column. That code then refuses to start. */
export function breakingMigration(name: string, sql: string): Migration {
  return migration(name + BREAKING, sql);
}

export function isBreaking(name: string): boolean {
  return name.endsWith(BREAKING);
}
