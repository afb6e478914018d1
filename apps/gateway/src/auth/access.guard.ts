import { Failure, keyApi, type Caller, type Identity, type Role } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { createParamDecorator, Injectable, type CanActivate, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { Request } from 'express';
import type { KeyOwner, RouteMatch } from '../routing/route-table';
import { noRoute, Routes } from '../routing/routes';
import { bearerOf } from './credentials';
import { Permissions, requireAccess } from './permissions';
import { RequestBatcher } from './request-batcher';
import { SignIns } from './sign-ins';

/** DevLake serves callers with a key below `/api/rest`. */
const PREFIX = /^\/api(\/rest(?=\/))?/;

/** Who may call a handler; by default the admin. `published` means whoever the published route at that path admits. */
export const Access = Reflector.createDecorator<'public' | Role | 'published'>();

export interface Admission extends RouteMatch {
  /** Absent for a caller with a role. */
  key?: string;
  /** Absent for a caller with a key. */
  caller?: Caller;
}

type AdmittedRequest = Request & { admission?: Admission; identity?: Identity };

/** Who the guard found the caller to be. */
export const Identified = createParamDecorator(
  (_: unknown, context) => context.switchToHttp().getRequest<AdmittedRequest>().identity,
);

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

@Injectable()
export class AccessGuard implements CanActivate {
  /** Without it, a burst of webhook deliveries misses its benchmark goal. */
  private readonly keyChecks = new RequestBatcher<null>();

  constructor(
    private readonly reflector: Reflector,
    private readonly signIns: SignIns,
    private readonly permissions: Permissions,
    private readonly routes: Routes,
    private readonly bus: Bus,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const targets = [context.getHandler(), context.getClass()];
    const access = this.reflector.getAllAndOverride<'public' | Role | 'published' | undefined>(Access, targets);
    if (access === 'public') return true;
    const request = context.switchToHttp().getRequest<AdmittedRequest>();
    const identity = (await this.signIns.callerOf(request))?.identity;
    request.identity = identity;
    if (access === 'published') {
      const path = request.path.replace(PREFIX, '');
      request.admission = await (identity ? this.admitRole(request, path, identity) : this.admitKey(request, path));
    } else if (identity) requireAccess(identity, access ?? 'admin');
    else throw refusal(request);
    return true;
  }

  private async admitRole(request: Request, path: string, identity: Identity): Promise<Admission> {
    const found = await this.routes.resolve(request.method, path);
    return { ...found, caller: await this.permissions.admit(identity, found) };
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
