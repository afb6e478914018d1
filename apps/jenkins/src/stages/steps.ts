import { matcher } from '@leadline/contracts';
import { namesOnlyProduction, namesOtherEnvironment, onlyChecks } from '@leadline/lake';
import { resultOf } from '../builds/schema';
import type { Rules } from '../forms';
import { flattened, type StageNode } from './tree';

/** What a build as a whole indicates about its environment. */
interface Destination {
  /** The value of `environmentParameter`. */
  environment?: string;
  /** The job's name, with any branch. */
  job: string;
}

/** The name that production rules match instead of the stage's own, if any. */
export type EnvironmentOf = (stage: StageNode) => string | undefined;

/** A stage's environment comes from the nearest enclosing stage that names one, or else from the build. */
export function environmentsOf(tree: StageNode[], build: Destination, { productionPattern }: Rules): EnvironmentOf {
  const isProduction = matcher(productionPattern);
  const isMeantForStages = flattened(tree).some(({ name }) => isProduction?.(name));
  const { job, environment } = build;
  return ({ path }) => {
    const whole = path.join(' / ');
    const isNonProduction = namesOtherEnvironment(whole);
    if (!isProduction) {
      const isDecidedByJob = namesOtherEnvironment(job) && !namesOnlyProduction(whole);
      return isNonProduction ? whole : (environment ?? (isDecidedByJob ? job : undefined));
    }
    const named = path.findLast((name) => isProduction(name) || namesOtherEnvironment(name));
    return isNonProduction ? named : (environment ?? named ?? (isMeantForStages ? undefined : job));
  };
}

/** Whether a parent failed in a step or `post` block of its own, and not through a stage in it. */
function failedByItself(parent: StageNode): boolean {
  const hasFailed = (stage: StageNode): boolean => resultOf(stage) === 'FAILURE';
  return hasFailed(parent) && !flattened(parent.children).some(hasFailed);
}

/** The stages that are deployment steps. A parent replaces its children, unless the rules treat them differently. */
export function stepsOf(
  tree: StageNode[],
  deploys: (name: string) => boolean,
  environmentOf: EnvironmentOf,
): StageNode[] {
  const isMixed = (parent: StageNode): boolean => {
    const inside = flattened(parent.children);
    return (
      inside.some((stage) => deploys(stage.name) || environmentOf(stage) !== environmentOf(parent)) ||
      new Set(inside.map(({ name }) => onlyChecks(name))).size > 1
    );
  };
  const stepsIn = (stages: StageNode[], isInherited: boolean): StageNode[] =>
    stages.flatMap((stage) => {
      const matches = deploys(stage.name);
      if (onlyChecks(stage.name)) return [...(matches ? [stage] : []), ...stepsIn(stage.children, false)];
      if (!matches && !isInherited) return stepsIn(stage.children, false);
      if (!isMixed(stage)) return [stage];
      return [...(failedByItself(stage) ? [stage] : []), ...stepsIn(stage.children, true)];
    });
  return stepsIn(tree, false);
}
