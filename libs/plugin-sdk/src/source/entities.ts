import type { Entity as DataEntity, JsonObject } from '@leadline/contracts';
import { Entity, ManyToOne, PrimaryKey, PrimaryKeyProp, Property, type Opt } from '@mikro-orm/core';

/** What the connections of all sources have in common. */
@Entity({ abstract: true })
export abstract class BaseConnection {
  @PrimaryKey({ type: 'integer', autoincrement: true })
  id!: number;

  @Property({ type: 'integer', version: true })
  version!: Opt<number>;

  @Property({ type: 'text' })
  name!: string;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  @Property({ type: 'datetime', onUpdate: () => new Date() })
  updatedAt: Opt<Date> = new Date();
}

@Entity({ tableName: 'connections' })
export class Connection extends BaseConnection {
  @Property({ type: 'json' })
  settings!: JsonObject;

  /** The secret fields, as one encrypted JSON object. */
  @Property({ type: 'text', nullable: true })
  secrets?: string | null;
}

@Entity({ tableName: 'scope_configs' })
export class ScopeConfig {
  @PrimaryKey({ type: 'integer', autoincrement: true })
  id!: number;

  @Property({ type: 'integer', version: true })
  version!: Opt<number>;

  @ManyToOne(() => Connection)
  connection!: Connection;

  @Property({ type: 'text' })
  name!: string;

  @Property({ type: 'json' })
  entities!: DataEntity[];

  @Property({ type: 'json' })
  rules!: JsonObject;
}

@Entity({ tableName: 'scopes' })
export class Scope {
  [PrimaryKeyProp]?: ['connection', 'scopeId'];

  @ManyToOne(() => Connection, { primary: true })
  connection!: Connection;

  @PrimaryKey({ type: 'text' })
  scopeId!: string;

  @Property({ type: 'integer', version: true })
  version!: Opt<number>;

  @ManyToOne(() => ScopeConfig, { nullable: true })
  scopeConfig?: ScopeConfig | null;

  @Property({ type: 'json' })
  fields!: JsonObject;
}

@Entity({ tableName: 'scope_conversions' })
export class ScopeConversion {
  [PrimaryKeyProp]?: ['scope', 'subtask'];

  @ManyToOne(() => Scope, { primary: true, joinColumns: ['connection_id', 'scope_id'] })
  scope!: Scope;

  @PrimaryKey({ type: 'text' })
  subtask!: string;

  /** A hash of the rules under which the subtask last completed. */
  @Property({ type: 'text' })
  rules!: string;
}
