import { accessService, Failure, gatewayService, parse, type Session } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Controller, Delete, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import type { Request, Response } from 'express';
import { AuditTrail } from '../audit/audit-trail';
import { readSignIn } from '../http/body';
import { Access } from './access.guard';
import { Cookies } from './credentials';
import { SignIns, type SignedIn } from './sign-ins';

function sessionOf({ identity: { name, role, editable }, method }: SignedIn): Session {
  return { role, ...(method !== 'setting' && { name }), ...(role === 'editor' && editable && { editable }) };
}

@Controller('api/session')
@Access('public')
export class SessionController {
  constructor(
    private readonly signIns: SignIns,
    private readonly cookies: Cookies,
    private readonly audit: AuditTrail,
    private readonly bus: Bus,
  ) {}

  @Get()
  async getSession(@Req() request: Request): Promise<Session> {
    const caller = await this.signIns.callerOf(request);
    return caller ? sessionOf(caller) : this.noSession();
  }

  @Post()
  @HttpCode(200)
  async signIn(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<Session> {
    this.cookies.requireOwnOrigin(request);
    const { body } = parse(gatewayService.api.signIn.input, { body: await readSignIn(request, response) });
    const opened = await this.signIns.signIn(request, body.token.trim());
    if (!opened) throw new Failure('unauthorized', 'The token is not valid');
    await this.audit.record(opened.identity, request, { action: 'Sign in' });
    this.cookies.setSession(response, opened.cookie, request.headers.origin);
    return sessionOf(opened);
  }

  @Delete()
  async signOut(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<Session> {
    this.cookies.requireOwnOrigin(request);
    // The browser drops the cookie even if the session cannot be ended now.
    this.cookies.clearSession(response, request.headers.origin);
    await this.signIns.signOut(request);
    return this.noSession();
  }

  private async noSession(): Promise<Session> {
    const singleSignOn = await this.bus.call(accessService, 'hasSignOn', {}).catch(() => false);
    return { role: null, ...(singleSignOn && { singleSignOn }) };
  }
}
