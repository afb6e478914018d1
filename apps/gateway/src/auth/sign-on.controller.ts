import {
  accessService,
  Failure,
  messageOf,
  Settings,
  signOnChecks,
  type FailureKind,
  type SignOnProblem,
} from '@leadline/contracts';
import { Bus, log } from '@leadline/messaging';
import { Controller, Get, Query, Req, Res } from '@nestjs/common';
import type { CookieOptions, Request, Response } from 'express';
import { z } from 'zod';
import { AuditTrail } from '../audit/audit-trail';
import { Access } from './access.guard';
import { cookieOf, Cookies } from './credentials';
import { SignIns } from './sign-ins';

const ATTEMPT_COOKIE = 'leadline_sign_on';
const ATTEMPT_MS = 10 * 60_000;

/** A page of the UI. It follows Leadline's own address, so it cannot lead to another host. */
const nextPage = z.string().max(1000).startsWith('/').catch('/');
const attempt = signOnChecks.extend({ next: nextPage });

const PROBLEMS: Partial<Record<FailureKind, SignOnProblem>> = { forbidden: 'noRole', unauthorized: 'refused' };

/** The browser's side of single sign-on. What it needs between the two requests is in a cookie, so any replica can answer. */
@Controller('api/oidc')
@Access('public')
export class SignOnController {
  constructor(
    private readonly signIns: SignIns,
    private readonly cookies: Cookies,
    private readonly audit: AuditTrail,
    private readonly settings: Settings,
    private readonly bus: Bus,
  ) {}

  @Get('login')
  async login(@Query('next') next: unknown, @Req() request: Request, @Res() response: Response): Promise<void> {
    await this.redirectAfter(request, response, async (home) => {
      const redirectUri = `${home}/api/oidc/callback`;
      const { url, checks } = await this.bus.call(accessService, 'beginSignOn', { redirectUri });
      const value = new URLSearchParams({ ...checks, next: nextPage.parse(next) }).toString();
      response.cookie(ATTEMPT_COOKIE, value, { ...this.attemptOptions(home), maxAge: ATTEMPT_MS });
      return url;
    });
  }

  @Get('callback')
  async callback(@Req() request: Request, @Res() response: Response): Promise<void> {
    await this.redirectAfter(request, response, async (home) => {
      const begun = attempt.safeParse(Object.fromEntries(new URLSearchParams(cookieOf(request, ATTEMPT_COOKIE))));
      if (!begun.success) return `${home}/#signOn=${'expired' satisfies SignOnProblem}`;
      response.clearCookie(ATTEMPT_COOKIE, this.attemptOptions(home));
      const { next, ...checks } = begun.data;
      const callbackUrl = `${home}/api/oidc/callback${new URL(request.url, home).search}`;
      const opened = await this.bus.call(accessService, 'finishSignOn', { callbackUrl, checks });
      await this.audit.record(opened.identity, request, { action: 'Sign in' });
      this.cookies.setSession(response, this.signIns.cookieFor(opened), home);
      return home + next;
    });
  }

  /** Lax, since the browser comes back from the provider's site. */
  private attemptOptions(home: string): CookieOptions {
    return { ...this.cookies.options(home), sameSite: 'lax' };
  }

  /** The page gets only a code for a failure, so that a crafted link cannot make it show any text. The log has the cause. */
  private async redirectAfter(
    request: Request,
    response: Response,
    step: (home: string) => Promise<string>,
  ): Promise<void> {
    const home = this.settings.get('LEADLINE_PUBLIC_URL') ?? `${request.protocol}://${request.host}`;
    const url = await step(home).catch((error: unknown) => {
      log.warn({ problem: messageOf(error) }, 'A single sign-on failed');
      return `${home}/#signOn=${(error instanceof Failure ? PROBLEMS[error.kind] : undefined) ?? 'unavailable'}`;
    });
    response.redirect(url);
  }
}
