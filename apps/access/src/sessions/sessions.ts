import {
  Failure,
  pageWindow,
  SESSION_MS,
  Settings,
  type Identity,
  type OpenedSession,
  type Paging,
  type SignInMethod,
} from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background } from '@leadline/messaging';
import type { FilterQuery } from '@mikro-orm/core';
import { Injectable } from '@nestjs/common';
import { hashOf, newSecret } from '../secrets';
import type { Token } from '../tokens/token.entity';
import { Session, SignInLink } from './session.entity';

const HOUR_MS = 3_600_000;
const LINK_MS = HOUR_MS / 4;
/** The provider is asked only at sign-in, so this is how long someone who has left a group keeps its role. */
const SIGN_ON_MS = 12 * HOUR_MS;

@Injectable()
export class Sessions {
  private readonly rolesHash: string;

  constructor(
    private readonly database: Database,
    settings: Settings,
    background: Background,
  ) {
    this.rolesHash = hashOf(
      JSON.stringify([settings.get('LEADLINE_OIDC_ISSUER'), settings.get('LEADLINE_OIDC_ROLES')]),
    );
    background.repeat('delete expired sessions', HOUR_MS, async () => {
      const expired = { expiresAt: { $lte: new Date() } };
      await database.em.nativeDelete(Session, expired);
      await database.em.nativeDelete(SignInLink, expired);
    });
  }

  async open(method: SignInMethod, identity: Identity, token?: Token): Promise<OpenedSession> {
    const secret = newSecret('session');
    const latest = Date.now() + (method === 'oidc' ? SIGN_ON_MS : SESSION_MS);
    const expiresAt = new Date(Math.min(latest, token?.expiresAt?.getTime() ?? latest));
    const rolesHash = method === 'oidc' ? this.rolesHash : null;
    const { em } = this.database;
    em.create(Session, { hash: hashOf(secret), method, identity, token: token?.id, rolesHash, expiresAt });
    await em.flush();
    return { secret, method, identity, expiresAt: expiresAt.toISOString() };
  }

  find(secret: string): Promise<Session | null> {
    return this.database.em.findOne(Session, { $and: [{ hash: hashOf(secret) }, this.valid] });
  }

  page(paging: Paging): Promise<[Session[], number]> {
    return this.database.em.findAndCount(Session, this.valid, { orderBy: { id: 'desc' }, ...pageWindow(paging) });
  }

  async end(secret: string): Promise<void> {
    await this.database.em.nativeDelete(Session, { hash: hashOf(secret) });
  }

  async revoke(id: number): Promise<Session> {
    const { em } = this.database;
    const session = await em.findOneOrFail(Session, id, {
      failHandler: () => new Failure('notFound', `There is no session ${id}`),
    });
    await em.nativeDelete(Session, id);
    return session;
  }

  async createLink(): Promise<{ secret: string; expiresAt: Date }> {
    const [secret, expiresAt] = [newSecret('link'), new Date(Date.now() + LINK_MS)];
    await this.database.em.insert(SignInLink, { hash: hashOf(secret), expiresAt });
    return { secret, expiresAt };
  }

  /** Of two who use a link at once, only one deletes it. */
  async useLink(secret: string): Promise<boolean> {
    const unexpired = { hash: hashOf(secret), expiresAt: { $gt: new Date() } };
    return (await this.database.em.nativeDelete(SignInLink, unexpired)) > 0;
  }

  private get valid(): FilterQuery<Session> {
    return { expiresAt: { $gt: new Date() }, $or: [{ rolesHash: null }, { rolesHash: this.rolesHash }] };
  }
}
