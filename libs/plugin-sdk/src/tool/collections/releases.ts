import type { Deployment } from '@leadline/lake';
import type { ForgeRules } from '../fields';
import type { Page } from '../http/tool-client';
import { mayDeployToProduction } from '../rules/deployments';
import type { Collecting, Collection, ToolTypes } from './collection';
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
  list: (context: Collecting<Tool, Release, never>) => AsyncIterable<Page<Release>>,
): Collection<Tool, Release> {
  return {
    name: 'Releases',
    entities: ['CICD'],
    // By tag, so that a release which is deleted and published again counts once.
    keyOf: ({ tag }, { scopeId }) => `${scopeId}:${tag}`,
    async *collect(context) {
      if (!context.scope.rules.releasesAsDeployments) return;
      for await (const { items } of list(context)) yield { items };
    },
    into: asDeployments<Tool, Release>(model, convertRelease),
  };
}
