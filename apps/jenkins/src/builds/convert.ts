import { unescape } from 'node:querystring';
import { matcher } from '@leadline/contracts';
import type { CicdPipeline } from '@leadline/lake';
import { dateOf, withJobDeployments, type Converting, type PipelineWithRun } from '@leadline/plugin-sdk';
import { linkTo } from '../api';
import type { Jenkins } from '../forms';
import { environmentsOf, stepsOf } from '../stages/steps';
import { flattened, stageTreeOf } from '../stages/tree';
import { branchOf, commitsOf, parameterNamesOf, parameterOf } from './commits';
import {
  deployingPart,
  environmentOfBuilds,
  withSharedEnvironment,
  isForPullRequest,
  nameForRules,
} from './deployments';
import { axesOf, isRunning, keyOf, resultOf, statusOfBuild, type Build, type Stage } from './schema';

type Task = CicdPipeline['tasks'][number];
/** A deployment step, and the name that production rules match instead of the step's own, if any. */
type Step = [Task, string | undefined];

export function convertBuild(build: Build, { id, idOf, scope, endpoint }: Converting<Jenkins>): PipelineWithRun {
  const { rules } = scope;
  const key = keyOf(build);
  const part = deployingPart(scope);
  const url = build.superseded ? null : `${linkTo(endpoint, build.job)}${build.number}/`;
  const status = statusOfBuild(build);
  // Jenkins forbids `%` in names, so any that is there escapes a character of a branch's name.
  const job = unescape(build.job);
  const buildTask = {
    id,
    name: job,
    url,
    ...stateOf({ status, startedAt: build.scheduledAt, durationMs: build.durationMs }),
  };
  const run = {
    branch: branchOf(build, scope.fields.fullName),
    environment: parameterOf(build, rules.environmentParameter)?.value || undefined,
    parameters: parameterNamesOf(build),
  };

  const deploys = (name: string): boolean => matcher(rules.deploymentPattern)?.(name) ?? false;
  const tree = part === 'stage' ? stageTreeOf(build, deploys) : [];
  const reported = new Map(flattened(build.stages ?? []).map((stage) => [stage.id, stage.status]));
  const taskOf = (stage: Stage): Task => ({
    ...stateOf(stage),
    id: idOf('JenkinsStage', key, stage.id),
    name: stage.name,
    url,
    originalStatus: reported.get(stage.id) ?? stage.status,
  });
  const ruleName = nameForRules(build.job, scope);
  const environmentOf = environmentsOf(tree, { job: ruleName, environment: run.environment }, rules);
  const configurations = (build.configurations ?? []).flatMap((one): Step[] => {
    const environment = part === 'build' && axesOf(one).get(rules.environmentParameter ?? '');
    return environment ? [[taskOf({ ...one, name: `${job}/${one.name}` }), environment]] : [];
  });
  const buildSteps: Step[] =
    configurations.length > 0
      ? configurations
      : [[buildTask, run.environment ?? (ruleName === job ? undefined : ruleName)]];
  const steps = new Map(
    part === 'build'
      ? buildSteps
      : stepsOf(tree, deploys, environmentOf).map((stage) => [taskOf(stage), environmentOf(stage)]),
  );

  const pipeline = withJobDeployments(
    {
      ...buildTask,
      name: `${job} #${build.number}`,
      cicdScopeId: scope.domainId,
      isForPullRequest: isForPullRequest(build.job),
      commits: commitsOf(build, rules.commitParameter),
      tasks: [...steps.keys()],
    },
    // `steps` contains only deployments, so every one matches.
    { ...rules, deploymentPattern: '^' },
    () => key,
    run,
    (step) => steps.get(step),
  );
  const isMatchedByJobName = part === 'build' && !run.environment && configurations.length === 0;
  // A job called `deploy-prod` also builds each pull request, so its name alone does not make those builds production.
  const isKeptFromProduction = isMatchedByJobName && pipeline.isForPullRequest && !rules.branchPattern;
  const deployments = pipeline.deployments.map((step) =>
    isKeptFromProduction ? { ...step, environment: 'OTHER' } : step,
  );
  const goesToProduction = isMatchedByJobName && deployments[0]?.environment === 'PRODUCTION';
  return {
    ...pipeline,
    tasks: [buildTask, ...configurations.map(([task]) => task), ...flattened(tree).map(taskOf)],
    deployments: withSharedEnvironment(
      deployments,
      goesToProduction ? environmentOfBuilds(build.job, scope) : run.environment,
    ),
  };
}

function stateOf(stage: Pick<Stage, 'status' | 'startedAt' | 'durationMs'>): Omit<Task, 'id' | 'name' | 'url'> {
  const { status, startedAt: start, durationMs } = stage;
  const result = resultOf(stage);
  const unfinished = isRunning(stage) ? 'IN_PROGRESS' : 'OTHER';
  return {
    status: result ? 'DONE' : unfinished,
    originalStatus: status,
    result,
    createdDate: dateOf(start),
    startedDate: dateOf(start),
    finishedDate: result && start !== null && durationMs !== null ? new Date(Date.parse(start) + durationMs) : null,
  };
}
