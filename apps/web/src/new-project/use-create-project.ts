import type { Project } from '@leadline/contracts';
import { useMutation, type UseMutationResult } from '@tanstack/react-query';
import { useNavigate } from 'react-router';
import { clearCache } from '../api/client';
import { projectPath, type DashboardState } from '../project/project';

/** Creates a project and opens its dashboard, unless the user has left the page meanwhile. */
export function useCreateProject(
  create: () => Promise<Project>,
  state?: DashboardState,
): Pick<UseMutationResult, 'error' | 'isPending'> & {
  submit: (event: { preventDefault: () => void }) => void;
} {
  const navigate = useNavigate();
  const { error, isPending, mutate } = useMutation({ mutationFn: create, onSuccess: clearCache });
  return {
    error,
    isPending,
    submit(event) {
      event.preventDefault();
      if (!isPending)
        mutate(undefined, { onSuccess: ({ blueprint }) => void navigate(projectPath(blueprint.id), { state }) });
    },
  };
}
