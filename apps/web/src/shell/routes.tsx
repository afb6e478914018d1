import { Skeleton } from '@mantine/core';
import { lazy, Suspense, type ReactNode } from 'react';
import { Navigate, type RouteObject } from 'react-router';
import { AccessPage } from '../access/access-page';
import { ConnectionPage } from '../connections/connection-page';
import { ConnectionsPage } from '../connections/connections-page';
import { NewProjectPage } from '../new-project/new-project-page';
import { PlanPage } from '../plan/plan-page';
import { ProjectLayout } from '../project/project-layout';
import { ProjectsPage } from '../projects/projects-page';
import { RunPage } from '../runs/run-page';
import { RunsPage } from '../runs/runs-page';
import { SettingsPage } from '../settings/settings-page';
import { AdminsOnly, Crashed, EditorsOnly, NotFound } from './error-pages';
import { Shell } from './shell';

const DashboardPage = lazy(() => import('../dashboard/dashboard-page'));

/** Keeps the chart library out of the chunk that every page loads. */
function LazyDashboard(): ReactNode {
  return (
    <Suspense fallback={<Skeleton height={420} role="status" aria-label="Loading" />}>
      <DashboardPage />
    </Suspense>
  );
}

const projectPages: RouteObject[] = [
  { index: true, element: <LazyDashboard /> },
  { path: 'runs', element: <RunsPage /> },
  { path: 'runs/:runId', element: <RunPage /> },
  { path: 'plan', element: <PlanPage /> },
  { element: <EditorsOnly />, children: [{ path: 'settings', element: <SettingsPage /> }] },
];

const adminPages: RouteObject[] = [
  { path: 'new', element: <NewProjectPage /> },
  { path: 'access', element: <AccessPage /> },
  { path: 'connections', element: <ConnectionsPage /> },
  { path: 'connections/:plugin/:id', element: <ConnectionPage /> },
];

export const routes: RouteObject[] = [
  {
    element: <Shell />,
    errorElement: <Crashed />,
    children: [
      { index: true, element: <Navigate to="/projects" replace /> },
      { path: 'projects', element: <ProjectsPage /> },
      { path: 'projects/:id', element: <ProjectLayout />, children: projectPages },
      { element: <AdminsOnly />, children: adminPages },
      { path: '*', element: <NotFound /> },
    ],
  },
];
