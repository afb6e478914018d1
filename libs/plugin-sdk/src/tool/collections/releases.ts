import type { Deployment } from '@leadline/lake';
import type { ForgeRules } from '../fields';
import type { Page } from '../http/tool-client';
import { mayDeployToProduction } from '../rules/deployments';
import type { Collection, Sampling, ToolTypes } from './collection';
import { asDeployments, type Converting } from './targets';

type Forge = ToolTypes & { rules: ForgeRules };

/** An entry of a forge's releases page. */
export interface Release {
  tag: string;
  /** Null if the tool does not list it. The tag then identifies the commit. */
  sha: string | null;
  url: string | null;
  repositoryUrl: string;
  /** Null for a draft or an upcoming release. */
  publishedAt: string | null;
  isPrerelease: boolean;
}

function convertRelease(release: Release, { id, scope }: Converting<Forge>): Deployment | undefined {
  const { tag, publishedAt } = release;
  if (!scope.rules.releasesAsDeployments || publishedAt === null) return undefined;
  const isProduction = !release.isPrerelease && mayDeployToProduction({ branch: tag }, scope.rules);
  return {
    id,
    cicdScopeId: scope.domainId,
    cicdTaskId: null,
    deploymentKey: tag,
    // With this origin, a release of an older version line does not count as a rollback.
    origin: 'TAG',
    name: tag,
    displayTitle: tag,
    url: release.url,
    result: 'SUCCESS',
    startedDate: new Date(publishedAt),
    finishedDate: new Date(publishedAt),
    environment: isProduction ? 'PRODUCTION' : 'OTHER',
    isEnvironmentInferred: false,
    originalEnvironment: null,
    commits: [{ commitSha: release.sha ?? tag, repoUrl: release.repositoryUrl, refName: tag }],
  };
}

/**
 * Published releases as deployments, if the rule `releasesAsDeployments` is on. Each sync lists all releases, because
 * no forge can list only the changed ones. A release that is no longer listed is kept: teams delete old releases, but
 * those deployments still happened.
 */
export function releaseCollection<Tool extends Forge>(
  model: string,
  list: (context: Sampling<Tool, Release>) => AsyncIterable<Page<Release>>,
): Collection<Tool, Release, { isListed: boolean }> {
  return {
    name: 'Releases',
    entities: ['CICD'],
    // By tag, so that a release which is deleted and published again counts once.
    keyOf: ({ tag }, { scopeId }) => `${scopeId}:${tag}`,
    async *collect(context) {
      const isListed = context.scope.rules.releasesAsDeployments === true;
      if (isListed) for await (const { items } of list(context)) yield { items };
      yield { cursor: { isListed } };
    },
    needsCollecting: ({ scope, cursor }) => scope.rules.releasesAsDeployments === true && !cursor?.isListed,
    async sample(context) {
      const { scopeId } = context.scope;
      for await (const { items } of list(context)) {
        const releases = items.flatMap(({ tag, publishedAt, isPrerelease }) =>
          publishedAt === null || isPrerelease ? [] : { scopeId, tag, publishedAt: Date.parse(publishedAt) },
        );
        return { releases };
      }
      return {};
    },
    into: asDeployments<Tool, Release>(model, convertRelease),
  };
}
