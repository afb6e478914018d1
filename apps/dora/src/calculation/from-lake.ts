import { isDeepStrictEqual } from 'node:util';
import type { ProjectState } from '@leadline/contracts';
import { manifestRepoIds, scopeIds, type Lake, type Revision } from '@leadline/lake';
import { fingerprint, mapPaced } from '@leadline/plugin-sdk';
import type { Checkpoint, ChangeResult, DoraResult, RepositoryResult, Reused } from '../results/result';
import { inputsDigest, type DoraSettings } from '../settings';
import { calculate } from './calculate';
import { reviewedRepos } from './changes/changes';
import { excludedIdsOf, markExcluded, type Correction } from './corrections';
import { groupArrivals, repoIdsOf } from './deployments';
import type { Facts } from './facts';
import { commitNamesOf } from './failures/incidents';
import { claimOf, traceClaims, lookupsFor, type DescribedRevert } from './failures/revert-messages';
import { UnmergedReader } from './waiting/unmerged';
import { WorkReader, type CommitRelations, type Work } from './work-reader';

const TITLES_PER_QUERY = 20_000;

/** The facts that are read in full each time. */
type BaseFacts = Omit<Facts, keyof Work | 'describedReverts'> & Pick<CommitRelations, 'missingHeads'>;

/** The repositories' revisions, and how far `refdiff` has traced them. */
interface LakeVersion {
  revision: Revision;
  traced: { pass?: string; arrivals: number; revision: Revision };
}

interface LoadedWork {
  work: Work;
  describedReverts: DescribedRevert[];
  reused?: Reused;
}

/** If the `last` checkpoint is still valid, recalculates only the changes of new and affected deployments. */
export async function calculateFromLake(
  lake: Lake,
  state: ProjectState,
  settings: DoraSettings,
  last?: Checkpoint,
  corrections: Correction[] = [],
): Promise<DoraResult> {
  const { scopes } = state;
  const repoIds = scopeIds(scopes, 'repos');
  const version = await readLakeVersion(lake, state);
  const [base, withCommits] = await Promise.all([
    readBaseFacts(lake, state),
    lake.evidence.holders('repo_commits', repoIds),
  ]);
  const { arrivals } = base;
  const deployments = groupArrivals(arrivals, base.rollbacks, settings.deploymentUnit);
  const inputs = inputsDigest(settings, scopes);
  const readerOf = (describedReverts: DescribedRevert[]): WorkReader =>
    new WorkReader(lake, state, settings.changes, { ...base, describedReverts });
  const deployedRepoIds = [...repoIdsOf(arrivals)].sort();
  const arrivalTexts = await mapPaced(arrivals, ({ id, finishedAt, originalEnvironment, commits, heads }) =>
    [
      id,
      finishedAt,
      originalEnvironment,
      deployments.ofArrival(id)?.deployment.order,
      ...commits.map(({ linkedBy }) => linkedBy),
    ]
      .concat(heads.map((head) => JSON.stringify(head)))
      .join(' '),
  );
  // Failures are worked out in full each time, so only the corrections of changes concern the checkpoint.
  const excludedIds = excludedIdsOf(corrections);
  const digestOf = (count: number, describedReverts: DescribedRevert[]): string =>
    fingerprint([
      [inputs, version.traced.pass, repoIds.map((id) => base.repos.get(id)), describedReverts, base.missingHeads],
      [[...excludedIds], deployedRepoIds, arrivalTexts.slice(0, count)],
    ]);

  async function readSince(checkpoint: Checkpoint): Promise<LoadedWork | undefined> {
    const delta = checkpoint.inputs === inputs && (await lake.revisions.between(checkpoint.revision, version.revision));
    if (!delta) return undefined;
    // An unchanged revert can only mean the commit found last time or a new one. A changed revert changes the digest.
    const describedReverts = await readDescribedReverts(lake, repoIds, checkpoint.revertedShas.concat(delta.addedShas));
    if (checkpoint.digest !== digestOf(checkpoint.deployments, describedReverts)) return undefined;
    const part = await readerOf(describedReverts).affectedBy(
      arrivals.slice(checkpoint.deployments),
      deployments,
      delta,
      checkpoint,
    );
    // Checked again, since a concurrent write could move a change out of a reused deployment.
    if (!part || !isDeepStrictEqual(await readLakeVersion(lake, state), version)) return undefined;
    const deploymentIds = new Set(deployments.inOrder.map(({ id }) => id).filter((id) => !part.deploymentIds.has(id)));
    return { work: part.work, describedReverts, reused: { checkpoint, deploymentIds, rereadShas: part.shas } };
  }

  async function readAll(): Promise<LoadedWork> {
    const describedReverts = await readDescribedReverts(lake, repoIds);
    return { work: await readerOf(describedReverts).all(), describedReverts };
  }

  const { work, describedReverts, reused } = (last && (await readSince(last))) ?? (await readAll());
  const facts = { ...base, ...work, describedReverts };
  const { signals, ...result } = await calculate(facts, settings, corrections);
  const reviewedRepoIds = [...(await reviewedRepos(work))];
  const unmerged = await new UnmergedReader(lake, state, facts, deployments).read(settings, reviewedRepoIds);
  result.waiting = result.waiting.concat(markExcluded(unmerged, excludedIds));
  await addCommitTitles(lake, [...result.changes, ...result.waiting]);
  const traced = Math.min(version.traced.arrivals, arrivals.length);
  const checkpoint = {
    inputs,
    deployments: traced,
    digest: digestOf(traced, describedReverts),
    // The copies among later writes are yet to be found, so those writes count as new the next time too.
    revision: version.traced.revision,
    signals,
    revertedShas: describedReverts.flatMap(({ revertedShas }) => revertedShas),
    reviewedRepoIds,
  };
  const evidence = {
    inputs,
    failureSignals: settings.failureSignals,
    // Not by its scopes: a webhook's repository holds only pull requests.
    hasRepositories: withCommits.length > 0,
    hasBoards: scopeIds(scopes, 'boards').length > 0,
    hasCicdScopes: scopeIds(scopes, 'cicd_scopes').length > 0,
    hasUnreadManifests: arrivals.some(({ hasUnreadManifests }) => hasUnreadManifests),
  };
  return { ...result, repositories: await readRepositories(lake, base, withCommits), evidence, checkpoint, reused };
}

async function readLakeVersion(lake: Lake, { project, scopes }: ProjectState): Promise<LakeVersion> {
  const [revision, trace] = await Promise.all([
    lake.revisions.of(scopeIds(scopes, 'repos')),
    lake.shipments.trace(project.id),
  ]);
  return {
    revision,
    traced: { pass: trace?.pass, arrivals: trace?.deployments ?? 0, revision: trace?.revision ?? [] },
  };
}

export async function readBaseFacts(lake: Lake, { project, scopes }: ProjectState): Promise<BaseFacts> {
  const repoIds = scopeIds(scopes, 'repos');
  const [repos, arrivals, incidents, rollbacks, copies, missingHeads] = await Promise.all([
    lake.history.repos(repoIds),
    lake.versions.arrivals(scopes),
    lake.activity.incidents(scopes),
    lake.shipments.rollbacks(project.id),
    lake.shipments.copies(project.id),
    lake.copies.ofMissingHeads(repoIds),
  ]);
  return {
    ...{ arrivals, incidents, rollbacks, copies, missingHeads },
    repos: new Map(repos.map((repo) => [repo.id, repo])),
    manifestRepoIds: manifestRepoIds(scopes),
    incidentCommits: await lake.versions.commitsOrLandings(repoIds, commitNamesOf(incidents)),
  };
}

/** `among` limits the commits that are searched for the subjects and numbers that reverts give. */
export async function readDescribedReverts(
  lake: Lake,
  repoIds: string[],
  among?: string[],
): Promise<DescribedRevert[]> {
  const claims = (await lake.messages.mentioningReverts(repoIds)).flatMap((message) => claimOf(message) ?? []);
  const wanted = lookupsFor(claims);
  const [changes, fullShas] = await Promise.all([
    lake.messages.matching(repoIds, wanted, among),
    lake.versions.commits(repoIds, wanted.shas),
  ]);
  return traceClaims(claims, changes, fullShas);
}

/** The date of each repository's latest deployed commit. For a head that git does not have, that of its deployment. */
async function readRepositories(lake: Lake, base: BaseFacts, repoIds: string[]): Promise<RepositoryResult[]> {
  const latest = new Map<string, { sha: string; finishedAt: number }>();
  for (const { commits, heads, finishedAt } of base.arrivals) {
    for (const { sha, repoIds: holders } of [...heads, ...commits]) {
      for (const id of holders) latest.set(id, { sha, finishedAt });
    }
  }
  const dates = await lake.code.commitDates(Array.from(latest.values(), ({ sha }) => sha));
  return repoIds
    .filter((id) => !base.manifestRepoIds.has(id))
    .map((id) => {
      const last = latest.get(id);
      const deployedUpTo = last ? (dates.get(last.sha) ?? new Date(last.finishedAt)) : null;
      return { id, name: base.repos.get(id)?.name ?? id, deployedUpTo };
    });
}

/** Messages are the bulk of a history, so they are read last, and only for the commits that turned out to be changes. */
async function addCommitTitles(lake: Lake, changes: Pick<ChangeResult, 'kind' | 'key' | 'title'>[]): Promise<void> {
  const commits = changes.filter(({ kind }) => kind === 'commit');
  for (let start = 0; start < commits.length; start += TITLES_PER_QUERY) {
    const batch = commits.slice(start, start + TITLES_PER_QUERY);
    const subjects = await lake.history.subjects(batch.map(({ key }) => key));
    for (const change of batch) change.title = subjects.get(change.key) ?? change.title;
  }
}
