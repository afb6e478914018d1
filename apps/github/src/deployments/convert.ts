import { namesOnlyProduction, onlyChecks, type Deployment as LakeDeployment } from '@leadline/lake';
import { dateOf, endOf, environmentOfRecord, type Converting, type RunProperties } from '@leadline/plugin-sdk';
import type { Github } from '../forms';
import { ACTIONS_APP, type Deployment } from './schema';
import { endingOf, linkOf, wasNeverApproved, type Link } from './statuses';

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
  const [own = ''] = environment.split(' – ');
  const shortened = withoutService(own);
  if (namesOnlyProduction(shortened) && !onlyChecks(shortened)) return 'production';
  return TIERS.find(([, name]) => name.test(own))?.[0] ?? null;
}

/** Where its run is gone, one that Actions filed still names the run's branch, unless a script gave it a commit. */
function factsOf({ run, app, ref, sha }: Deployment): RunProperties {
  if (run) return run;
  return app === ACTIONS_APP && ref !== null && ref !== sha ? { branch: ref.replace(/^refs\/(heads|tags)\//, '') } : {};
}

export function standardEnvironmentOf(deployment: Deployment, rules: Github['rules']): string {
  return environmentOfRecord(
    { name: deployment.environment, tier: tierOf(deployment), run: factsOf(deployment) },
    rules,
  );
}

function jobOf({ statuses, run, repositoryUrl }: Deployment): (Link & { jobId: string }) | undefined {
  if (run?.job)
    return { url: `${repositoryUrl}/actions/runs/${run.id}/job/${run.job.id}`, runId: run.id, jobId: run.job.id };
  const link = linkOf(statuses);
  return link?.jobId ? { ...link, jobId: link.jobId } : undefined;
}

/** Actions files a record for each job. Where nothing is left of their run, their commit and their day stand for it. */
function lostRunOf({ hasExpired, app, sha, createdAt }: Deployment): string | undefined {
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
  const ending = endingOf(statuses);
  if (!ending) return { result: null, finishedDate: null };
  return {
    result: ending.state === 'success' ? 'SUCCESS' : 'FAILURE',
    finishedDate: endOf(createdAt, ending.createdAt),
  };
}

export function convertDeployment(deployment: Deployment, { id, idOf, scope }: Converting<Github>): LakeDeployment {
  const { environment, createdAt, repositoryUrl } = deployment;
  const job = jobOf(deployment);
  const runKey = job?.runId ?? lostRunOf(deployment);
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
