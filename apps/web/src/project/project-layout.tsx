import { projectService, type Project } from '@leadline/contracts';
import { Box } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Outlet, useParams } from 'react-router';
import { client } from '../api/client';
import { SyncButton } from '../runs/sync-button';
import { SyncStatus } from '../runs/sync-status';
import { useCanEdit } from '../session/session';
import { Loaded } from '../ui/loaded';
import { NavTabs } from '../ui/nav-tabs';
import { PageHeader } from '../ui/page-header';
import { projectPath } from './project';

async function loadProject(id: string): Promise<Project> {
  const { projectName } = await client.call(projectService, 'getBlueprint', { id });
  return client.call(projectService, 'getProject', { name: projectName });
}

function ProjectFrame({ project }: { project: Project }): ReactNode {
  const { id } = project.blueprint;
  const links = [
    { to: projectPath(id), label: 'Dashboard', end: true },
    { to: projectPath(id, 'runs'), label: 'Runs' },
    { to: projectPath(id, 'plan'), label: 'Plan' },
    ...(useCanEdit() ? [{ to: projectPath(id, 'settings'), label: 'Settings' }] : []),
  ];
  return (
    <>
      <PageHeader title={project.name} description={project.description}>
        <SyncStatus blueprintId={id} />
        <SyncButton blueprintId={id} />
      </PageHeader>
      <NavTabs label="Project" links={links} />
      <Box mt="lg">
        <Outlet context={project} />
      </Box>
    </>
  );
}

export function ProjectLayout(): ReactNode {
  const { id = '' } = useParams();
  const project = useQuery({ queryKey: ['project', id], queryFn: () => loadProject(id) });
  return <Loaded query={project}>{(loaded) => <ProjectFrame project={loaded} />}</Loaded>;
}
