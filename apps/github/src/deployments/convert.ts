import { namesOnlyProduction, onlyChecks, type Deployment as LakeDeployment } from '@leadline/lake';
import { dateOf, endOf, environmentOfRecord, type Converting, type RunProperties } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import { ACTIONS_APP, type Deployment } from './schema';
import { finalStatusOf, linkOf, wasNeverApproved, type Link } from './statuses';

const TIERS = Object.entries({
  production: /^github-pages$/i,
  staging: /^stag(e|ing)(?![a-z])/i,
  testing: /^(test(ing)?|qa)(?![a-z])/i,
  development: /^dev(elopment)?(?![a-z])/i,
});

/** In `prod-dev-portal` or `production-notification-service`, the words in the middle name a service. */
function withoutService(name: string): string {
  const [first = '', ...rest] = name.split(/[^a-z0-9]+/i);
  return namesOnlyProduction(first) && rest.length > 1 ? `${first} ${rest.at(-1) ?? ''}` : name;
}

/** The production flag is often unset, so the name counts too. */
function tierOf({ environment, isProduction, isTransient }: Deployment): string | null {
  if (isProduction) return 'production';
  if (isTransient) return 'development';
  // Vercel adds the name of its project, as in `Preview – shop`.
  const [name = ''] = environment.split(' – ');
  const shortened = withoutService(name);
  if (namesOnlyProduction(shortened) && !onlyChecks(shortened)) return 'production';
  return TIERS.find(([, pattern]) => pattern.test(name))?.[0] ?? null;
}

/** Without a run, the ref of a deployment from Actions is the run's branch, unless a script set it to a commit. */
function propertiesOf({ run, app, ref, sha }: Deployment): RunProperties {
  if (run) return run;
  return app === ACTIONS_APP && ref !== null && ref !== sha ? { branch: ref.replace(/^refs\/(heads|tags)\//, '') } : {};
}

export function standardEnvironmentOf(deployment: Deployment, rules: Github['rules']): string {
  return environmentOfRecord(
    { name: deployment.environment, tier: tierOf(deployment), run: propertiesOf(deployment) },
    rules,
  );
}

function jobOf({ statuses, run, repositoryUrl }: Deployment): (Link & { jobId: string }) | undefined {
  if (run?.job)
    return { url: `${repositoryUrl}/actions/runs/${run.id}/job/${run.job.id}`, runId: run.id, jobId: run.job.id };
  const link = linkOf(statuses);
  return link?.jobId ? { ...link, jobId: link.jobId } : undefined;
}

/** Actions creates a deployment for each job. If their run was deleted, they are grouped by commit and day instead. */
function deletedRunKeyOf({ hasExpired, app, sha, createdAt }: Deployment): string | undefined {
  return hasExpired && app === ACTIONS_APP ? `${sha}-${createdAt.slice(0, 10)}` : undefined;
}

function outcomeOf({
  statuses,
  hasExpired,
  run,
  createdAt,
}: Deployment): Pick<LakeDeployment, 'result' | 'finishedDate'> {
  if (run?.deployedNothing || wasNeverApproved(statuses)) return { result: null, finishedDate: null };
  if (hasExpired) return { result: 'SUCCESS', finishedDate: dateOf(run?.job?.finishedAt ?? createdAt) };
  const finalStatus = finalStatusOf(statuses);
  if (!finalStatus) return { result: null, finishedDate: null };
  return {
    result: finalStatus.state === 'success' ? 'SUCCESS' : 'FAILURE',
    finishedDate: endOf(createdAt, finalStatus.createdAt),
  };
}

export function convertDeployment(deployment: Deployment, { id, idOf, scope }: Converting<Github>): LakeDeployment {
  const { environment, createdAt, repositoryUrl } = deployment;
  const job = jobOf(deployment);
  const runKey = job?.runId ?? deletedRunKeyOf(deployment);
  return {
    id,
    cicdScopeId: scope.domainId,
    cicdTaskId: job ? idOf('GithubJob', job.jobId) : null,
    cicdPipelineId: runKey ? idOf('GithubRun', runKey) : null,
    deploymentKey: deployment.id,
    origin: 'RECORD',
    name: environment,
    displayTitle: `${environment} ${deployment.sha.slice(0, 7)}`,
    url: job?.url ?? `${repositoryUrl}/deployments/${encodeURIComponent(environment)}`,
    ...outcomeOf(deployment),
    startedDate: dateOf(createdAt),
    environment: standardEnvironmentOf(deployment, scope.rules),
    originalEnvironment: environment,
    commits: [{ commitSha: deployment.sha, repoUrl: repositoryUrl, refName: deployment.ref }],
  };
}
