import { counted, projectService, type DoraReport } from '@leadline/contracts';
import { Button, Card } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Gauge, Hourglass } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'react-router';
import { query } from '../../api/client';
import { projectPath, useProject } from '../../project/project';
import { kindOf } from '../../runs/run';
import { Empty } from '../../ui/empty';
import { withLocalTimes } from '../view/times';
import { Caveats } from './caveats';
import { SetupProblems } from './setup-problems';

/** In place of five cards that would all give the same reason. */
export function NoNumbers({ report }: { report: DoraReport }): ReactNode {
  const { id } = useProject().blueprint;
  // The page's header polls this same query.
  const run = useQuery(query(projectService, 'listBlueprintPipelines', { id, pageSize: 1 })).data?.pipelines[0];
  if (run && !run.finishedAt) {
    const follow = (
      <Button component={Link} to={projectPath(id, `runs/${run.id}`)} variant="light">
        Follow the run
      </Button>
    );
    return (
      <Card>
        <Empty icon={Hourglass} title="The first numbers are on their way" action={follow}>
          {kindOf(run)} in progress: {run.finishedTasks} of {counted(run.totalTasks, 'task')} done. This page updates
          when it ends.
        </Empty>
      </Card>
    );
  }
  return (
    <>
      <Card padding={0} px="md">
        <Empty icon={Gauge} title="No numbers yet">
          {withLocalTimes(report.deploymentFrequency.reason ?? '', report.window.tz)}
        </Empty>
      </Card>
      <Caveats report={report} />
      <SetupProblems metrics={report} />
    </>
  );
}
