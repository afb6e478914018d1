import {
  counted,
  gatewayService,
  projectService,
  type PipelinePlan,
  type PlanTask,
  type PluginInfo,
} from '@leadline/contracts';
import { Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Workflow } from 'lucide-react';
import type { ReactNode } from 'react';
import { query } from '../api/client';
import { useProject } from '../project/project';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { Stages, TaskCard } from './stages';

const list = new Intl.ListFormat('en');

/** Why a metric plugin's task is in the plan, and where it is. Null for a source's task. */
function placementOf(task: PlanTask, plan: PlanTask[][], plugins: PluginInfo[]): string | null {
  const metric = plugins.find(({ plugin }) => plugin === task.plugin)?.metric;
  if (!metric) return null;
  if (!metric.isProjectMetric && !('projectName' in task.options))
    return "A scope's rules ask for it, so it follows the sync of that scope.";
  const titles = (chosen: PluginInfo[]): string => list.format(chosen.map(({ title }) => `“${title}”`));
  const planned = plugins.filter(({ plugin }) => plan.flat().some((other) => other.plugin === plugin));
  const before = plugins.filter(({ plugin }) => metric.runAfter.includes(plugin));
  const after = planned.filter((other) => other.metric?.runAfter.includes(task.plugin));
  return [
    before.length > 0 ? `It runs after ${titles(before)}, whose results it needs.` : 'It runs after the sources.',
    ...(after.length > 0 ? [`It must end before ${titles(after)} can start.`] : []),
  ].join(' ');
}

function Explanation({ placement, subtasks }: { placement: string | null; subtasks: string[] }): ReactNode {
  if (placement) return <Text size="sm">{placement}</Text>;
  if (subtasks.length === 0) return null;
  return (
    <Text component="details" size="xs" c="dimmed">
      <summary>{counted(subtasks.length, 'step')}</summary>
      {subtasks.join(', ')}
    </Text>
  );
}

function Plan({ plan }: { plan: PipelinePlan }): ReactNode {
  const plugins = useQuery(query(gatewayService, 'listPlugins', {})).data ?? [];
  if (plan.length === 0) {
    return (
      <Empty icon={Workflow} title="Nothing to run">
        This project has no scopes and no metrics yet.
      </Empty>
    );
  }
  const stages = plan.map((stage) =>
    stage.map((task, index) => (
      <TaskCard key={index} task={task}>
        <Explanation placement={placementOf(task, plan, plugins)} subtasks={task.subtasks ?? []} />
      </TaskCard>
    )),
  );
  return (
    <Stack>
      <Text size="sm" c="dimmed">
        What the next sync will do. Stages run in order, and the tasks of a stage run together.
      </Text>
      <Stages stages={stages} />
    </Stack>
  );
}

export function PlanPage(): ReactNode {
  const plan = useQuery(query(projectService, 'getPlan', { name: useProject().name }));
  return <Loaded query={plan}>{(loaded) => <Plan plan={loaded.plan} />}</Loaded>;
}
