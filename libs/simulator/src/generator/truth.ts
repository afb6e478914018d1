import type { Deployment, MergedChange, TeamHistory } from './history/model';

/** `[from, to)`, with days in UTC. */
export interface TruthWindow {
  from: Date;
  to: Date;
}

interface Percentiles {
  p50Seconds: number | null;
  p90Seconds: number | null;
}

/** The five metrics under the default settings, named as in a report. */
export interface Truth {
  deploymentFrequency: { deployments: number; deploymentDays: number };
  leadTime: Percentiles & { changes: number; stages: Record<string, number | null> | null };
  changeFailureRate: { failedDeployments: number; rate: number | null };
  recoveryTime: Percentiles & { recovered: number; open: number };
  reworkRate: { reworkDeployments: number; rate: number | null };
}

interface Shipped extends MergedChange {
  shippedAt: number;
}

/** The expected metrics, counted directly from the history. It uses no git ancestry, tool records or Leadline rules. */
export function truthOf(history: TeamHistory, { from, to }: TruthWindow): Truth {
  const deployments = history.deployments.filter(({ finishedAt }) => finishedAt >= +from && finishedAt < +to);
  const afterBaseline = deployments.filter((deployment) => deployment !== history.deployments[0]);
  const days = new Set(deployments.map(({ finishedAt }) => new Date(finishedAt).toISOString().slice(0, 10)));
  const failed = deployments.filter(({ failure }) => failure).length;
  const recoveries = deployments.flatMap(({ failure, finishedAt }) =>
    failure?.recoveredAt ? failure.recoveredAt - finishedAt : [],
  );
  const rework = afterBaseline.filter(isRework).length;
  const shareOf = (count: number): number | null => (deployments.length > 0 ? count / deployments.length : null);
  const leadTimeOf = history.team.tools.code === 'git' ? leadTimeOfCommits : leadTimeOfRequests;
  return {
    deploymentFrequency: { deployments: deployments.length, deploymentDays: days.size },
    leadTime: leadTimeOf(afterBaseline.flatMap(shippedByPeople)),
    changeFailureRate: { failedDeployments: failed, rate: shareOf(failed) },
    recoveryTime: { recovered: recoveries.length, open: failed - recoveries.length, ...percentilesOf(recoveries) },
    reworkRate: { reworkDeployments: rework, rate: shareOf(rework) },
  };
}

function isRework({ isRollback, changes }: Deployment): boolean {
  return isRollback || changes.some(({ kind }) => kind === 'hotfix' || kind === 'revert');
}

function shippedByPeople({ changes, finishedAt }: Deployment): Shipped[] {
  return changes.filter(({ author }) => !author.isBot).map((change) => ({ ...change, shippedAt: finishedAt }));
}

function leadTimeOfCommits(changes: Shipped[]): Truth['leadTime'] {
  const lengths = changes.flatMap(({ commits, shippedAt }) => commits.map(({ authoredAt }) => shippedAt - authoredAt));
  return { changes: lengths.length, ...percentilesOf(lengths), stages: null };
}

function leadTimeOfRequests(changes: Shipped[]): Truth['leadTime'] {
  const median = (lengthOf: (change: Shipped) => number): number | null => percentile(changes.map(lengthOf), 50);
  const stages = {
    codingSeconds: median(({ startedAt, openedAt }) => openedAt - startedAt),
    waitingForReviewSeconds: median(({ openedAt, reviewedAt }) => reviewedAt - openedAt),
    reviewSeconds: median(({ reviewedAt, decidedAt }) => decidedAt - reviewedAt),
    waitingForDeploymentSeconds: median(({ decidedAt, shippedAt }) => shippedAt - decidedAt),
  };
  return {
    changes: changes.length,
    ...percentilesOf(changes.map(({ startedAt, shippedAt }) => shippedAt - startedAt)),
    stages: changes.length > 0 ? stages : null,
  };
}

function percentilesOf(lengths: number[]): Percentiles {
  return { p50Seconds: percentile(lengths, 50), p90Seconds: percentile(lengths, 90) };
}

/** Nearest-rank, in seconds. */
function percentile(lengths: number[], percent: number): number | null {
  const length = lengths.toSorted((a, b) => a - b)[Math.ceil((lengths.length * percent) / 100) - 1];
  return length === undefined ? null : length / 1000;
}
