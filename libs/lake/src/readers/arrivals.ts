import { countBelow, groupBy, matcher, type DomainScope } from '@leadline/contracts';
import type { Store } from '@leadline/database';
import { groupSteps, type Arrival, type Step } from '../cicd/group-steps';
import type { DeploymentRow } from '../cicd/tables';
import { eachRow } from './each-row';
import type { Selected } from '../columns';

/** A successful arrival in one production environment. */
export interface ProductionDeployment extends Selected<
  DeploymentRow,
  'id' | 'cicdScopeId' | 'deploymentKey' | 'name' | 'displayTitle' | 'url' | 'origin' | 'originalEnvironment'
> {
  /** Milliseconds since 1970. */
  finishedAt: number;
  /** The same for all the arrivals that make one deployment by `deploymentUnit: run`. */
  rolloutId: string;
  /** The `deploymentKey` of each of its steps. An incident may name any. */
  stepKeys: string[];
  /** It is a tag, and no `releasePattern` says that it is a release. */
  isGuessedRelease: boolean;
  /** As the tool reported them, so perhaps shortened, perhaps a tag, and perhaps of no known repository. */
  commits: { commitSha: string; repoUrl: string | null }[];
}

interface StoredStep extends Step, Omit<ProductionDeployment, 'rolloutId' | 'stepKeys'> {
  cicdTaskId: string | null;
  /** For a record: the key of the job that made it, if that is a step too. */
  jobKey?: string;
}

/** A step, whose `commits` are yet to be filled, with one of them if it has any. */
type StepRow = StoredStep & { commitSha: string | null; repoUrl: string | null };

/** How long after a job's end its report may arrive, as in the view `production_deployments`. */
const REPORTING_MS = 60_000;

/** For the job `step`, unless a rule has decided: the environment outside production that its tool links it to. */
export const LINKED_ELSEWHERE = `case when step.is_environment_inferred then (
  select coalesce(record.original_environment, record.name) from cicd_deployments record
  where record.cicd_task_id = step.cicd_task_id and record.origin = 'RECORD' and record.environment <> 'PRODUCTION'
  limit 1
) end`;

// Lookups row by row, which `limit` enforces: on tables without statistics, a join would scan all jobs per step.
const STEPS = `
  select step.id, step.cicd_scope_id as "cicdScopeId", deployment_key as "deploymentKey", step.name,
    display_title as "displayTitle", step.url, origin, original_environment as "originalEnvironment",
    cicd_task_id as "cicdTaskId", task.name as "jobName", run.trigger_name as "triggerName",
    coalesce(run.top_id, cicd_pipeline_id, task.pipeline_id) as "runId",
    run.is_for_pull_request is true as "isForPullRequest",
    origin = 'TAG' and is_environment_inferred is true as "isGuessedRelease",
    case when finished_date is not null and ${LINKED_ELSEWHERE} is null then result end as result,
    round(date_part('epoch', started_date) * 1000) as "startedAt",
    coalesce(round(date_part('epoch', finished_date) * 1000), 0) as "finishedAt",
    commit_sha as "commitSha", repo_url as "repoUrl", '[]'::json as commits
  from cicd_deployments step
  left join cicd_deployment_commits on cicd_deployment_id = step.id
  left join lateral (select name, pipeline_id from cicd_tasks where id = step.cicd_task_id limit 1) task on true
  left join lateral (
    -- GitLab nests child pipelines two deep.
    select coalesce((select parent_id from cicd_pipelines where id = own.parent_id), parent_id) as top_id,
      trigger_name, is_for_pull_request
    from cicd_pipelines own where id = coalesce(step.cicd_pipeline_id, task.pipeline_id) limit 1
  ) run on true
  where step.cicd_scope_id = any($1) and environment = 'PRODUCTION'
  order by finished_date, step.id collate "C", commit_sha`;

/** In order of finish, then id. */
export async function readArrivals(store: Store, scopes: DomainScope[]): Promise<ProductionDeployment[]> {
  const filters = new Map(
    scopes.filter(({ table }) => table === 'cicd_scopes').map((s) => [s.rowId, matcher(s.filter?.deployments)]),
  );
  const steps = eachStepOnce(await readSteps(store, [...filters.keys()]));
  const chosen = steps.filter(({ cicdScopeId, origin, name, jobName, originalEnvironment }) => {
    const matches = filters.get(cicdScopeId);
    // What stands for a job's environment may be the name of another stage.
    const names = [jobName ?? name, origin === 'JOB' ? null : originalEnvironment];
    return !matches || names.some((text) => text && matches(text));
  });
  return groupSteps(chosen).map(deploymentOf);
}

async function readSteps(store: Store, scopeIds: string[]): Promise<StoredStep[]> {
  const steps: StoredStep[] = [];
  await eachRow(store, STEPS, [scopeIds], (row: StepRow) => {
    const { id, commitSha, repoUrl } = row;
    if (steps.at(-1)?.id !== id) steps.push(row);
    if (commitSha !== null) steps.at(-1)?.commits.push({ commitSha, repoUrl });
  });
  return steps;
}

/** A record and the job that made it are one step. The record wins, unless only the job succeeded. */
function eachStepOnce(steps: StoredStep[]): StoredStep[] {
  const jobs = steps.filter(({ origin }) => origin === 'JOB');
  if (jobs.length === 0) return steps;
  const records = steps.filter(({ origin }) => origin === 'RECORD');
  const byJob = groupBy(records, ({ cicdTaskId }) => cicdTaskId);
  const unlinked = groupBy(
    byJob.get(null)?.filter(({ result }) => result === 'SUCCESS') ?? [],
    (record) => record.cicdScopeId,
  );
  const replaced = new Set<StoredStep>();
  for (const job of jobs) {
    const linked = job.cicdTaskId === null ? undefined : byJob.get(job.cicdTaskId);
    const made = linked ?? reportedBy(job, unlinked.get(job.cicdScopeId) ?? []);
    const jobWins = job.result === 'SUCCESS' && !made.some(({ result }) => result === 'SUCCESS');
    for (const record of made) {
      replaced.add(jobWins ? record : job);
      if (jobWins) job.originalEnvironment = record.originalEnvironment;
      else record.jobKey ??= job.deploymentKey;
      const { runId, jobName, triggerName, isForPullRequest } = job;
      if (record.runId === null) Object.assign(record, { runId, jobName, triggerName, isForPullRequest });
    }
  }
  return steps.filter((step) => !replaced.has(step));
}

/** A record that a job's script made through the API names no job, but has its commit and ends while it runs. */
function reportedBy({ result, startedAt, finishedAt, commits }: StoredStep, inOrder: StoredStep[]): StoredStep[] {
  if (result !== 'SUCCESS' || startedAt === null) return [];
  const countBefore = (time: number): number => countBelow(inOrder, time, (step) => step.finishedAt);
  return inOrder
    .slice(countBefore(startedAt), countBefore(finishedAt + REPORTING_MS + 1))
    .filter((record) => record.commits.some((one) => commits.some((other) => one.commitSha === other.commitSha)));
}

function deploymentOf({ first, steps, finishedAt, rolloutId }: Arrival<StoredStep>): ProductionDeployment {
  const { id, cicdScopeId, deploymentKey, name, displayTitle, url, origin, originalEnvironment, commits } = first;
  const keys = steps.flatMap((step) => (step.jobKey ? [step.deploymentKey, step.jobKey] : step.deploymentKey));
  const stepKeys = keys.length > 1 ? [...new Set(keys)] : keys;
  return {
    id,
    cicdScopeId,
    deploymentKey,
    name,
    displayTitle,
    url,
    origin,
    originalEnvironment,
    isGuessedRelease: first.isGuessedRelease,
    commits,
    finishedAt,
    rolloutId,
    stepKeys,
  };
}
