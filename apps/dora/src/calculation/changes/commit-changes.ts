import type { ProjectCommit } from '@leadline/lake';
import type { ChangeResult, WaitingResult } from '../../results/result';
import { changeIdOf, commitUrl } from '../commits';
import { secondsBetween } from '../facts';
import type { History } from '../history';
import { shipmentByAncestry, type Shipment } from '../shipping';

/** `addCommitTitles` fills in its title later. */
function detailsOf({ repos }: History, commit: ProjectCommit): Omit<WaitingResult, 'state' | 'mergedAt' | 'sha'> {
  const [repoId = ''] = commit.repoIds;
  const repo = repos.get(repoId);
  return {
    id: commit.sha,
    key: commit.sha,
    kind: 'commit',
    title: '',
    url: commitUrl(repo, commit.sha),
    author: commit.authorName,
    repository: repo?.name ?? repoId,
    startedAt: new Date(commit.authoredAt),
  };
}

export function waitingCommit(history: History, commit: ProjectCommit): WaitingResult {
  return { ...detailsOf(history, commit), state: 'committed', mergedAt: null, sha: null };
}

/** A commit runs from its author date to its deployment. */
export function commitChange(history: History, commit: ProjectCommit, shipment: Shipment): ChangeResult {
  return Object.assign(detailsOf(history, commit), {
    leadTimeSeconds: secondsBetween(commit.authoredAt, shipment.deployment.finishedAt),
    stages: null,
    deploymentId: shipment.deployment.id,
    linkedBy: shipment.linkedBy,
  });
}

/** Of the commits with the same key, the one that was deployed first. A commit without a key is alone. */
function* firstOfEach(
  commits: Iterable<ProjectCommit>,
  keyOf: (commit: ProjectCommit) => string | undefined,
  history: History,
): Generator<ProjectCommit> {
  const orderOf = ({ sha }: ProjectCommit): number => shipmentByAncestry(history, sha)?.deployment.order ?? Infinity;
  const firsts = new Map<string, ProjectCommit>();
  for (const commit of commits) {
    const key = keyOf(commit);
    const other = key && firsts.get(key);
    if (key === undefined) yield commit;
    else if (!other || (orderOf(commit) - orderOf(other) || (commit.sha < other.sha ? -1 : 1)) < 0)
      firsts.set(key, commit);
  }
  yield* firsts.values();
}

function* withoutMergesAndPicks({ commits }: History): Generator<ProjectCommit> {
  for (const commit of commits.values()) {
    if (!commit.isMerge && !commit.pickedShas.some((sha) => commits.get(sha)?.isMerge === false)) yield commit;
  }
}

/**
 * The non-merge commits, with one for each change. A cherry-pick counts as the original that it names. Where that is a
 * merge or is gone with its branch, and among copies that name nothing, the first to be deployed counts.
 */
export function distinctCommits(history: History): Iterable<ProjectCommit> {
  const { copies } = history;
  const unpicked = firstOfEach(withoutMergesAndPicks(history), ({ pickedShas }) => pickedShas[0], history);
  return firstOfEach(unpicked, ({ sha }) => (copies.has(sha) ? changeIdOf(copies, sha) : undefined), history);
}
