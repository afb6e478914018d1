import { isDismissed, type Deployment, type Issue } from '@leadline/lake';
import type { PipelineWithRun } from '../rules/deployments';
import type { SampledRelease } from './deployments';
import type { ObservedIssue } from './incidents';
import type { Run } from './series';

/** What suggestions need to know of a connection's rows. */
export interface Observations {
  jobRuns: Run[];
  records: Run[];
  releases: SampledRelease[];
  issues: ObservedIssue[];
}

type Observer<Row> = (row: Row, scopeId: string) => Partial<Observations>;

export function emptyObservations(): Observations {
  return { jobRuns: [], records: [], releases: [], issues: [] };
}

function timesOf({
  startedDate,
  finishedDate,
}: Pick<Deployment, 'startedDate' | 'finishedDate'>): Pick<Run, 'startedAt' | 'finishedAt'> {
  return { startedAt: Number(startedDate ?? finishedDate), finishedAt: Number(finishedDate) };
}

export const observePipeline: Observer<PipelineWithRun> = (pipeline, scopeId) => {
  const { run = {}, tasks, deployments, commits, isForPullRequest } = pipeline;
  const { workflow, branch } = run;
  const parameters = run.parameters && Object.fromEntries(run.parameters.map((name) => [name, undefined]));
  const { commitSha, repoUrl } = commits.at(-1) ?? {};
  const succeeded = tasks.filter(
    ({ result, finishedDate }) => result === 'SUCCESS' && finishedDate && !isForPullRequest,
  );
  const jobRuns = succeeded.map((task): Run => {
    const isBranchJob = task.name === `${scopeId}/${branch ?? ''}`;
    const isProduction = deployments.some(
      ({ cicdTaskId, environment }) => cicdTaskId === task.id && environment === 'PRODUCTION',
    );
    return {
      ...timesOf(task),
      ...{ scopeId, commitSha, repoUrl, workflow, branch, parameters, isBranchJob },
      name: isBranchJob ? scopeId : task.name,
      countsAs: isProduction ? 'production' : undefined,
    };
  });
  return { jobRuns };
};

export const observeDeployment: Observer<Deployment> = (deployment, scopeId) => {
  const { result, finishedDate, origin, environment, originalEnvironment, name, commits } = deployment;
  if (result !== 'SUCCESS' || !finishedDate || origin === 'TAG') return {};
  const { commitSha, repoUrl } = commits.at(-1) ?? {};
  const countsAs = environment === 'PRODUCTION' ? 'production' : environment === 'OTHER' ? undefined : 'other';
  return {
    records: [{ ...timesOf(deployment), scopeId, commitSha, repoUrl, countsAs, name: originalEnvironment ?? name }],
  };
};

export const observeIssue: Observer<Issue> = (issue, scopeId) => {
  const { originalType = null, labels, type, createdDate, resolutionDate } = issue;
  const secondsToResolve = resolutionDate ? (Number(resolutionDate) - Number(createdDate)) / 1000 : null;
  const observed = { scopeId, type: originalType, labels, isIncident: type === 'INCIDENT', secondsToResolve };
  return { issues: isDismissed(issue) ? [] : [observed] };
};
