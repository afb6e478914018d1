import { projectService, type PipelineSummary } from '@leadline/contracts';
import { Anchor, Card, Table, Text } from '@mantine/core';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { History } from 'lucide-react';
import { useState, type ReactNode } from 'react';
import { Link } from 'react-router';
import { query } from '../api/client';
import { useProject } from '../project/project';
import { Empty } from '../ui/empty';
import { Loaded } from '../ui/loaded';
import { Pager } from '../ui/pager';
import { TimeAgo } from '../ui/time-ago';
import { durationOf, kindOf, pollingInterval } from './run';
import { StatusBadge } from './status-badge';

const PAGE_SIZE = 20;

function RunRow({ run }: { run: PipelineSummary }): ReactNode {
  return (
    <Table.Tr>
      <Table.Td>
        <Anchor component={Link} to={String(run.id)} size="sm" fw={500}>
          {kindOf(run)} #{run.id}
        </Anchor>
        <Text size="xs" c="dimmed" hiddenFrom="sm">
          <TimeAgo time={run.createdAt} />
        </Text>
        <Text size="xs" c="dimmed" lineClamp={2} style={{ overflowWrap: 'anywhere' }}>
          {run.message}
        </Text>
      </Table.Td>
      <Table.Td>
        <StatusBadge status={run.status} />
      </Table.Td>
      <Table.Td visibleFrom="sm">
        <TimeAgo time={run.createdAt} />
      </Table.Td>
      <Table.Td visibleFrom="sm">
        {run.finishedTasks} of {run.totalTasks}
      </Table.Td>
      <Table.Td visibleFrom="sm">{durationOf(run)}</Table.Td>
    </Table.Tr>
  );
}

export function RunsPage(): ReactNode {
  const [page, setPage] = useState(1);
  const runs = useQuery({
    ...query(projectService, 'listBlueprintPipelines', { id: useProject().blueprint.id, page, pageSize: PAGE_SIZE }),
    placeholderData: keepPreviousData,
    refetchInterval: ({ state }) => pollingInterval(state.data?.pipelines),
  });
  return (
    <Loaded query={runs}>
      {({ count, pipelines }) =>
        count === 0 ? (
          <Empty icon={History} title="No runs yet">
            Each sync of this project will be listed here.
          </Empty>
        ) : (
          <Card padding="sm">
            <Table verticalSpacing="sm">
              <Table.Thead>
                <Table.Tr>
                  <Table.Th>Run</Table.Th>
                  <Table.Th>Status</Table.Th>
                  <Table.Th visibleFrom="sm">Started</Table.Th>
                  <Table.Th visibleFrom="sm">Tasks</Table.Th>
                  <Table.Th visibleFrom="sm">Took</Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {pipelines.map((run) => (
                  <RunRow key={run.id} run={run} />
                ))}
              </Table.Tbody>
            </Table>
            <Pager count={count} pageSize={PAGE_SIZE} page={page} onChange={setPage} />
          </Card>
        )
      }
    </Loaded>
  );
}
