import { Failure, Settings } from '@leadline/contracts';
import { Injectable } from '@nestjs/common';
import { parse } from 'cookie';
import type { CookieOptions, Request, Response } from 'express';

const SESSION_COOKIE = 'leadline_session';

export function bearerOf(request: Request): string | undefined {
  return /^Bearer +(.+)$/i.exec(request.headers.authorization ?? '')?.[1];
}

export function cookieOf(request: Request, name: string): string | undefined {
  return parse(request.headers.cookie ?? '')[name];
}

export interface SessionCookie {
  value: string;
  expiresAt: Date;
}

/** The session's cookie, which only Leadline's own pages may use. */
@Injectable()
export class Cookies {
  private readonly publicOrigin?: string;
  private readonly path: string;

  constructor(settings: Settings) {
    this.publicOrigin = URL.parse(settings.get('LEADLINE_PUBLIC_URL') ?? '')?.origin;
    this.path = `${settings.basePath}/api`;
  }

  sessionOf(request: Request): string | undefined {
    const session = cookieOf(request, SESSION_COOKIE);
    if (session) this.requireOwnOrigin(request);
    return session;
  }

  /** `pageUrl` tells of TLS even where a proxy ends it. */
  setSession(response: Response, { value, expiresAt }: SessionCookie, pageUrl: string | undefined): void {
    response.cookie(SESSION_COOKIE, value, { ...this.options(pageUrl), maxAge: expiresAt.getTime() - Date.now() });
  }

  clearSession(response: Response, pageUrl: string | undefined): void {
    response.clearCookie(SESSION_COOKIE, this.options(pageUrl));
  }

  options(pageUrl: string | undefined): CookieOptions {
    return { httpOnly: true, sameSite: 'strict', path: this.path, secure: pageUrl?.startsWith('https:') };
  }

  /** SameSite alone would let in a page on another port or subdomain. Over plain HTTP, browsers send only `Origin`. */
  requireOwnOrigin({ headers: { origin, host, 'sec-fetch-site': site } }: Request): void {
    const isOwn = site
      ? site === 'same-origin' || site === 'none'
      : !origin || origin === this.publicOrigin || URL.parse(origin)?.host === host;
    if (!isOwn) throw new Failure('forbidden', 'A page of another origin cannot use the sign-in cookie');
  }
}
