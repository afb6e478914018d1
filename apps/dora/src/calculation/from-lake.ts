import { isDeepStrictEqual } from 'node:util';
import type { ProjectState } from '@leadline/contracts';
import { scopeIds, type Lake, type Revision } from '@leadline/lake';
import { fingerprint } from '@leadline/plugin-sdk';
import type { Basis, ChangeResult, DoraResult, Settled } from '../results/result';
import type { DoraSettings } from '../settings';
import { calculate } from './calculate';
import { reviewedRepos } from './changes/changes';
import { WorkReader, type Work } from './work-reader';

/** Raise it with any change of the rules, so that no result builds on one of the old rules. */
const RULES_VERSION = 1;
const TITLES_PER_QUERY = 20_000;

/** Where the last basis still holds, it works out changes only for the deployments that are new or have news. */
export async function calculateFromLake(
  lake: Lake,
  state: ProjectState,
  settings: DoraSettings,
  last?: Basis,
): Promise<DoraResult> {
  const { project, scopes } = state;
  const repoIds = scopeIds(scopes, 'repos');
  const stampNow = async (): Promise<{ revision: Revision; pass?: string; traced: number }> => {
    const [revision, trace] = await Promise.all([lake.revisions.of(repoIds), lake.shipments.trace(project.id)]);
    return { revision, pass: trace?.pass, traced: trace?.deployments ?? 0 };
  };
  const stamp = await stampNow();
  const [repoList, deployments, incidents, rollbacks, withCommits] = await Promise.all([
    lake.history.repos(repoIds),
    lake.activity.deployments(scopes),
    lake.activity.incidents(scopes),
    lake.shipments.rollbacks(project.id),
    lake.evidence.holders('repo_commits', repoIds),
  ]);
  const repos = new Map(repoList.map((repo) => [repo.id, repo]));
  const digestOf = (count: number): string => {
    const finishes = deployments.slice(0, count).map(({ id, finishedAt }) => [id, finishedAt]);
    return fingerprint([RULES_VERSION, stamp.pass, settings, scopes, repoIds.map((id) => repos.get(id)), finishes]);
  };

  const reader = new WorkReader(lake, state, settings.changes);
  async function readSince(basis: Basis): Promise<{ work: Work; settled: Settled } | undefined> {
    if (basis.digest !== digestOf(basis.deployments)) return undefined;
    const ids = deployments.map(({ id }) => id);
    const news = await lake.revisions.between(basis.revision, stamp.revision);
    const part = news && (await reader.around(ids.slice(basis.deployments), news, basis));
    // Asked again, since a write during the reading could move a change out of a settled deployment.
    if (!part || !isDeepStrictEqual(await stampNow(), stamp)) return undefined;
    const deploymentIds = new Set(ids.filter((id) => !part.deploymentIds.has(id)));
    return { work: part.work, settled: { basis, deploymentIds } };
  }

  const { work, settled } = (last && (await readSince(last))) ?? { work: await reader.all() };
  const { reverts, ...result } = await calculate({ repos, deployments, incidents, rollbacks, ...work }, settings);
  await addCommitTitles(lake, result.changes);
  const traced = Math.min(stamp.traced, deployments.length);
  const basis = {
    deployments: traced,
    digest: digestOf(traced),
    revision: stamp.revision,
    reverts,
    reviewedRepoIds: [...(await reviewedRepos(work))],
  };
  const evidence = {
    failureSignals: settings.failureSignals,
    // Not by its scopes: a webhook's repository holds only pull requests.
    hasRepositories: withCommits.length > 0,
    hasBoards: scopeIds(scopes, 'boards').length > 0,
    hasCicdScopes: scopeIds(scopes, 'cicd_scopes').length > 0,
  };
  return { ...result, evidence, basis, settled };
}

/** Messages are the bulk of a history, so they are read last, and only for the commits that turned out to be changes. */
async function addCommitTitles(lake: Lake, changes: ChangeResult[]): Promise<void> {
  const commits = changes.filter(({ kind }) => kind === 'commit');
  for (let start = 0; start < commits.length; start += TITLES_PER_QUERY) {
    const batch = commits.slice(start, start + TITLES_PER_QUERY);
    const subjects = await lake.history.subjects(batch.map(({ key }) => key));
    for (const change of batch) change.title = subjects.get(change.key) ?? change.title;
  }
}
