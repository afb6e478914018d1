import {
  accessService,
  Failure,
  identityOfSetting,
  secretKindOf,
  SESSION_MS,
  type AccessApi,
  type OpenedSession,
  type Output,
  type Role,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { bearerOf, Cookies, type SessionCookie } from './credentials';
import { clientOf, Guesses } from './guesses';
import { Tokens } from './tokens';

export class Throttled extends Failure {
  constructor(readonly waitSeconds: number) {
    super('throttled', `Too many wrong tokens came from this address. Try again in ${waitSeconds} s.`);
  }
}

export type SignedIn = NonNullable<Output<AccessApi['authenticate']>>;

function withSetting(role: Role): SignedIn {
  return { identity: identityOfSetting(role), method: 'setting' };
}

function secretIn(cookie: string): string | undefined {
  const [secret = ''] = cookie.split('.');
  return secretKindOf(secret) === 'session' ? secret : undefined;
}

/**
 * Finds out who is calling. The access service knows named tokens and sessions, which cannot be guessed. The tokens in
 * the settings are checked here, with a limit on wrong guesses, and so work without that service.
 */
@Injectable()
export class SignIns {
  private readonly tokenGuesses = new Guesses();
  /** A cookie can be made from a guessed token. Counted apart, so that wrong tokens sign nobody out. */
  private readonly sessionGuesses = new Guesses();

  constructor(
    private readonly tokens: Tokens,
    private readonly cookies: Cookies,
    private readonly bus: Bus,
  ) {}

  async callerOf(request: Request): Promise<SignedIn | null> {
    const token = bearerOf(request);
    if (!token) return this.callerOfCookie(request);
    if (secretKindOf(token) === 'token') return this.bus.call(accessService, 'authenticate', { secret: token });
    const role = this.roleOfToken(request, token);
    return role ? withSetting(role) : null;
  }

  /** A token that has no role may still prove right, as a service's key. */
  acceptToken(request: Request, token: string): void {
    this.tokenGuesses.prove(clientOf(request), token);
  }

  /** Exchanges any token, or a link's, for a session. */
  async signIn(request: Request, token: string): Promise<(SignedIn & { cookie: SessionCookie }) | null> {
    if (secretKindOf(token)) {
      const opened = await this.bus.call(accessService, 'signIn', { secret: token });
      return opened && { ...opened, cookie: this.cookieFor(opened) };
    }
    const role = this.roleOfToken(request, token);
    if (!role) return null;
    const cookie = await this.bus.call(accessService, 'openSession', { role }).then(
      (opened) => this.cookieFor(opened),
      () => this.unstoredSession(request, role),
    );
    return { ...withSetting(role), cookie };
  }

  async signOut(request: Request): Promise<void> {
    const secret = secretIn(this.cookies.sessionOf(request) ?? '');
    if (secret) await this.bus.call(accessService, 'signOut', { secret });
  }

  cookieFor({ secret, method, identity, expiresAt }: OpenedSession): SessionCookie {
    const signed = method === 'setting' ? this.tokens.signed(identity.role, secret) : undefined;
    return { value: signed ?? secret, expiresAt: new Date(expiresAt) };
  }

  private roleOfToken(request: Request, token: string): Role | undefined {
    const waitMs = this.tokenGuesses.attempt(clientOf(request), token, Date.now());
    if (waitMs > 0) throw new Throttled(Math.ceil(waitMs / 1000));
    const role = this.tokens.roleOfToken(token);
    if (role) this.acceptToken(request, token);
    return role;
  }

  private unstoredSession(request: Request, role: Role): SessionCookie {
    const endsAt = Date.now() + SESSION_MS;
    const value = this.tokens.signed(role, String(endsAt)) ?? '';
    this.sessionGuesses.prove(clientOf(request), value);
    return { value, expiresAt: new Date(endsAt) };
  }

  private async callerOfCookie(request: Request): Promise<SignedIn | null> {
    const cookie = this.cookies.sessionOf(request);
    if (!cookie) return null;
    const secret = secretIn(cookie);
    if (!secret) return this.callerOfUnstoredSession(request, cookie);
    const found = await this.bus.call(accessService, 'authenticate', { secret });
    return found?.method === 'setting' && this.tokens.signerOf(cookie) !== found.identity.role ? null : found;
  }

  /** A cookie that may not be checked counts as none, which leads a browser to the sign-in form. */
  private callerOfUnstoredSession(request: Request, cookie: string): SignedIn | null {
    if (this.sessionGuesses.attempt(clientOf(request), cookie, Date.now()) > 0) return null;
    const role = Number.parseInt(cookie) > Date.now() ? this.tokens.signerOf(cookie) : undefined;
    if (!role) return null;
    this.sessionGuesses.prove(clientOf(request), cookie);
    return withSetting(role);
  }
}
