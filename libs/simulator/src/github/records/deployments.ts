import type { Deployment, Id, Outcome, Run } from '../../company/model';
import { isBetween } from '../../server/ordering';
import type { Hosted } from '../site';
import { jobUrl, runUrl } from './actions';

export interface Status {
  id: bigint;
  state: string;
  createdAt: Date;
  logUrl: string | null;
}

export interface History {
  /** Newest first. */
  statuses: Status[];
  updatedAt: Date;
}

const ENDINGS: Partial<Record<Outcome, string>> = {
  success: 'success',
  failed: 'failure',
  cancelled: 'error',
  skipped: 'error',
};

/** Indexes a repository once, and returns a function that gives a deployment's statuses. */
export function historiesOf(repo: Hosted): (deployment: Deployment) => History {
  const replacedAt = replacements(repo.repository.deployments);
  const runs = new Map<Id, Run>();
  for (const run of repo.repository.runs) for (const job of run.jobs) runs.set(job.id, run);
  const logUrlOf = ({ sha, jobId, scriptLinksTo }: Deployment): string | null => {
    const run = jobId === null ? undefined : runs.get(jobId);
    if (!run || jobId === null) return null;
    if (scriptLinksTo === 'commit') return `${repo.webUrl}/commit/${sha}/checks`;
    return scriptLinksTo === 'run' ? runUrl(repo, run) : jobUrl(repo, run, { id: jobId });
  };
  return (deployment) => {
    const all = statusesOf(deployment, logUrlOf(deployment), replacedAt.get(deployment));
    const { statusesExpireBefore } = repo.site.options;
    return {
      statuses: all.filter(({ createdAt }, index) => index === 0 || isBetween(createdAt, statusesExpireBefore)),
      updatedAt: replacedAt.get(deployment) ?? deployment.updatedAt,
    };
  };
}

function endOf({ finishedAt, updatedAt }: Deployment): Date {
  return finishedAt ?? updatedAt;
}

/** When each successful deployment was replaced by the next one in its environment. */
function replacements(deployments: Deployment[]): Map<Deployment, Date> {
  const replacedAt = new Map<Deployment, Date>();
  const live = new Map<string, Deployment>();
  for (const deployment of deployments.filter(({ outcome }) => outcome === 'success')) {
    const previous = live.get(deployment.environment.name);
    if (previous) replacedAt.set(previous, endOf(deployment));
    live.set(deployment.environment.name, deployment);
  }
  return replacedAt;
}

function statusesOf(deployment: Deployment, logUrl: string | null, replacedAt: Date | undefined): Status[] {
  const { id, outcome, createdAt, wasRejected } = deployment;
  const ending = ENDINGS[outcome];
  const steps = [{ state: outcome === 'manual' || wasRejected ? 'waiting' : 'in_progress', createdAt, logUrl }];
  if (ending) steps.push({ state: ending, createdAt: endOf(deployment), logUrl });
  if (replacedAt) steps.push({ state: 'inactive', createdAt: replacedAt, logUrl: null });
  return steps.map((step, index) => ({ ...step, id: BigInt(id) * 10n + BigInt(index) })).reverse();
}
