import {
  Failure,
  id,
  parse,
  projectService,
  runnerService,
  takesCaller,
  type Caller,
  type Identity,
  type Role,
  type Route,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { RouteMatch } from '../routing/route-table';

const ROLES: Record<Route['access'], Role[]> = {
  public: ['admin', 'editor', 'viewer'],
  viewer: ['admin', 'editor', 'viewer'],
  editor: ['admin', 'editor'],
  key: ['admin'],
  admin: ['admin'],
};

export function requireAccess({ role }: Identity, access: Route['access']): void {
  if (ROLES[access].includes(role)) return;
  const message =
    role === 'viewer' ? 'A viewer can only read projects and metrics' : 'Only an admin can use this route';
  throw new Failure('forbidden', message);
}

/** The project is taken from the path, so a plugin's route needs no permission check of its own. */
const ABOUT_A_PROJECT = /^\/(projects|blueprints|pipelines)\/:(\w+)/;

interface Target {
  /** Null for a run of a hand-written plan. */
  projectId: number | null;
  /** The owning service's 404 message. */
  missing: string;
}

/** Checks a caller's role and projects. A project that they cannot read gets the same 404 as one that does not exist. */
@Injectable()
export class Permissions {
  constructor(private readonly bus: Bus) {}

  async admit(identity: Identity, { route, parameters }: RouteMatch): Promise<Caller> {
    requireAccess(identity, route.access);
    const { name, role, readable, editable } = identity;
    const isEdit = route.access === 'editor';
    const caller = { name, role, projectIds: isEdit ? editable : readable };
    if (role === 'admin' || route.access === 'public' || (!isEdit && !readable)) return caller;

    const [, kind, parameter = ''] = ABOUT_A_PROJECT.exec(route.path) ?? [];
    const value = parameters[parameter];
    if (value === undefined) {
      // A route that takes `caller` filters by those project ids itself.
      if (!caller.projectIds || takesCaller(route)) return caller;
      throw new Failure('forbidden', 'This route is not for callers who are limited to some projects');
    }
    const { projectId, missing } = await this.targetOf(kind, value);
    const isAmong = (ids: number[] | null): boolean => !ids || ids.some((each) => each === projectId);
    if (!isAmong(readable)) throw new Failure('notFound', missing);
    if (isEdit && (projectId === null || !isAmong(editable))) {
      throw new Failure('forbidden', `You can read this ${projectId === null ? 'run' : 'project'}, but not change it`);
    }
    return caller;
  }

  private async targetOf(kind: string | undefined, value: string): Promise<Target> {
    if (kind === 'projects') {
      const { project } = await this.bus.call(projectService, 'identify', { name: value });
      return { projectId: project.id, missing: `There is no project named "${value}"` };
    }
    const number = parse(id, value, 'id');
    if (kind === 'blueprints') return { projectId: number, missing: `There is no project with blueprint ${number}` };
    const { blueprintId } = await this.bus.call(runnerService, 'getPipeline', { id: number });
    return { projectId: blueprintId, missing: `There is no pipeline ${number}` };
  }
}
