import { Failure, gatewayService, parse, type Session } from '@leadline/contracts';
import { Controller, Delete, Get, HttpCode, Post, Req, Res } from '@nestjs/common';
import type { CookieOptions, Request, Response } from 'express';
import { readSignIn } from '../http/body';
import { Access } from './access.guard';
import { requireOwnOrigin, SESSION_COOKIE } from './credentials';
import { SignIns } from './sign-ins';
import { SESSION_MS } from './tokens';

function cookieOptions({ headers }: Request): CookieOptions {
  // The page's own origin tells of TLS even where a proxy ends it.
  return { httpOnly: true, sameSite: 'strict', path: '/api', secure: headers.origin?.startsWith('https:') };
}

@Controller('api/session')
@Access('public')
export class SessionController {
  constructor(private readonly signIns: SignIns) {}

  @Get()
  getSession(@Req() request: Request): Session {
    return { role: this.signIns.roleOf(request) ?? null };
  }

  @Post()
  @HttpCode(200)
  async signIn(@Req() request: Request, @Res({ passthrough: true }) response: Response): Promise<Session> {
    requireOwnOrigin(request);
    const { body } = parse(gatewayService.api.signIn.input, { body: await readSignIn(request, response) });
    const role = this.signIns.roleOfToken(request, body.token.trim());
    if (!role) throw new Failure('unauthorized', 'The token is not valid');
    const session = this.signIns.openSession(request, role);
    response.cookie(SESSION_COOKIE, session, { ...cookieOptions(request), maxAge: SESSION_MS });
    return { role };
  }

  @Delete()
  signOut(@Req() request: Request, @Res({ passthrough: true }) response: Response): Session {
    requireOwnOrigin(request);
    response.clearCookie(SESSION_COOKIE, cookieOptions(request));
    return { role: null };
  }
}
