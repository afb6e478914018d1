import { counted, type PipelinePlan, type PlanTask, type Readiness, type ReadinessCheck } from '@leadline/contracts';
import { formatTable, printable } from './text';

function describeOptions({ options }: PlanTask): string {
  return Object.entries(options)
    .filter(([, value]) => value !== '')
    .map(([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(' ');
}

export function formatPlan(plan: PipelinePlan): string {
  if (plan.length === 0) return 'The plan is empty: the project has no scopes and no metrics.';
  const rows = plan.flatMap((stage, index) =>
    stage.map((task, place) => [place === 0 ? `Stage ${index + 1}` : '', task.plugin, describeOptions(task)]),
  );
  return `Plan\n${formatTable(rows)}`;
}

function rowsOf({ ok, optional, plugin, check, found, fix }: ReadinessCheck): string[][] {
  const verdict = ok ? 'ok' : optional ? 'note' : 'FAIL';
  const finding = [verdict, plugin ? `${plugin}.${check}` : check, found];
  return fix === null ? [finding] : [finding, ['', '', `Fix: ${fix}`]];
}

export function formatReadiness(name: string, { ready, checks }: Readiness): string {
  const failed = checks.filter(({ ok, optional }) => !ok && !optional).length;
  const heading = ready ? `${name} is ready` : `${name} is not ready: ${counted(failed, 'check')} failed`;
  return `${printable(heading)}\n${formatTable(checks.flatMap(rowsOf))}`;
}
