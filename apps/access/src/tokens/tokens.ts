import { Failure, invalid, type Identity } from '@leadline/contracts';
import { Database, isDuplicate } from '@leadline/database';
import { Injectable } from '@nestjs/common';
import { identityWith } from '../grants';
import { hashOf, newSecret } from '../secrets';
import { Token } from './token.entity';

/** So that a busy token does not write with every request. */
const LAST_USE_PRECISION_MS = 60_000;

type NewToken = Pick<Token, 'name' | 'role' | 'projectIds' | 'createdBy' | 'expiresAt'>;

/** The prefix keeps a token from posing as a user in the audit log. */
export function identityOfToken(token: Token): Identity {
  return identityWith(`token ${token.name}`, [token]);
}

@Injectable()
export class Tokens {
  constructor(private readonly database: Database) {}

  async create(fields: NewToken): Promise<{ token: Token; secret: string }> {
    if (fields.expiresAt && fields.expiresAt <= new Date()) throw invalid('expiresAt', 'is in the past');
    const { em } = this.database;
    const secret = newSecret('token');
    const token = em.create(Token, { ...fields, hash: hashOf(secret) });
    await em.flush().catch((error: unknown) => {
      const message = 'a token with this name already exists';
      throw isDuplicate(error) ? new Failure('conflict', `name: ${message}`, [{ field: 'name', message }]) : error;
    });
    return { token, secret };
  }

  all(): Promise<Token[]> {
    return this.database.em.findAll(Token, { orderBy: { id: 'asc' } });
  }

  /** Its sessions go with it. */
  async revoke(id: number): Promise<Token> {
    const { em } = this.database;
    const token = await em.findOneOrFail(Token, id, {
      failHandler: () => new Failure('notFound', `There is no token ${id}`),
    });
    await em.nativeDelete(Token, id);
    return token;
  }

  /** Null if it is unknown or has expired. */
  async use(secret: string): Promise<Token | null> {
    const { em } = this.database;
    const now = new Date();
    const token = await em.findOne(Token, {
      hash: hashOf(secret),
      $or: [{ expiresAt: null }, { expiresAt: { $gt: now } }],
    });
    if (token && now.getTime() - (token.lastUsedAt?.getTime() ?? 0) > LAST_USE_PRECISION_MS) {
      await em.nativeUpdate(Token, token.id, { lastUsedAt: now });
    }
    return token;
  }
}
