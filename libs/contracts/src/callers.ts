import { z } from 'zod';
import { name, type JsonObject } from './fields';

/** From the most rights to the fewest. */
export const role = z.enum(['admin', 'editor', 'viewer']);
export type Role = z.infer<typeof role>;

/** Blueprint ids, which survive a rename and are never used again. Null means every project. */
const projectIds = z.array(z.int()).nullable();

/** Who is calling, and what they may do. */
export const identity = z.object({
  name: z.string(),
  /** The highest that they have in any project. */
  role,
  readable: projectIds,
  editable: projectIds,
});
export type Identity = z.infer<typeof identity>;

/**
 * The gateway fills this in for a route whose input has it, and drops what a client sent in its place. `projectIds` are
 * those that the caller may use with that route. It is absent in requests between services.
 */
export const caller = z.object({ name: z.string(), role, projectIds }).optional().meta({ setByGateway: true });
export type Caller = z.infer<typeof caller>;

/** By its mark, since a plugin may have a parameter of its own with that name. */
export function takesCaller({ input }: { input: JsonObject }): boolean {
  return (input.properties as { caller?: { setByGateway?: boolean } } | undefined)?.caller?.setByGateway === true;
}

/** A role in the named projects, or without them in all. */
export const grantFields = {
  role,
  projects: z.array(name).min(1, 'must name a project, or be left out for all').max(1000).nullish(),
};

export function limitsNoAdmin(grant: { role: Role; projects?: string[] | null }, context: z.RefinementCtx): void {
  if (grant.role === 'admin' && grant.projects) {
    context.addIssue({ code: 'custom', path: ['projects'], message: 'cannot limit an admin, who has every project' });
  }
}
