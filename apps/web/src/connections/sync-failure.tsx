import { counted, runnerService, type FailingConnection } from '@leadline/contracts';
import { Alert, Anchor, Box, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { CircleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { query } from '../api/client';
import { projectPath } from '../project/project';
import { TimeAgo } from '../ui/time-ago';
import type { Saved, Source } from './source';

const POLL_MS = 10_000;

/** Finds a connection's failure. It finds none if the request fails, since connections work without the runner. */
export function useSyncFailures({ plugin }: Source): (connection: Saved) => FailingConnection | undefined {
  const { data } = useQuery({
    ...query(runnerService, 'listFailingConnections', {}),
    refetchInterval: ({ state }) => (state.data ? POLL_MS : false),
  });
  return ({ id }) => data?.find(({ pluginName, connectionId }) => pluginName === plugin && connectionId === id);
}

/** For a row of a list. */
export function SyncFailureNote({ failure }: { failure?: FailingConnection }): ReactNode {
  if (!failure) return null;
  return (
    <Box mt={4}>
      <Text size="xs" fw={600} c="var(--mantine-color-error)">
        Sync failed <TimeAgo time={failure.finishedAt} />
      </Text>
      <Text size="xs" lineClamp={2}>
        {failure.message}
      </Text>
    </Box>
  );
}

export function SyncFailureAlert({ failure }: { failure?: FailingConnection }): ReactNode {
  if (!failure) return null;
  const { blueprintId, projectName, pipelineId, finishedAt, message, otherProjects } = failure;
  return (
    <Alert color="red" icon={<CircleAlert />} title="The last sync failed" style={{ overflowWrap: 'anywhere' }}>
      <Text size="sm">{message}</Text>
      <Text size="sm" mt="xs">
        <Anchor component={Link} to={projectPath(blueprintId, `runs/${pipelineId}`)} inherit underline="always">
          Run {pipelineId} of {projectName}
        </Anchor>
        , <TimeAgo time={finishedAt} />.{' '}
        {otherProjects > 0 && `It also failed in ${counted(otherProjects, 'other project')}. `}
        Fix the cause, then sync {otherProjects > 0 ? 'each' : 'the'} project again.
      </Text>
    </Alert>
  );
}
