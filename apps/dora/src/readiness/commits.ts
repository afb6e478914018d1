import { CONTROLS, counted, distinct, type Control, type Finding } from '@leadline/contracts';
import { linksOf, manifestRepoIds, scopeIds, type Arrival } from '@leadline/lake';
import { NO_SCOPE } from '@leadline/plugin-sdk';
import { unshippedSentences } from '../report/caveats';
import type { Gaps } from '../report/gaps';
import { idsOf, type CheckContext, type Findings } from './context';
import { combined, quoted, ruleControls, shortList, webhookControls } from './phrases';

/** Old gaps, such as those from before a repository was moved, must not keep a project from being ready. */
const RECENT_MS = 90 * 86_400_000;

export async function checkCommits({ lake, scopes }: CheckContext): Promise<Findings> {
  const repoIds = scopeIds(scopes, 'repos');
  if (repoIds.length === 0) return { commits: NO_SCOPE.repos };
  const count = await lake.evidence.count('repo_commits', repoIds);
  const selection = count > 0 ? await lake.paths.select(scopes) : undefined;
  const filtered = scopes.flatMap(({ table, rowId, filter }) => {
    const touching = selection?.touching.get(rowId)?.size;
    return table === 'repos' && touching !== undefined ? { paths: filter?.paths ?? [], touching } : [];
  });
  return { commits: commitsCount(count), paths: pathFilters(filtered, repoIds.length) };
}

/** Whether the deployments name the project's commits. */
export async function checkShipping({ lake, scopes, projectId, sourcesOf }: CheckContext): Promise<Findings> {
  const arrivals = await lake.versions.arrivals(scopes);
  if (arrivals.length === 0) return {};
  const manifestIds = manifestRepoIds(scopes);
  const since = Date.now() - RECENT_MS;
  const recent = arrivals.filter(({ finishedAt }) => finishedAt >= since);
  const checked = recent.length > 0 ? recent : arrivals;
  const traced = rolloutsOf(checked.filter((arrival) => linksOf(arrival, manifestIds).length > 0));
  const untraced = checked.filter(({ rolloutId }) => !traced.has(rolloutId));
  const foreign = untraced.filter(({ commits, unknown }) => commits.length === 0 && unknown.length > 0);
  const sources = await sourcesOf(distinct(untraced.map(({ cicdScopeId }) => cicdScopeId)));
  return {
    deployedCommits: deployedCommits(
      {
        isRecent: checked.length < arrivals.length,
        deployments: rolloutsOf(checked).size,
        untraced: rolloutsOf(untraced).size,
        foreign: rolloutsOf(foreign).size,
        ofManifests: rolloutsOf(untraced.filter(({ commits }) => commits.length > 0)).size,
        repoUrls: foreign.flatMap(({ unknown }) => unknown.flatMap(({ source }) => source ?? [])),
      },
      [
        ...ruleControls(sources, 'commitParameter'),
        ...webhookControls(idsOf(sources.filter(({ receives }) => receives))),
      ],
    ),
    baseline: baseline(await lake.evidence.shipped(projectId)),
  };
}

function rolloutsOf(arrivals: Arrival[]): Set<string> {
  return new Set(arrivals.map(({ rolloutId }) => rolloutId));
}

interface DeployedCommits {
  /** Older deployments than those of the last 90 days are left out of these counts. */
  isRecent: boolean;
  deployments: number;
  /** Those that name no commit of the project's work. */
  untraced: number;
  /** Of these, the ones that name something else, and the repositories that they name. */
  foreign: number;
  repoUrls: string[];
  /** Of these, the ones that name only a commit of a manifest repository. */
  ofManifests: number;
}

function commitsCount(count: number): Finding {
  if (count > 0) return { found: `${counted(count, 'commit')} collected.` };
  return {
    found: 'No commits have been collected.',
    fix: 'Make sure that the project has a git repository that includes `CODE`, then sync.',
    controls: [CONTROLS.scopes, CONTROLS.sync],
  };
}

function pathFilters(filtered: { paths: string[]; touching: number }[], repositories: number): Finding | undefined {
  if (filtered.length === 0) return undefined;
  const empty = filtered.filter(({ touching }) => touching === 0);
  if (empty.length === 0) return { found: 'Each paths filter leaves some commits.' };
  return {
    found: `The paths filter ${shortList(distinct(empty.flatMap(({ paths }) => paths)).map(quoted))} leaves no commit.`,
    fix: "Change the scope's `filter.paths` to folders, files or globs such as `**/*.go`, from the repository's root.",
    controls: [CONTROLS.scopes],
    optional: empty.length < repositories,
  };
}

function deployedCommits(counts: DeployedCommits, commitControls: Control[]): Finding {
  const { isRecent, deployments, untraced, foreign, repoUrls, ofManifests } = counts;
  const period = isRecent ? ' of the last 90 days' : '';
  if (untraced === 0) return { found: `Every deployment${period} is of a commit in a repository of this project.` };
  const share = (count: number): string =>
    `${count.toLocaleString('en')} of ${counted(deployments, 'deployment')}${period}`;
  const blank = untraced - foreign - ofManifests;
  const addresses = distinct(repoUrls.flatMap((url) => addressOf(url) ?? []));
  const named = addresses.length > 0 ? `; ${foreign === 1 ? 'it names' : 'they name'} ${shortList(addresses)}` : '';
  const causes: Finding[] = [];
  if (foreign > 0) {
    causes.push({
      found: `${share(foreign)} ${foreign === 1 ? 'is' : 'are'} of commits in no repository of this project${named}.`,
      fix: 'Add the repository to the project, including `CODE`, then sync. If it is there already, the commits are newer than the last sync, or the git server no longer has them.',
      controls: [CONTROLS.scopes, CONTROLS.sync],
    });
  }
  if (ofManifests > 0) {
    causes.push({
      found: `The manifests of ${share(ofManifests)} name no commit or tag of the project's other repositories.`,
      fix: "Add the repositories that the images are built from, check the manifest scope's `filter.paths`, then sync.",
      controls: [CONTROLS.scopes],
    });
  }
  if (blank > 0) {
    causes.push({
      found: `${share(blank)} ${blank === 1 ? 'names' : 'name'} no commit.`,
      fix: 'Have the job that deploys check out the repository, or send `deploymentCommits` to the webhook.',
      controls: commitControls,
    });
  }
  // A few lost commits, as after a force push, still leave a lead time worth reading.
  return { ...combined(causes), optional: untraced <= deployments / 2 };
}

function baseline({ inBaseline, since }: { inBaseline: number; since: number }): Finding | undefined {
  if (since > 0) return { found: `${counted(since, 'commit')} shipped since the baseline.`, optional: true };
  if (inBaseline === 0) return undefined;
  return {
    found: `There is only a baseline so far: the ${counted(inBaseline, 'commit')} in a repository's first deployment may have shipped long before.`,
    fix: "Lead time begins with the next deployment of new commits. To collect earlier deployments, move the project's `timeAfter` back.",
    controls: [CONTROLS.schedule],
    optional: true,
  };
}

/** A repository's host and path, without the credentials that its URL may hold before the host or in a query. */
export function addressOf(url: string): string | undefined {
  // Here a password cannot be told from a query, so nothing is safe to show.
  if (/[?#].*@/s.test(url)) return undefined;
  const withoutUser = url.replace(/^[a-z][a-z\d+.-]*:\/\//i, '').replace(/^.*@/s, '');
  const address = withoutUser.replace(/[?#;].*/s, '').replace(/(\.git)?\/?$/, '');
  // In the form `git@host:path`, a colon stands for the slash.
  return (url.includes('://') ? address : address.replace(':', '/')) || undefined;
}

/** Whether the work that was merged has shipped, which only the results can tell. */
export function shippedChanges(gaps: Gaps): Finding | undefined {
  const { shippedChanges: shipped, unshippedChanges: unshipped } = gaps;
  const problems = unshippedSentences(gaps);
  const found = [`${counted(shipped, 'change')} shipped in the last 90 days.`, ...problems].join(' ');
  if (problems.length === 0) return shipped > 0 ? { found } : undefined;
  return {
    found,
    fix: 'Add the scope that deploys this work, or have deployments name its commits. If they name a repository of manifests, set `filter.manifests` on that scope. Remove a repository that is not meant to be deployed.',
    controls: [CONTROLS.scopes],
    optional: unshipped <= shipped,
  };
}
