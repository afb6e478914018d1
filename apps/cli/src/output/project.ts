import {
  counted,
  type Blueprint,
  type BlueprintNames,
  type PipelinePlan,
  type PlanTask,
  type Project,
  type Readiness,
  type ReadinessCheck,
} from '@leadline/contracts';
import { nameTask } from '../client/scope-names';
import { formatTable, printable } from './text';

function scheduleOf({ nextRunAt }: Blueprint): string {
  return nextRunAt ? `${nextRunAt.slice(0, 16).replace('T', ' ')} UTC` : 'by hand';
}

export function formatProjects(projects: Project[]): string {
  if (projects.length === 0) return 'There are no projects. Create one in the web UI, or with "leadline apply".';
  const rows = projects.map(({ name, description, blueprint }) => {
    const sources = new Set(blueprint.connections.map(({ pluginName }) => pluginName));
    return [name, [...sources].join(', ') || '-', scheduleOf(blueprint), description];
  });
  return formatTable([['Project', 'Sources', 'Next sync', 'Description'], ...rows]);
}

function describeTask(task: PlanTask, names: BlueprintNames): string {
  const { name, options } = nameTask(task, names);
  const given = Object.entries(options)
    .filter(([, value]) => value !== '')
    .map(([key, value]) => `${key}=${typeof value === 'string' ? value : JSON.stringify(value)}`)
    .join(' ');
  return name ? `${name}  ${given}` : given;
}

export function formatPlan(plan: PipelinePlan, names: BlueprintNames): string {
  if (plan.length === 0) return 'The plan is empty: the project has no scopes and no metrics.';
  const rows = plan.flatMap((stage, index) =>
    stage.map((task, place) => [place === 0 ? `Stage ${index + 1}` : '', task.plugin, describeTask(task, names)]),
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
