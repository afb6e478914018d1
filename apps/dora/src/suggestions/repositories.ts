/** What a project's deployments say about its repositories. */
import { distinct, groupBy, type DomainScope, type ProjectCoverage } from '@leadline/contracts';
import { linksOf, manifestRepoIds, scopeIds, type Arrival } from '@leadline/lake';
import { addressOf } from '../readiness/commits';

const MAX_MISSING = 5;
const CONFIGURATION = /(\.(ya?ml|json|jsonnet|cue|tf|tfvars|hcl|toml|env|nomad|properties)|(^|\/)version(\.txt)?)$/i;
const MANIFEST_NAME =
  /gitops|manifest|deploy|infra|helm|chart|k8s|kube|argo|flux|config|environment|cluster|terraform/i;
/** A CI job checks these out beside the code that it deploys. */
const TOOLING_NAME = /jenkins|pipeline|shared|librar|scripts|tooling/i;

export function coverageOf(scopes: DomainScope[], arrivals: Arrival[], hasIncidents: boolean): ProjectCoverage {
  // Tags that no rule chose give way to any deployment that a tool reports.
  const reported = arrivals.filter(({ isGuessedRelease }) => !isGuessedRelease);
  const deployed = new Set(
    reported.flatMap(({ commits, heads }) => [...commits, ...heads].flatMap(({ repoIds }) => repoIds)),
  );
  const manifestIds = manifestRepoIds(scopes);
  // A webhook's scope stands for no repository of its own.
  const repoIds = scopeIds(scopes, 'repos').filter((id) => id.split(':').length > 2);
  const undeployedRepoIds = repoIds.filter((id) => !deployed.has(id) && !manifestIds.has(id));
  return { hasDeployments: reported.length > 0, hasIncidents, repoIds, undeployedRepoIds };
}

export interface MissingRepository {
  url: string;
  /** Safe to show, unlike the URL. */
  address: string;
  deployments: number;
}

/** The repositories that untraced deployments name, likeliest first. */
export function missingRepositories(scopes: DomainScope[], arrivals: Arrival[]): MissingRepository[] {
  const named = arrivals
    .filter((arrival) => linksOf(arrival, manifestRepoIds(scopes)).length === 0)
    .flatMap(({ unknown, rolloutId }) => unknown.flatMap(({ source: url }) => (url ? { url, rolloutId } : [])));
  return [...groupBy(named, ({ url }) => addressOf(url))]
    .flatMap(([address, own]) =>
      address
        ? { address, url: own.at(-1)?.url ?? '', deployments: distinct(own.map(({ rolloutId }) => rolloutId)).length }
        : [],
    )
    .sort(
      (a, b) =>
        Number(TOOLING_NAME.test(a.address)) - Number(TOOLING_NAME.test(b.address)) || b.deployments - a.deployments,
    )
    .slice(0, MAX_MISSING);
}

/** By repository, the commits that deployments name. Empty unless some other repository is never deployed. */
export function manifestCandidates(
  scopes: DomainScope[],
  arrivals: Arrival[],
  { undeployedRepoIds }: ProjectCoverage,
): Map<string, string[]> {
  const marked = manifestRepoIds(scopes);
  const deployed = (undeployedRepoIds.length > 0 ? arrivals : [])
    .filter(({ origin }) => origin !== 'TAG')
    .flatMap(({ commits }) => commits.filter(({ linkedBy }) => linkedBy !== 'manifest'))
    .flatMap(({ sha, repoIds }) => repoIds.filter((id) => !marked.has(id)).map((repoId) => ({ repoId, sha })));
  return new Map(
    Array.from(
      groupBy(deployed, ({ repoId }) => repoId),
      ([repoId, own]) => [repoId, distinct(own.map(({ sha }) => sha))],
    ),
  );
}

/** The share of configuration files among those that a repository's deployed commits changed, if that suggests manifests. */
export function manifestShare(name: string, changedPaths: string[]): number | undefined {
  const share =
    changedPaths.filter((path) => CONFIGURATION.test(path) && !/package(-lock)?\.json$/.test(path)).length /
    changedPaths.length;
  return share >= (MANIFEST_NAME.test(name) ? 0.5 : 0.8) ? share : undefined;
}
