import type { PlanTask } from '@leadline/contracts';
import { aChangeRequest, aRepository, aRun, type GitlabServer, type Repository } from '@leadline/simulator';
import { requireRows, type Testbed } from '../testbed/testbed';

const SUBTASKS = ['Project', 'MergeRequests', 'Pipelines'].flatMap((name) => [`collect${name}`, `convert${name}`]);

/** It has `size` merge requests, each with two commits and a review, and as many pipelines, each with two jobs. */
export function busyRepository(id: number, size: number): Repository {
  const numbers = Array.from({ length: size }, (_, index) => (id - 1) * size + index + 1);
  return aRepository(id, {
    changeRequests: numbers.map((number) => aChangeRequest(number)),
    runs: numbers.map((number) => aRun(number)),
  });
}

/** Saves a new connection, and gives the tasks that sync the merge requests and pipelines of these repositories. */
export async function planFirstSync(
  testbed: Testbed,
  server: GitlabServer,
  repositories: Repository[],
): Promise<PlanTask[]> {
  const scopes = repositories.map(({ id, path }) => ({ gitlabId: id, pathWithNamespace: path }));
  const connection = { endpoint: server.url, token: server.token };
  const { connectionId } = await testbed.connect('gitlab', connection, scopes, { deploymentPattern: 'deploy' });
  return scopes.map(({ gitlabId }) => ({
    plugin: 'gitlab',
    subtasks: SUBTASKS,
    options: { connectionId, projectId: gitlabId },
  }));
}

/** `size` is the sum over all busy repositories that were synced. */
export function requireSynced(testbed: Testbed, size: number): Promise<void> {
  return requireRows(testbed, {
    pull_requests: size,
    pull_request_commits: 2 * size,
    pull_request_comments: size,
    cicd_pipelines: size,
    cicd_tasks: 2 * size,
    cicd_deployments: size,
  });
}
