import { distinct, Failure, projectService, role as roles, type Identity, type Role } from '@leadline/contracts';
import type { Bus } from '@leadline/messaging';

export interface Grant {
  role: Role;
  /** Null for every project. */
  projectIds: number[] | null;
}

function unionOf(grants: Grant[]): number[] | null {
  return grants.some(({ projectIds }) => !projectIds)
    ? null
    : distinct(grants.flatMap(({ projectIds }) => projectIds ?? []));
}

/** Each grant holds for its own projects: reading all and editing one does not add up to editing all. */
export function identityWith(name: string, grants: Grant[]): Identity {
  return {
    name,
    role: roles.options.find((role) => grants.some((grant) => grant.role === role)) ?? 'viewer',
    readable: unionOf(grants),
    editable: unionOf(grants.filter(({ role }) => role !== 'viewer')),
  };
}

/** Undefined if there is no such project. */
export function projectIdOf(bus: Bus, name: string): Promise<number | undefined> {
  return bus.call(projectService, 'identify', { name }).then(
    ({ project }) => project.id,
    (error: unknown) => {
      if (error instanceof Failure && error.kind === 'notFound') return undefined;
      throw error;
    },
  );
}
