import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { role as roles, Settings, type Role } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';

export const SESSION_MS = 30 * 24 * 3_600_000;

/** Digests have one length, so the comparison tells nothing of the secret's. */
function isSame(given: string, expected: string | undefined): boolean {
  const digest = (secret: string): Buffer => hash('sha256', secret, 'buffer');
  return expected !== undefined && timingSafeEqual(digest(given), digest(expected));
}

/** The roles' tokens, and the sessions that they sign. Nothing is stored, so any replica knows them, and a new token ends them. */
@Injectable()
export class Tokens {
  private readonly tokens: Record<Role, string | undefined>;

  constructor(settings: Settings) {
    this.tokens = { admin: settings.require('LEADLINE_TOKEN'), viewer: settings.get('LEADLINE_VIEWER_TOKEN') };
  }

  roleOfToken(token: string): Role | undefined {
    return roles.options.filter((role) => isSame(token, this.tokens[role]))[0];
  }

  roleOfSession(session: string, now: number): Role | undefined {
    const endsAt = Number.parseInt(session);
    return endsAt > now ? roles.options.filter((role) => isSame(session, this.sessionOf(role, endsAt)))[0] : undefined;
  }

  sessionOf(role: Role, endsAt: number): string | undefined {
    const token = this.tokens[role];
    return token && `${endsAt}.${createHmac('sha256', token).update(`${role} ${endsAt}`).digest('base64url')}`;
  }
}
