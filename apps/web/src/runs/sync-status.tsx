import { projectService } from '@leadline/contracts';
import { Anchor, Group, Loader, Text } from '@mantine/core';
import { useDidUpdate } from '@mantine/hooks';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { query, refetchAll } from '../api/client';
import { projectPath } from '../project/project';
import { TimeAgo } from '../ui/time-ago';
import { pollingInterval } from './run';
import { StatusBadge } from './status-badge';

/** A project's latest run. When one ends, all that is on the screen is fetched again. */
export function SyncStatus({ blueprintId: id }: { blueprintId: number }): ReactNode {
  const { data } = useQuery({
    ...query(projectService, 'listBlueprintPipelines', { id, pageSize: 1 }),
    refetchInterval: ({ state }) => pollingInterval(state.data?.pipelines),
  });
  const latest = data?.pipelines[0];
  useDidUpdate(() => {
    if (latest?.finishedAt) void refetchAll();
  }, [latest?.finishedAt]);
  // A run after an upgrade contacts no tool, so its success must not hide the result of the previous run.
  const isUpgrade = latest?.trigger === 'upgrade' && latest.status === 'TASK_COMPLETED';
  const earlier = useQuery({ ...query(projectService, 'listBlueprintPipelines', { id }), enabled: isUpgrade }).data;
  const run = isUpgrade ? earlier?.pipelines.find(({ trigger }) => trigger !== 'upgrade') : latest;
  if (!run) return null;
  return (
    <div role="status">
      <Anchor component={Link} to={projectPath(id, `runs/${run.id}`)} c="dimmed" size="sm">
        <Group gap="xs" wrap="nowrap">
          {run.finishedAt ? (
            <>
              {run.status !== 'TASK_COMPLETED' && <StatusBadge status={run.status} />}
              <Text inherit>
                Last run <TimeAgo time={run.finishedAt} />
              </Text>
            </>
          ) : (
            <>
              <Loader size="xs" />
              <Text inherit>
                Running: {run.finishedTasks} of {run.totalTasks} tasks
              </Text>
            </>
          )}
        </Group>
      </Anchor>
    </div>
  );
}
