import type { Deployment as LakeDeployment } from '@leadline/lake';
import { dateOf, endOf, environmentOfRecord, type Converting } from '@leadline/plugin-sdk';
import type { Gitlab } from '../forms';
import { resultOf, statusOf } from '../pipelines/convert';
import type { TimeRange } from '../pipelines/schema';
import type { Deployment } from './schema';

/** GitLab has no finish time for a deployment, so this uses its job's, or else the last update. */
function timeRangeOf({ job, status, createdAt, updatedAt }: Deployment): TimeRange {
  return job ?? { startedAt: createdAt, finishedAt: statusOf(status) === 'DONE' ? updatedAt : null };
}

export function convertDeployment(deployment: Deployment, { id, idOf, scope }: Converting<Gitlab>): LakeDeployment {
  const { job, environment, tier, workflow, ref, projectUrl } = deployment;
  const { startedAt, finishedAt } = timeRangeOf(deployment);
  return {
    id,
    cicdScopeId: scope.domainId,
    cicdTaskId: job && idOf('GitlabJob', job.id),
    cicdPipelineId: job?.pipelineId && idOf('GitlabPipeline', job.pipelineId),
    deploymentKey: deployment.id,
    origin: 'RECORD',
    name: job?.name ?? environment.name,
    displayTitle: `${environment.name} #${deployment.iid}`,
    url: `${projectUrl}/-/${job ? `jobs/${job.id}` : `environments/${environment.id}`}`,
    result: resultOf(deployment.status, startedAt),
    startedDate: dateOf(startedAt),
    finishedDate: endOf(startedAt, finishedAt),
    environment: environmentOfRecord({ name: environment.name, tier, run: { workflow, branch: ref } }, scope.rules),
    originalEnvironment: environment.name,
    commits: [{ commitSha: deployment.sha, repoUrl: projectUrl, refName: ref }],
  };
}
