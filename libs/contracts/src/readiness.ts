import { z } from 'zod';

export const readinessCheck = z.object({
  /** The metric plugin that needs this, or null where the check is of the project as a whole. */
  plugin: z.string().nullable(),
  /** What was looked at, such as `lastSync`. Unique within its plugin. */
  check: z.string(),
  ok: z.boolean(),
  /** A failed optional check leaves the project ready. */
  optional: z.boolean(),
  /** The lake table that it concerns: one of the plugin's `requiredDataEntities`. */
  entity: z.string().nullable(),
  /** The evidence. Patterns and field names stand between backticks. */
  found: z.string(),
  /** How to fix it; null when it is ok. */
  fix: z.string().nullable(),
});
export type ReadinessCheck = z.infer<typeof readinessCheck>;

export const readiness = z.object({ ready: z.boolean(), checks: z.array(readinessCheck) });
export type Readiness = z.infer<typeof readiness>;

/** What one check found. Without a `fix`, all is well. */
export interface Finding {
  found: string;
  fix?: string;
  /** The project is ready even without the fix. */
  optional?: boolean;
}

export function checkOf(
  { plugin, check, entity }: Pick<ReadinessCheck, 'plugin' | 'check' | 'entity'>,
  { found, fix, optional = false }: Finding,
): ReadinessCheck {
  return { plugin, check, ok: fix === undefined, optional, entity, found, fix: fix ?? null };
}
