import type { Deployment, Environment, Id, Repository, Run } from '../../company/model';
import { MINUTE, partWay } from '../calendar';
import { hasMerged, type Rollout, type TeamHistory } from '../history/model';
import { BUILD_TIME } from '../history/production';
import { JOB_NAMES, runOf, stepAfter, stepsOf, type NextId, type Step } from './runs';

/** A run that has no number yet. */
interface Draft extends Partial<Pick<Run, 'workflow' | 'branch' | 'changeRequest'>> {
  sha: string;
  start: number;
  steps: Step[];
}

/** The jobs that name each environment. A forge creates a deployment record for each, whether or not it deploys. */
const JOBS_IN = {
  staging: [JOB_NAMES.staging],
  production: ['plan', 'migrate', JOB_NAMES.production, 'verify'],
};
const VERIFY_TIME = 17 * MINUTE;

/** A run for each merge, another for each rollout (on GitLab its child), and a record for each job with an environment. */
export function forgeCiOf(
  history: TeamHistory,
  nextId: NextId,
): Pick<Repository, 'runs' | 'environments' | 'deployments'> {
  const environments = (['staging', 'production'] as const).map((tier) => ({ id: nextId(), name: tier, tier }));
  const runs = history.team.tools.code === 'github' ? actionsRunsOf(history, nextId) : pipelinesOf(history, nextId);
  const deployments = runs
    .flatMap((run) => environments.flatMap((environment) => recordsOf(run, environment, JOBS_IN[environment.tier])))
    .sort((a, b) => +a.createdAt - +b.createdAt)
    .map((record, index) => ({ ...record, id: nextId(), number: index + 1 }));
  return { runs, environments, deployments };
}

function pipelinesOf(history: TeamHistory, nextId: NextId): Run[] {
  const children = history.rollouts.map((it) => ({
    sha: it.commit.sha,
    start: it.start,
    steps: stepsOf(it, JOB_NAMES),
  }));
  const parents = new Map<string, Id>();
  return numbered([...buildsOf(history), ...children], nextId).map((run) => {
    const parentId = parents.get(run.sha) ?? null;
    if (parentId === null) parents.set(run.sha, run.id);
    return { ...run, parentId };
  });
}

function actionsRunsOf(history: TeamHistory, nextId: NextId): Run[] {
  const rollouts = history.rollouts.map((it) => ({
    workflow: 'Deploy',
    sha: it.commit.sha,
    start: it.start,
    steps: withMigrationAndCheck(it, history.year.end),
  }));
  return numbered([...buildsOf(history), ...rollouts, ...plansOf(history)], nextId);
}

function numbered(drafts: Draft[], nextId: NextId): Run[] {
  return drafts
    .sort((a, b) => a.start - b.start)
    .map(({ sha, steps, workflow, branch = 'main', changeRequest }, index) => ({
      ...runOf(index + 1, sha, steps, nextId),
      workflow,
      branch,
      changeRequest,
    }));
}

function oneJob(name: string, start: number): Pick<Draft, 'start' | 'steps'> {
  return { start, steps: [{ name, outcome: 'success', start, end: start + BUILD_TIME }] };
}

function buildsOf({ changes, year }: TeamHistory): Draft[] {
  return changes
    .filter(hasMerged)
    .filter(({ decidedAt }) => decidedAt + BUILD_TIME <= year.end)
    .map(({ mergedCommit, decidedAt }) => ({ sha: mergedCommit.sha, ...oneJob('build-and-test', decidedAt) }));
}

/** The bot's pull requests run a plan job in the production environment, which creates a record but deploys nothing. */
function plansOf({ changes, year }: TeamHistory): Draft[] {
  return changes.flatMap(({ kind, commits, number, branch, openedAt }) => {
    const head = commits.at(-1);
    if (kind !== 'update' || !head || openedAt + BUILD_TIME > year.end) return [];
    return { workflow: 'Plan', sha: head.sha, branch, changeRequest: number, ...oneJob('plan', openedAt) };
  });
}

/** Three jobs in production, the last of which can outlast the next rollout. */
function withMigrationAndCheck(rollout: Rollout, latest: number): Step[] {
  return stepsOf(rollout, JOB_NAMES).flatMap((step) => {
    if (step.name !== JOB_NAMES.production) return step;
    const middle = partWay(step, 0.5);
    const outcome = step.outcome === 'skipped' ? 'skipped' : 'success';
    return [
      { name: 'migrate', outcome, start: step.start, end: middle },
      { ...step, start: middle },
      stepAfter(rollout, 'verify', VERIFY_TIME, latest),
    ];
  });
}

function recordsOf(
  { sha, branch, jobs }: Run,
  environment: Environment,
  jobNames: string[],
): Omit<Deployment, 'id' | 'number'>[] {
  return jobs.flatMap(({ id: jobId, name, outcome, startedAt: createdAt, finishedAt }) =>
    jobNames.includes(name) && createdAt && finishedAt
      ? { sha, branch, environment, outcome, createdAt, updatedAt: finishedAt, finishedAt, jobId }
      : [],
  );
}
