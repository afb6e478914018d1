import { CHANGE_SORTS, type Grouping, type Headline } from '@leadline/contracts';
import { z } from 'zod';

const instant = z.iso.datetime().optional().catch(undefined);

const selection = z.object({
  rows: z.enum(['deployments', 'failed', 'rework', 'changes', 'incidents']),
  /** With `end`, a time other than the dashboard's range: a point of a chart, or one deployment's finish. */
  start: instant,
  end: instant,
  deployment: z.string().optional(),
  /** One group's rows. Empty for the group without a name. */
  repository: z.string().optional(),
  environment: z.string().optional(),
  /** The excluded changes or dismissed incidents, in place of those that count. */
  removed: z.literal('true').optional().catch(undefined),
  sort: z.enum(CHANGE_SORTS).optional().catch(undefined),
  page: z.coerce.number().int().min(1).optional().catch(undefined),
});

/** The rows that the drawer shows. */
export type Selection = z.infer<typeof selection>;

export const ROWS_BY_METRIC: Record<Headline['metric'], Selection['rows']> = {
  deploymentFrequency: 'deployments',
  leadTime: 'changes',
  changeFailureRate: 'failed',
  recoveryTime: 'failed',
  reworkRate: 'rework',
};

export function selectionOf(search: URLSearchParams): Selection | null {
  return selection.safeParse(Object.fromEntries(search)).data ?? null;
}

export const UNNAMED_GROUPS: Record<Grouping, string> = { repository: 'No repository', environment: 'No environment' };

export type Changes = Record<string, string | number | undefined>;

/** The URL parameter changes that replace the current selection with `next`. */
export function selecting(next: Selection | null): Changes {
  return { ...Object.fromEntries(selection.keyof().options.map((name) => [name, undefined])), ...next };
}

/** Two scopes can use the same key, so the deployment's finish goes with it. */
export function changesOf(deployment: string, finishedAt: string): Selection {
  return { rows: 'changes', deployment, start: finishedAt, end: new Date(Date.parse(finishedAt) + 1).toISOString() };
}
