import { createHash } from 'node:crypto';
import type { Commit, Lake, PullRequest } from '@leadline/lake';
import { COMMITS_PER_DEPLOYMENT, COMMITS_PER_REQUEST, type LargeProject } from './large-project';

function shaOf(repoId: string, commit: number): string {
  return createHash('sha256').update(`${repoId}:${commit}`).digest('hex').slice(0, 40);
}

function isMerge(commit: number): boolean {
  return commit % COMMITS_PER_REQUEST === 0;
}

function countDown(from: number, length: number): number[] {
  return Array.from({ length }, (_, back) => from - back);
}

function commitOf(repoId: string, number: number): Commit {
  const parents = isMerge(number) ? [number - 1, number - COMMITS_PER_REQUEST] : [number - 1];
  return {
    sha: shaOf(repoId, number),
    parentShas: parents.map((parent) => shaOf(repoId, parent)),
    message: `Change ${number}`,
    authorName: 'Author',
    authorEmail: 'author@example.com',
    authoredDate: new Date(),
    committedDate: new Date(),
    revertedShas: [],
    pickedShas: [],
    paths: [],
  };
}

function requestOf(repoId: string, merge: number): PullRequest {
  const key = String(merge / COMMITS_PER_REQUEST);
  const listed = countDown(merge - 1, COMMITS_PER_REQUEST - 1);
  return {
    id: `${repoId}:request:${key}`,
    baseRepoId: repoId,
    pullRequestKey: key,
    title: `Request ${key}`,
    url: null,
    status: 'MERGED',
    authorName: 'Author',
    authorIsBot: false,
    labels: [],
    headRef: `change-${key}`,
    baseRef: 'main',
    headCommitSha: shaOf(repoId, merge - 1),
    mergeCommitSha: shaOf(repoId, merge),
    squashCommitSha: null,
    revertedKey: null,
    createdDate: new Date(),
    mergedDate: new Date(),
    closedDate: null,
    commits: listed.map((number) => ({ commitSha: shaOf(repoId, number), commitAuthoredDate: new Date() })),
    comments: [],
  };
}

/** Writes the commits and pull requests of one more deployment, as a sync would, and gives the commit to deploy. */
export async function addWork(lake: Lake, { connectionId }: LargeProject, deployment: number): Promise<string> {
  const repoId = `webhook:${connectionId}`;
  const last = deployment * COMMITS_PER_DEPLOYMENT;
  const numbers = countDown(last, COMMITS_PER_DEPLOYMENT);
  const commits = numbers.map((number) => commitOf(repoId, number));
  await lake.code.addCommits(repoId, commits);
  await lake.reviews.save(numbers.filter(isMerge).map((merge) => requestOf(repoId, merge)));
  return shaOf(repoId, last);
}
