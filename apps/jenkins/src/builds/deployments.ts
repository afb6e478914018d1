import { matcher } from '@leadline/contracts';
import { namesOnlyProduction, onlyChecks, type Deployment } from '@leadline/lake';
import type { ScopeOf } from '@leadline/plugin-sdk';
import type { Jenkins } from '../forms';
import { branchOfJob } from './commits';

/**
 * Whether whole builds or stages are deployments. Branch names are ignored, or each build of `fix-deploy` would be one.
 */
export function deployingPart({ fields, rules }: ScopeOf<Jenkins>): 'build' | 'stage' | undefined {
  const deploys = matcher(rules.deploymentPattern);
  return deploys && (deploys(fields.fullName) ? 'build' : 'stage');
}

/** Matches the names that a multibranch job gives to the jobs of pull and merge requests. */
export function isForPullRequest(job: string): boolean {
  return /\/(PR|MR)-\d+(-head|-merge)?$/.test(job);
}

/**
 * The name that rules are matched against. It includes the branch, unless `prod` would match by chance
 * (`product-page`).
 */
export function nameForRules(job: string, { fields, rules }: ScopeOf<Jenkins>): string {
  const branch = branchOfJob(job, fields.fullName);
  if (branch === undefined) return job;
  const isByChance = /(?<!pre.?|non.?)prod/i.test(branch) && !namesOnlyProduction(branch);
  return isByChance && !rules.productionPattern?.includes('/') ? fields.fullName : `${fields.fullName}/${branch}`;
}

/**
 * Builds of tags and release branches share one environment. Branches such as `prod-eu` and `prod-us` each have their
 * own.
 */
export function environmentOfBuilds(job: string, { fields }: ScopeOf<Jenkins>): string | undefined {
  const branch = branchOfJob(job, fields.fullName);
  return branch === undefined || namesOnlyProduction(branch) ? undefined : fields.fullName;
}

/**
 * Gives a build's production stages one environment, so that they count as one deployment. It is `knownEnvironment`, or
 * else the name of the last deploying stage in Jenkins's order, since parallel stages finish in varying order.
 */
export function withSharedEnvironment(stages: Deployment[], knownEnvironment: string | undefined): Deployment[] {
  const production = stages.filter(({ environment }) => environment === 'PRODUCTION');
  const last = production.findLast(({ name }) => !onlyChecks(name)) ?? production.at(-1);
  return stages.map((stage) => ({
    ...stage,
    originalEnvironment: knownEnvironment ?? (last && production.includes(stage) ? last.name : stage.name),
  }));
}
