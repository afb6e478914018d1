import type { PathSelection, ProjectCommit } from '@leadline/lake';
import type { Facts } from './facts';
import type { PullRequest } from './pull-requests';

/** Whether a commit or a pull request passes the project's `paths` filters. */
export interface Ownership {
  /** A commit that no repository holds is not ruled out. */
  commit: (sha: string) => boolean;
  request: (request: PullRequest) => boolean;
}

export function ownership({ commits, paths }: Facts): Ownership {
  if (!paths) return { commit: () => true, request: () => true };
  const passes = (repoId: string, sha: string): boolean => paths.touching.get(repoId)?.has(sha) ?? true;
  const commit = (sha: string): boolean => commits.get(sha)?.repoIds.some((repoId) => passes(repoId, sha)) ?? true;
  return {
    commit,
    // By its commits' repository as well as its own, because a webhook sends pull requests for any repository.
    request(request) {
      const work = workOf(request, commits, paths);
      if (work.length === 0) return !paths.touching.has(request.baseRepoId);
      return work.some(({ sha }) => passes(request.baseRepoId, sha) && commit(sha));
    },
  };
}

/** The commits whose paths are a pull request's. */
function workOf(request: PullRequest, commits: Facts['commits'], { rebased }: PathSelection): ProjectCommit[] {
  const held = (shas: string[]): ProjectCommit[] => shas.flatMap((sha) => commits.get(sha) ?? []);
  const landing = commits.get(request.landingSha ?? '');
  if (!landing || request.commits.some(({ sha }) => sha === landing.sha)) {
    // A fast-forward. A merge among its commits only brought the work of others into its branch.
    return held(request.ownCommits.map(({ sha }) => sha)).filter(({ isMerge }) => !isMerge);
  }
  // A merge or a squash holds all that the request changed; the last commit of a rebase does not.
  const ownDates = new Set(request.ownCommits.map(({ authoredAt }) => authoredAt));
  return [landing, ...held(rebased.get(request.id) ?? []).filter(({ authoredAt }) => ownDates.has(authoredAt))];
}
