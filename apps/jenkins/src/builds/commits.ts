import { unescape } from 'node:querystring';
import type { Checkout } from '@leadline/lake';
import { shortRefName, type Actions, type Parameter } from './actions';
import { axesOf, type Build, type Inherited } from './schema';

export function parameterOf({ parameters }: Actions, name: string | undefined): Parameter | undefined {
  return parameters?.find((parameter) => parameter.name === name);
}

/** A matrix job's axes count too, since its scripts see them as they see parameters. */
export function parameterNamesOf({ parameters = [], configurations = [] }: Build): string[] {
  const axes = configurations.flatMap((configuration) => [...axesOf(configuration).keys()]);
  return [...new Set([...parameters.map(({ name }) => name), ...axes])];
}

/** The last two path segments, which are the same in a repository's SSH and HTTP URLs. */
function repositoryOf({ repoUrl, commitSha }: Checkout): string {
  const path = repoUrl?.toLowerCase().replace(/(\.git)?\/*$/, '');
  return path?.split(/[/:]/).slice(-2).join('/') ?? commitSha;
}

/**
 * Keeps one checkout per repository. The last one wins, as earlier ones fetch the Jenkinsfile or a library. Inherited
 * checkouts win over the build's own, because a job that deploys another's artefact checks out the branch only for its
 * scripts. Shared libraries are kept: their commits matter only to projects that have those repositories.
 */
export function withInherited(own: Actions, inherited: Inherited | undefined): Inherited {
  const all = [...own.checkouts, ...(inherited?.checkouts ?? [])];
  const byRepository = new Map(all.map((checkout) => [repositoryOf(checkout), checkout]));
  return {
    checkouts: [...new Map([...byRepository.values()].map((checkout) => [checkout.commitSha, checkout])).values()],
    branch: inherited?.branch ?? own.branch ?? own.checkouts.at(-1)?.refName ?? null,
  };
}

/** The parameter may hold a tag or a version instead of a SHA, which the lake resolves. */
export function commitsOf(build: Build, commitParameter: string | undefined): Checkout[] {
  const { checkouts } = withInherited(build, build.inherited);
  const value = parameterOf(build, commitParameter)?.value;
  if (!value) return checkouts;
  // If the value is a branch, only the checkout knows which commit it pointed to at the time.
  const named = checkouts.filter(({ refName, commitSha }) => refName === shortRefName(value) || commitSha === value);
  return named.length > 0 ? named : [{ commitSha: value, repoUrl: null, refName: null }];
}

/** The branch, tag or pull request, if `job` is one of a multibranch `scope`. */
export function branchOfJob(job: string, scope: string): string | undefined {
  return job.startsWith(`${scope}/`) ? unescape(job.slice(scope.length + 1)) : undefined;
}

export function branchOf(build: Build, scope: string): string | null {
  return branchOfJob(build.job, scope) ?? withInherited(build, build.inherited).branch ?? null;
}
