import type { Identity, SignInMethod } from '@leadline/contracts';
import { Entity, ManyToOne, PrimaryKey, Property, type Opt, type Rel } from '@mikro-orm/core';
import { Token } from '../tokens/token.entity';

@Entity({ tableName: 'sessions' })
export class Session {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text', unique: true })
  hash!: string;

  @Property({ type: 'text' })
  method!: SignInMethod;

  @Property({ type: 'json' })
  identity!: Identity;

  @ManyToOne(() => Token, { nullable: true, deleteRule: 'cascade' })
  token?: Rel<Token> | null;

  /** Of the settings that gave a user their roles. The session ends when those change. */
  @Property({ type: 'text', nullable: true })
  rolesHash?: string | null;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  @Property({ type: 'datetime' })
  expiresAt!: Date;
}

/** Can be exchanged for one session. */
@Entity({ tableName: 'sign_in_links' })
export class SignInLink {
  @PrimaryKey({ type: 'text' })
  hash!: string;

  @Property({ type: 'datetime' })
  expiresAt!: Date;
}
