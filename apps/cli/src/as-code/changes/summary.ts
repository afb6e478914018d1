import { counted } from '@leadline/contracts';
import { jsonEquals } from '../setup';
import type { Change, FieldChange } from './difference';

/** A change as it is printed. Unlike a `Change`, it holds no value from the environment. */
export interface Summary extends Pick<Change, 'action' | 'kind'> {
  name: string;
  plugin?: string;
  connection?: string;
  fields?: FieldChange[];
  /** The key of a new connection, which cannot be shown again. */
  apiKey?: string;
}

export interface Outcome {
  dryRun: boolean;
  /** Those that were made, or in a dry run would be. */
  changes: Summary[];
  /** What only `--prune` would delete. */
  kept: Summary[];
  /** Why the remaining changes were not made. */
  failure?: string;
}

const SIGNS = { create: '+', update: '~', delete: '-' };

export function summaryOf(change: Change): Summary {
  const common = { action: change.action, kind: change.kind };
  const fields = change.action === 'delete' ? undefined : change.fields;
  if (change.kind === 'project') return { ...common, name: change.project.name, fields };
  const { plugin, name: connection } = change.connection;
  if (change.kind === 'connection') return { ...common, name: connection, plugin, fields };
  return { ...common, name: (change.kind === 'rules' ? change.rules : change.scope).name, plugin, connection, fields };
}

export function titleOf({ kind, name, plugin = '', connection }: Summary): string {
  if (connection !== undefined) return `${kind} "${name}" of ${plugin} "${connection}"`;
  return `${plugin} ${kind} "${name}"`.trimStart();
}

function fieldLine({ field, from, to }: FieldChange): string {
  const shown = (value: unknown): string => (jsonEquals(value, {}) ? '' : `: ${JSON.stringify(value)}`);
  if (from === undefined) return `    + ${field}${shown(to)}`;
  if (to === undefined) return `    - ${field}${shown(from)}`;
  return `    ~ ${field}: ${JSON.stringify(from)} -> ${JSON.stringify(to)}`;
}

function linesOf(summary: Summary, dryRun: boolean): string[] {
  const { action, fields = [], apiKey } = summary;
  return [
    `${SIGNS[action]} ${titleOf(summary)}`,
    ...(dryRun || action === 'update' ? fields.map(fieldLine) : []),
    ...(apiKey ? [`    Its key, shown only this once: ${apiKey}`] : []),
  ];
}

export function formatOutcome({ dryRun, changes, kept, failure }: Outcome): string {
  const total = `${counted(changes.length, 'change')} ${dryRun ? 'would be made' : 'made'}.`;
  return [
    ...changes.flatMap((summary) => linesOf(summary, dryRun)),
    changes.length > 0 || failure ? total : 'Nothing to change.',
    ...(kept.length > 0 ? ['Not in the file, and kept without --prune:'] : []),
    ...kept.map((summary) => `  ${titleOf(summary)}`),
  ].join('\n');
}
