import { z } from 'zod';

const connection = { pluginName: z.string(), connectionId: z.int() };

/** Where a user acts on a finding: a section of the project's settings, its sync, a run, a connection, or one rule. */
const control = z.discriminatedUnion('kind', [
  z.object({ kind: z.enum(['scopes', 'schedule', 'metrics', 'sync']) }),
  z.object({ kind: z.literal('run'), id: z.int() }),
  z.object({ kind: z.literal('connection'), ...connection }),
  z.object({ kind: z.literal('rule'), ...connection, scopeId: z.string(), rule: z.string() }),
]);
export type Control = z.infer<typeof control>;

export const CONTROLS = {
  scopes: { kind: 'scopes' },
  schedule: { kind: 'schedule' },
  metrics: { kind: 'metrics' },
  sync: { kind: 'sync' },
} as const satisfies Record<string, Control>;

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
  /** Where to fix it. A plugin may name none. */
  controls: z.array(control).optional(),
});
export type ReadinessCheck = z.infer<typeof readinessCheck>;

export const readiness = z.object({ ready: z.boolean(), checks: z.array(readinessCheck) });
export type Readiness = z.infer<typeof readiness>;

/** What one check found. Without a `fix`, all is well. */
export interface Finding {
  found: string;
  fix?: string;
  controls?: Control[];
  /** The project is ready even without the fix. */
  optional?: boolean;
}

export function checkOf(
  { plugin, check, entity }: Pick<ReadinessCheck, 'plugin' | 'check' | 'entity'>,
  { found, fix, controls, optional = false }: Finding,
): ReadinessCheck {
  return { plugin, check, ok: fix === undefined, optional, entity, found, fix: fix ?? null, controls };
}
