import {
  Failure,
  identityOfSetting,
  secretKindOf,
  type AccessApi as Api,
  type Input,
  type OpenedSession,
  type Output,
  type StoredSession,
} from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { identityOfToken, Tokens } from '../tokens/tokens';
import type { Session } from './session.entity';
import { Sessions } from './sessions';

function viewOf({ id, identity: { name, role }, method, createdAt, expiresAt }: Session): StoredSession {
  return { id, name, role, method, createdAt: createdAt.toISOString(), expiresAt: expiresAt.toISOString() };
}

@Controller()
export class SessionsController {
  constructor(
    private readonly sessions: Sessions,
    private readonly tokens: Tokens,
  ) {}

  @MessagePattern('authenticate')
  async authenticate({ secret }: Input<Api['authenticate']>): Promise<Output<Api['authenticate']>> {
    if (secretKindOf(secret) === 'token') {
      const token = await this.tokens.use(secret);
      return token && { identity: identityOfToken(token), method: 'token' };
    }
    const session = await this.sessions.find(secret);
    return session && { identity: session.identity, method: session.method };
  }

  @MessagePattern('signIn')
  async signIn({ secret }: Input<Api['signIn']>): Promise<OpenedSession | null> {
    if (secretKindOf(secret) === 'link') {
      return (await this.sessions.useLink(secret)) ? this.openSession({ role: 'admin' }) : null;
    }
    const token = await this.tokens.use(secret);
    return token && this.sessions.open('token', identityOfToken(token), token);
  }

  @MessagePattern('openSession')
  openSession({ role }: Input<Api['openSession']>): Promise<OpenedSession> {
    return this.sessions.open('setting', identityOfSetting(role));
  }

  @MessagePattern('signOut')
  signOut({ secret }: Input<Api['signOut']>): Promise<void> {
    return this.sessions.end(secret);
  }

  @MessagePattern('createLink')
  async createLink({ caller }: Input<Api['createLink']>): Promise<Output<Api['createLink']>> {
    // Its session is that of the shared token, which would hide any other admin and outlast their revocation.
    if (caller?.name !== identityOfSetting('admin').name) {
      throw new Failure('forbidden', 'Only LEADLINE_TOKEN can create a sign-in link');
    }
    const { secret, expiresAt } = await this.sessions.createLink();
    return { token: secret, expiresAt: expiresAt.toISOString() };
  }

  @MessagePattern('listSessions')
  async listSessions(paging: Input<Api['listSessions']>): Promise<Output<Api['listSessions']>> {
    const [sessions, count] = await this.sessions.page(paging);
    return { count, items: sessions.map(viewOf) };
  }

  @MessagePattern('revokeSession')
  async revokeSession({ id }: Input<Api['revokeSession']>): Promise<StoredSession> {
    return viewOf(await this.sessions.revoke(id));
  }
}
