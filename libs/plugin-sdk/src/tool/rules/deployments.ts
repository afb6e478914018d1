import { matcher } from '@leadline/contracts';
import { callerOrName, namesOtherEnvironment, onlyChecks, type CicdPipeline, type Deployment } from '@leadline/lake';

export interface JobRules {
  deploymentPattern?: string;
  productionPattern?: string;
  pipelinePattern?: string;
  branchPattern?: string;
}

/**
 * The properties of a CI run that rules are matched against. A property is null if this run has no value for it, and
 * absent if the tool has no such concept, in which case its rule does not apply.
 */
export interface RunProperties {
  /** The name of its workflow or pipeline, without the run's number. */
  workflow?: string | null;
  /** The branch or tag. */
  branch?: string | null;
  /** The environment named by a build parameter. Production rules match it instead of the job names. */
  environment?: string;
  /** The names of its build parameters, which the rule preview shows. */
  parameters?: string[];
}

export type PlainPipeline = Omit<CicdPipeline, 'deployments'>;
type Job = PlainPipeline['tasks'][number];

/** `run` is only used by the rule preview, and is not stored. */
export type PipelineWithRun = CicdPipeline & { run?: RunProperties };

/** Whether the run's workflow and branch match `pipelinePattern` and `branchPattern`. */
export function mayDeployToProduction({ workflow, branch }: RunProperties, rules: JobRules): boolean {
  const allows = (pattern: string | undefined, name: string | null | undefined): boolean =>
    name === undefined || (matcher(pattern)?.(name ?? '') ?? true);
  return allows(rules.pipelinePattern, workflow) && allows(rules.branchPattern, branch);
}

/**
 * Adds a deployment for each job that ran and matches the rules. `keyOf` gives the tool's own id of a job.
 * `environmentOfJob` is for tools in which the jobs of one run can have different environments.
 */
export function withJobDeployments(
  pipeline: PlainPipeline,
  rules: JobRules,
  keyOf: (job: Job) => string,
  run: RunProperties = {},
  environmentOfJob: (job: Job) => string | undefined = () => run.environment,
): PipelineWithRun {
  const isDeploymentJob = matcher(rules.deploymentPattern);
  const matchesProduction = matcher(rules.productionPattern);
  const isAllowed = mayDeployToProduction(run, rules);
  const isProduction = (job: Job): boolean => {
    const environment = environmentOfJob(job);
    // A job named `test` runs tests, but an environment named `test` is a non-production environment. The prefix makes
    // the check read it as the latter.
    const isOtherEnvironment = environment !== undefined && namesOtherEnvironment(`deploy ${environment}`);
    return (
      isAllowed &&
      (matchesProduction?.(environment ?? job.name) ?? !(isOtherEnvironment || namesOtherEnvironment(job.name)))
    );
  };
  const matching = pipeline.tasks.filter(({ name }) => isDeploymentJob?.(name));
  const deploying = matching.filter(({ name }) => !onlyChecks(name));
  // If the real production jobs did not run, a matching job that only checks (such as `verify deploy`) would be all
  // that is stored, and would count as the deployment.
  const dropsChecks = deploying.length > 0 && !deploying.some((job) => job.result != null && isProduction(job));
  const deployments = matching
    .filter((job) => job.result != null && !(dropsChecks && isProduction(job) && onlyChecks(job.name)))
    .map((job): Deployment => ({
      id: job.id,
      cicdScopeId: pipeline.cicdScopeId,
      cicdTaskId: job.id,
      cicdPipelineId: pipeline.id,
      deploymentKey: keyOf(job),
      origin: 'JOB',
      name: job.name,
      displayTitle: pipeline.name,
      url: job.url ?? pipeline.url,
      result: job.result,
      startedDate: job.startedDate,
      finishedDate: job.finishedDate,
      environment: isProduction(job) ? 'PRODUCTION' : 'OTHER',
      isEnvironmentInferred: isAllowed && !matchesProduction,
      originalEnvironment: run.environment ?? callerOrName(job.name),
      commits: pipeline.commits,
    }));
  return { ...pipeline, deployments, run };
}

const TIERS = ['PRODUCTION', 'STAGING', 'TESTING', 'DEVELOPMENT'];

/** Maps a tool's environment to a standard one. If there is a pattern, it alone decides what is production. */
export function environmentOf(name: string, tier: string | null, envNamePattern: string | undefined): string {
  const standard = TIERS.find((candidate) => candidate === tier?.toUpperCase()) ?? 'OTHER';
  const isProduction = matcher(envNamePattern);
  if (!isProduction) return standard;
  if (isProduction(name)) return 'PRODUCTION';
  return standard === 'PRODUCTION' ? 'OTHER' : standard;
}

/** The standard environment of a tool's own deployment record. `run` is the CI run that created the record. */
export function environmentOfRecord(
  { name, tier, run }: { name: string; tier: string | null; run: RunProperties },
  rules: JobRules & { envNamePattern?: string },
): string {
  const environment = environmentOf(name, tier, rules.envNamePattern);
  return environment === 'PRODUCTION' && !mayDeployToProduction(run, rules) ? 'OTHER' : environment;
}
