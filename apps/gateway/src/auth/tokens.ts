import { createHmac, hash, timingSafeEqual } from 'node:crypto';
import { role as roles, Settings, type Role } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';

/** Digests have one length, so the comparison tells nothing of the secret's. */
function isSame(given: string, expected: string | undefined): boolean {
  const digest = (secret: string): Buffer => hash('sha256', secret, 'buffer');
  return expected !== undefined && timingSafeEqual(digest(given), digest(expected));
}

/** The two tokens in the settings. They sign their sessions' cookies, so that a new token ends those. */
@Injectable()
export class Tokens {
  private readonly tokens: Partial<Record<Role, string>>;

  constructor(settings: Settings) {
    this.tokens = { admin: settings.require('LEADLINE_TOKEN'), viewer: settings.get('LEADLINE_VIEWER_TOKEN') };
  }

  roleOfToken(token: string): Role | undefined {
    return roles.options.filter((role) => isSame(token, this.tokens[role]))[0];
  }

  /** The role whose token signed this cookie. */
  signerOf(cookie: string): Role | undefined {
    const [text = ''] = cookie.split('.');
    return roles.options.filter((role) => isSame(cookie, this.signed(role, text)))[0];
  }

  /** `text` is a stored session's secret, or the time at which a session ends that is not stored. */
  signed(role: Role, text: string): string | undefined {
    const token = this.tokens[role];
    return token && `${text}.${createHmac('sha256', token).update(`${role} ${text}`).digest('base64url')}`;
  }
}
