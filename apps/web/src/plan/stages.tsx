import { counted, gatewayService, plannerService, taskTargetOf, type PlanTask } from '@leadline/contracts';
import { Button, Card, Group, Stack, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { useState, type ReactNode } from 'react';
import { query } from '../api/client';
import { useProject } from '../project/project';
import classes from './stages.module.css';

const TASKS_AT_A_TIME = 25;

function Stage({ number, tasks }: { number: number; tasks: ReactNode[] }): ReactNode {
  const [shown, setShown] = useState(TASKS_AT_A_TIME);
  return (
    <Stack component="li" gap="xs" className={classes.stage}>
      <Text size="sm" c="dimmed" fw={600}>
        Stage {number} · {counted(tasks.length, 'task')}
      </Text>
      {tasks.slice(0, shown)}
      {tasks.length > shown && (
        <Button variant="default" onClick={() => setShown(shown * 4)}>
          Show more
        </Button>
      )}
    </Stack>
  );
}

/** Stages side by side, each with the cards of its tasks. */
export function Stages({ stages }: { stages: ReactNode[][] }): ReactNode {
  return (
    <ol className={classes.stages} aria-label="Stages" tabIndex={0}>
      {stages.map((tasks, index) => (
        <Stage key={index} number={index + 1} tasks={tasks} />
      ))}
    </ol>
  );
}

interface Props {
  task: Pick<PlanTask, 'plugin' | 'options'>;
  badge?: ReactNode;
  children?: ReactNode;
}

export function TaskCard({ task, badge, children }: Props): ReactNode {
  const plugins = useQuery(query(gatewayService, 'listPlugins', {})).data;
  const names = useQuery(query(plannerService, 'getNames', { id: useProject().blueprint.id }));
  // Ids would flash before the names replace them.
  const { connection, scope, options } = taskTargetOf(
    names.isPending ? { ...task, options: {} } : task,
    names.data ?? { connections: [] },
  );
  return (
    <Card padding="md">
      <Stack gap={6}>
        <Group justify="space-between" align="flex-start" wrap="nowrap">
          <Text fw={600}>{plugins?.find((known) => known.plugin === task.plugin)?.title ?? task.plugin}</Text>
          {badge}
        </Group>
        <div style={{ overflowWrap: 'anywhere' }}>
          {scope && <Text size="sm">{scope}</Text>}
          {connection && (
            <Text size="xs" c="dimmed">
              Connection: {connection}
            </Text>
          )}
          {Object.entries(options)
            // The page's heading names the project already.
            .filter(([name, value]) => value !== '' && name !== 'projectName')
            .toSorted(([a], [b]) => a.localeCompare(b))
            .map(([name, value]) => (
              <Text key={name} size="xs" c="dimmed" ff="monospace">
                {name}: {typeof value === 'string' ? value : JSON.stringify(value)}
              </Text>
            ))}
        </div>
        {children}
      </Stack>
    </Card>
  );
}
