import { lastReleaseYear, type DoraReport } from '@leadline/contracts';
import { Alert } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Navigate, useLocation } from 'react-router';
import { client } from '../api/client';
import { useProject, type DashboardState } from '../project/project';
import { useView } from './view/use-view';

function ToLastRelease({ report }: { report: DoraReport }): ReactNode {
  const { name } = useProject();
  const { linkTo } = useView();
  const { data: year } = useQuery({
    queryKey: ['lastReleaseYear', name, report.window],
    queryFn: () => lastReleaseYear(client, name, report),
  });
  if (!year) return null;
  const state: DashboardState = { note: year.note };
  return (
    <Navigate replace to={linkTo({ from: year.firstDay, to: year.lastDay, tz: report.window.tz })} state={state} />
  );
}

/** Moves a repository's first report to the year of its last release, if the default range has none, and says so. */
export function FirstReport({ report }: { report: DoraReport }): ReactNode {
  const { isFirstReport, note } = (useLocation().state ?? {}) as DashboardState;
  if (note) return <Alert role="status">{note}</Alert>;
  return isFirstReport && <ToLastRelease report={report} />;
}
