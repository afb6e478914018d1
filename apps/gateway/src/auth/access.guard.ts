import { Failure, keyApi, type Role, type Route } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { createParamDecorator, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { KeyOwner, RouteMatch } from '../routing/route-table';
import { noRoute, Routes } from '../routing/routes';
import { bearerOf } from './credentials';
import { RequestBatcher } from './request-batcher';
import { SignIns } from './sign-ins';

/** DevLake serves callers with a key below `/api/rest`. */
const PREFIX = /^\/api(\/rest(?=\/))?/;

/** Who may call a handler; by default the admin. `published` means whoever the published route at that path admits. */
export const Access = Reflector.createDecorator<'public' | Role | 'published'>();

export interface Admission extends RouteMatch {
  /** Absent for a caller with a role. */
  key?: string;
}

type AdmittedRequest = Request & { admission?: Admission };

/** The published route to which the guard admitted the caller. */
export const Admitted = createParamDecorator(
  (_: unknown, context) => context.switchToHttp().getRequest<AdmittedRequest>().admission,
);

function refusal(request: Request): Failure {
  const message = bearerOf(request)
    ? 'The token is not valid for this route'
    : 'Send a token, as "Authorization: Bearer TOKEN"';
  return new Failure('unauthorized', message);
}

function requireAccess(role: Role, access: Route['access']): void {
  if (role === 'viewer' && !['public', 'viewer'].includes(access))
    throw new Failure('forbidden', 'The viewer token can only read projects and metrics');
}

@Injectable()
export class AccessGuard implements CanActivate {
  /** Without it, a burst of webhook deliveries misses its benchmark goal. */
  private readonly keyChecks = new RequestBatcher<null>();

  constructor(
    private readonly reflector: Reflector,
    private readonly signIns: SignIns,
    private readonly routes: Routes,
    private readonly bus: Bus,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const targets = [context.getHandler(), context.getClass()];
    const access = this.reflector.getAllAndOverride<'public' | Role | 'published' | undefined>(Access, targets);
    if (access === 'public') return true;
    const request = context.switchToHttp().getRequest<AdmittedRequest>();
    const role = this.signIns.roleOf(request);
    if (access === 'published') {
      const path = request.path.replace(PREFIX, '');
      request.admission = await (role ? this.admitRole(request, path, role) : this.admitKey(request, path));
    } else if (role) requireAccess(role, access ?? 'admin');
    else throw refusal(request);
    return true;
  }

  private async admitRole(request: Request, path: string, role: Role): Promise<Admission> {
    const found = await this.routes.resolve(request.method, path);
    requireAccess(role, found.route.access);
    return found;
  }

  /** Only a route's own service knows its keys. A stranger does not learn which other routes exist. */
  private async admitKey(request: Request, path: string): Promise<Admission> {
    const key = bearerOf(request);
    if (!key) throw refusal(request);
    const found = await this.routes.find(request.method, path);
    if (found?.route.access === 'key') {
      await this.checkKey(request, key, { service: found.route.service, parameters: found.parameters });
      return { ...found, key };
    }
    // A mistyped path below the key's own must not look like a wrong key.
    const owners = found ? [] : this.routes.keyOwnersAbove(path);
    const checks = await Promise.allSettled(owners.map((owner) => this.checkKey(request, key, owner)));
    throw checks.some(({ status }) => status === 'fulfilled') ? noRoute(request.method, path) : refusal(request);
  }

  private async checkKey(request: Request, key: string, { service, parameters }: KeyOwner): Promise<void> {
    await this.keyChecks.ask(JSON.stringify([service, key, parameters]), () =>
      this.bus.call({ name: service, api: keyApi }, 'checkKey', { key, parameters }),
    );
    this.signIns.acceptToken(request, key);
  }
}
