import type { Project } from '@leadline/contracts';
import { useOutletContext } from 'react-router';

/** A project's URLs use its blueprint's id, so that links survive a rename. */
export function projectPath(blueprintId: number, page = ''): string {
  return `/projects/${blueprintId}${page && `/${page}`}`;
}

/** The project of the current page. */
export function useProject(): Project {
  return useOutletContext<Project>();
}

/** The router state passed to the dashboard. It belongs to one history entry, so any change of the view clears it. */
export interface DashboardState {
  isFirstReport?: boolean;
  /** Why the range is not the default one. */
  note?: string;
}
