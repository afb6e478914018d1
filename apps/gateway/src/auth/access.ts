import { Failure, keyApi, type Role } from '@leadline/contracts';
import { Bus, Rounds, type Some } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { Request } from 'express';
import type { RouteMatch } from '../routing/route-table';
import { Routes } from '../routing/routes';
import { bearerOf, sessionOf } from './credentials';
import { SignIns } from './sign-ins';

interface KeyCheck {
  service: string;
  key: string;
  parameters: Record<string, string>;
}

function refusal(request: Request): Failure {
  const message = bearerOf(request)
    ? 'The token is not valid for this route'
    : 'Send a token, as "Authorization: Bearer TOKEN"';
  return new Failure('unauthorized', message);
}

@Injectable()
export class Access {
  /** A burst of requests with one key shares its checks. */
  private readonly keyChecks = new Rounds(([{ service, ...check }]: Some<KeyCheck>) =>
    this.bus.call({ name: service, api: keyApi }, 'checkKey', check),
  );

  constructor(
    private readonly signIns: SignIns,
    private readonly routes: Routes,
    private readonly bus: Bus,
  ) {}

  roleOf(request: Request): Role | undefined {
    const token = bearerOf(request);
    if (token) return this.signIns.roleOfToken(request, token);
    const session = sessionOf(request);
    return session ? this.signIns.roleOfSession(request, session) : undefined;
  }

  requireRole(request: Request): void {
    if (!this.roleOf(request)) throw refusal(request);
  }

  /** The route at `path`, if the caller may use it. */
  async admit(request: Request, path: string): Promise<RouteMatch> {
    const role = this.roleOf(request);
    if (!role) return this.admitKey(request, path);
    const found = await this.routes.resolve(request.method, path);
    if (role === 'viewer' && !['public', 'viewer'].includes(found.route.access))
      throw new Failure('forbidden', 'The viewer token can only read projects and metrics');
    return found;
  }

  /** Only a route's own service knows its keys. A stranger does not learn which other routes exist. */
  private async admitKey(request: Request, path: string): Promise<RouteMatch> {
    const key = bearerOf(request);
    const found = key ? await this.routes.find(request.method, path) : undefined;
    if (!key || found?.route.access !== 'key') throw refusal(request);
    const check = { service: found.route.service, key, parameters: found.parameters };
    await this.keyChecks.join(JSON.stringify(check), check);
    this.signIns.acceptToken(request, key);
    return found;
  }
}
