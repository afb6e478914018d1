import { Failure, type Role } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import { bearerOf, sessionOf } from './credentials';
import { clientOf, Guesses } from './guesses';
import { SESSION_MS, Tokens } from './tokens';

export class Throttled extends Failure {
  constructor(readonly waitSeconds: number) {
    super('throttled', `Too many wrong tokens came from this address. Try again in ${waitSeconds} s.`);
  }
}

/** Checks tokens and sessions, as often as the client may. */
@Injectable()
export class SignIns {
  private readonly tokenGuesses = new Guesses();
  /** A cookie can be made from a guessed token. Counted apart, so that wrong tokens sign nobody out. */
  private readonly sessionGuesses = new Guesses();

  constructor(private readonly tokens: Tokens) {}

  roleOf(request: Request): Role | undefined {
    const token = bearerOf(request);
    if (token) return this.roleOfToken(request, token);
    const session = sessionOf(request);
    return session ? this.roleOfSession(request, session) : undefined;
  }

  roleOfToken(request: Request, token: string): Role | undefined {
    const waitMs = this.tokenGuesses.attempt(clientOf(request), token, Date.now());
    if (waitMs > 0) throw new Throttled(Math.ceil(waitMs / 1000));
    const role = this.tokens.roleOfToken(token);
    if (role) this.acceptToken(request, token);
    return role;
  }

  /** A token that has no role may still prove right, as a service's key. */
  acceptToken(request: Request, token: string): void {
    this.tokenGuesses.prove(clientOf(request), token);
  }

  openSession(request: Request, role: Role): string | undefined {
    const session = this.tokens.sessionOf(role, Date.now() + SESSION_MS);
    if (session) this.sessionGuesses.prove(clientOf(request), session);
    return session;
  }

  /** A cookie that may not be checked counts as none, which leads a browser to the sign-in form. */
  private roleOfSession(request: Request, session: string): Role | undefined {
    if (this.sessionGuesses.attempt(clientOf(request), session, Date.now()) > 0) return undefined;
    const role = this.tokens.roleOfSession(session, Date.now());
    if (role) this.sessionGuesses.prove(clientOf(request), session);
    return role;
  }
}
