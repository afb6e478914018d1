import type { Role } from '@leadline/contracts';
import { Entity, PrimaryKey, Property, type Opt } from '@mikro-orm/core';

@Entity({ tableName: 'tokens' })
export class Token {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text', unique: true })
  hash!: string;

  /** Unique, since the audit log knows a token by it. */
  @Property({ type: 'text', unique: true })
  name!: string;

  @Property({ type: 'text' })
  role!: Role;

  /** Null for every project. */
  @Property({ type: 'json', nullable: true })
  projectIds!: number[] | null;

  @Property({ type: 'text' })
  createdBy!: string;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  @Property({ type: 'datetime', nullable: true })
  expiresAt!: Date | null;

  @Property({ type: 'datetime', nullable: true })
  lastUsedAt?: Date | null;
}
