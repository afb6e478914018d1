import { counted, runnerService, type Pipeline, type Task, type TaskProgress } from '@leadline/contracts';
import { Alert, Button, Group, Progress, Stack, Text, Title } from '@mantine/core';
import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useParams } from 'react-router';
import { client, refetchAll } from '../api/client';
import { Stages, TaskCard } from '../plan/stages';
import { useCanEdit, useIsAdmin } from '../session/session';
import { Loaded } from '../ui/loaded';
import { Problem } from '../ui/problem';
import { TimeAgo } from '../ui/time-ago';
import { useUiWords } from '../ui/wording';
import { durationOf, kindOf, pollingInterval } from './run';
import { StatusBadge } from './status-badge';

function LiveProgress({
  subTaskName,
  finishedSubTasks,
  totalSubTasks,
  finishedRecords,
  totalRecords,
}: TaskProgress): ReactNode {
  const ofSubtask = totalRecords ? Math.min(1, finishedRecords / totalRecords) : 0;
  return (
    <>
      <Progress animated aria-label={subTaskName} value={(100 * (finishedSubTasks + ofSubtask)) / totalSubTasks} />
      <Text size="xs">
        {subTaskName}
        {finishedRecords > 0 && `: ${counted(finishedRecords, 'record')}`}
      </Text>
    </>
  );
}

function RunTask({ task }: { task: Task }): ReactNode {
  const { status, progressDetail, message, warnings } = task;
  const duration = durationOf(task);
  const inUiWords = useUiWords();
  return (
    <TaskCard task={task} badge={<StatusBadge status={status} />}>
      {status === 'TASK_RUNNING' && progressDetail && <LiveProgress {...progressDetail} />}
      {duration && <Text size="xs">Took {duration}</Text>}
      {message && (
        <Alert color="red" p="xs">
          {inUiWords(message)}
        </Alert>
      )}
      {warnings.map((warning) => (
        <Alert key={warning} color="yellow" p="xs" role="note">
          {inUiWords(warning)}
        </Alert>
      ))}
    </TaskCard>
  );
}

type Run = Pipeline & { tasks: Task[] };

async function loadRun(id: string): Promise<Run> {
  const pipeline = await client.call(runnerService, 'getPipeline', { id });
  const tasks: Task[] = [];
  for (let page = 1; tasks.length < pipeline.totalTasks; page++) {
    const more = await client.call(runnerService, 'listTasks', { id, page });
    if (more.tasks.length === 0) break;
    tasks.push(...more.tasks);
  }
  return { ...pipeline, tasks };
}

/** Tasks with errors come first, and then those with warnings. */
function problemsFirst(tasks: Task[]): Task[] {
  const rank = ({ message, warnings }: Task): number => (message ? 0 : warnings.length > 0 ? 1 : 2);
  return tasks.toSorted((a, b) => rank(a) - rank(b));
}

function RunDetail({ run }: { run: Run }): ReactNode {
  const action = useMutation({
    mutationFn: () => client.call(runnerService, run.finishedAt ? 'rerunPipeline' : 'cancelPipeline', { id: run.id }),
    onSettled: refetchAll,
  });
  const [isAdmin, canEdit] = [useIsAdmin(), useCanEdit()];
  const duration = durationOf(run);
  const stages = run.plan.map((_, index) =>
    problemsFirst(run.tasks.filter(({ pipelineRow }) => pipelineRow === index + 1)).map((task) => (
      <RunTask key={task.id} task={task} />
    )),
  );
  return (
    <Stack>
      <Group>
        <Title order={2}>
          {kindOf(run)} #{run.id}
        </Title>
        <div role="status" aria-label="Status of the run">
          <StatusBadge status={run.status} />
        </div>
        <Text size="sm" c="dimmed" mr="auto">
          Started <TimeAgo time={run.createdAt} />
          {duration && `, took ${duration}`}
        </Text>
        {(run.finishedAt ? isAdmin : canEdit) && run.totalTasks > 0 && (
          <Button variant="default" loading={action.isPending} onClick={() => action.mutate()}>
            {run.finishedAt ? 'Run again' : 'Cancel the run'}
          </Button>
        )}
      </Group>
      <Problem error={action.error} />
      {run.message && !run.tasks.some(({ message }) => message) && <Text size="sm">{run.message}</Text>}
      <Stages stages={stages} />
    </Stack>
  );
}

export function RunPage(): ReactNode {
  const { runId = '' } = useParams();
  const run = useQuery({
    queryKey: ['run', runId],
    queryFn: () => loadRun(runId),
    refetchInterval: ({ state }) => pollingInterval(state.data && [state.data]),
  });
  return <Loaded query={run}>{(loaded) => <RunDetail run={loaded} />}</Loaded>;
}
