import { groupBy } from '@leadline/contracts';
import type { MergedPullRequest } from '@leadline/lake';
import { mapPaced } from '@leadline/plugin-sdk';
import { changeIdOf, type CopyGroups } from './commits';
import type { Facts } from './facts';

export interface PullRequest extends MergedPullRequest {
  landingSha: string | null;
  ownCommits: MergedPullRequest['commits'];
}

export function landingShaOf({ mergeCommitSha, squashCommitSha, headCommitSha }: MergedPullRequest): string | null {
  return mergeCommitSha ?? squashCommitSha ?? headCommitSha;
}

/** Requests that list no commits still show the same work by their head, as a hotfix and its back-merge do. */
function withSharedHeadsListed(merged: MergedPullRequest[]): MergedPullRequest[] {
  const unlisted = merged.filter(({ commits }) => commits.length === 0);
  if (unlisted.length === 0) return merged;
  const byHead = groupBy(unlisted, ({ headCommitSha }) => headCommitSha);
  return merged.map((request) => {
    const { commits, headCommitSha: sha, createdDate } = request;
    const isShared = sha && commits.length === 0 && (byHead.get(sha)?.length ?? 0) > 1;
    return isShared ? { ...request, commits: [{ sha, authoredAt: createdDate.getTime() }] } : request;
  });
}

/** Finds what each pull request landed as, and which of its commits no earlier one brought, under any SHA. */
export function landPullRequests(
  merged: MergedPullRequest[],
  commits: Facts['commits'],
  copies: CopyGroups,
): Promise<PullRequest[]> {
  // A forge may mark a whole stack merged in one instant; the one that lists less is then the one below.
  const inOrder = withSharedHeadsListed(merged).toSorted(
    (a, b) => a.mergedDate.getTime() - b.mergedDate.getTime() || a.commits.length - b.commits.length,
  );
  const taken = new Set<string>();
  const isTaken = (sha: string): boolean => taken.has(changeIdOf(copies, sha));
  return mapPaced(inOrder, (request) => {
    const landingSha = landingShaOf(request);
    const ownCommits = request.commits.filter(
      ({ sha }) => !isTaken(sha) && !commits.get(sha)?.pickedShas.some(isTaken),
    );
    for (const { sha } of ownCommits) taken.add(changeIdOf(copies, sha));
    if (landingSha) taken.add(changeIdOf(copies, landingSha));
    return { landingSha, ownCommits, ...request };
  });
}

/** Whether it brings the work of earlier pull requests, as a release, a promotion or a backport does. */
export function carriesOthers({ commits, ownCommits }: PullRequest): boolean {
  return ownCommits.length < commits.length;
}
