import type { Stages } from '@leadline/contracts';
import type { ChangeResult, WaitingResult } from '../../results/result';
import { isBot, type Exclusion } from '../exclusions';
import { secondsBetween } from '../facts';
import type { History } from '../history';
import { carriesOthers, type PullRequest } from '../pull-requests';
import type { Shipment } from '../shipping';

/** Its own commits. In a release, merges and excluded commits, such as a bot's version bump, do not count. */
function workOf({ commits }: History, request: PullRequest, isExcluded: Exclusion): PullRequest['ownCommits'] {
  if (!carriesOthers(request)) return request.ownCommits;
  return request.ownCommits.filter(({ sha }) => {
    const commit = commits.get(sha);
    return !commit || !(commit.isMerge || isExcluded(commit));
  });
}

/** The repositories that hold its landing commit, or else its own. */
export function repoIdsOfRequest({ commits }: History, request: PullRequest): readonly string[] {
  return commits.get(request.landingSha ?? '')?.repoIds ?? [request.baseRepoId];
}

/** It is neither for a manifest repository nor outside the project's paths. */
export function concernsProject(history: History, request: PullRequest): boolean {
  return (
    !repoIdsOfRequest(history, request).every((id) => history.manifestRepoIds.has(id)) && history.owns.request(request)
  );
}

/** Whether it brings work of its own to the project, rather than only that of earlier ones. */
export function bringsWork(history: History, request: PullRequest, isExcluded: Exclusion): boolean {
  return (
    (request.commits.length === 0 || workOf(history, request, isExcluded).length > 0) &&
    concernsProject(history, request)
  );
}

/** Its creation, or its first commit. History that it imports from another repository was not written for it. */
function startOf(history: History, request: PullRequest, isExcluded: Exclusion): number {
  const landing = history.commits.get(request.landingSha ?? '');
  return workOf(history, request, isExcluded).reduce((earliest, { sha, authoredAt }) => {
    const commit = history.commits.get(sha);
    const isImported =
      commit?.inBaseline && landing?.inBaseline === false && commit.deploymentId === landing.deploymentId;
    return isImported ? earliest : Math.min(earliest, authoredAt ?? commit?.authoredAt ?? Infinity);
  }, request.createdDate.getTime());
}

function namesOf(
  { repos }: History,
  request: PullRequest,
): Pick<ChangeResult, 'id' | 'key' | 'kind' | 'title' | 'url' | 'author' | 'repository'> {
  return {
    id: request.id,
    key: `#${request.pullRequestKey}`,
    kind: 'pullRequest',
    title: request.title,
    url: request.url,
    author: request.authorName,
    repository: repos.get(request.baseRepoId)?.name ?? request.baseRepoId,
  };
}

/** One without a landing commit is still open. */
export function waitingRequest(history: History, request: PullRequest, isExcluded: Exclusion): WaitingResult {
  const { landingSha: sha, mergedDate } = request;
  const startedAt = new Date(startOf(history, request, isExcluded));
  return {
    ...namesOf(history, request),
    startedAt,
    sha,
    state: sha ? 'merged' : 'open',
    mergedAt: sha ? mergedDate : null,
  };
}

/** A pull request runs from its start until it has both merged and shipped. */
export function pullRequestChange(
  history: History,
  request: PullRequest,
  shipment: Shipment,
  isExcluded: Exclusion,
): ChangeResult {
  const start = startOf(history, request, isExcluded);
  const end = Math.max(request.mergedDate.getTime(), shipment.deployment.finishedAt);
  return Object.assign(namesOf(history, request), {
    startedAt: new Date(start),
    leadTimeSeconds: secondsBetween(start, end),
    stages: stagesOf(request, start, end),
    deploymentId: shipment.deployment.id,
    linkedBy: request.isRebased && shipment.linkedBy !== 'pullRequestHead' ? ('copy' as const) : shipment.linkedBy,
  });
}

/** Splits the time from a pull request's start to its end. One that nobody reviewed waited until it merged. */
function stagesOf(request: PullRequest, start: number, end: number): Stages {
  const firstReview = request.comments
    .filter((comment) => comment.authorName !== request.authorName && !isBot(comment))
    .reduce((earliest, { createdAt }) => Math.min(earliest, createdAt), Infinity);
  // Each boundary is rounded once and held between its neighbours, so that the stages add up exactly.
  const merged = secondsBetween(start, request.mergedDate.getTime());
  const opened = Math.min(secondsBetween(start, request.createdDate.getTime()), merged);
  const reviewed = Math.min(Math.max(secondsBetween(start, firstReview), opened), merged);
  return {
    codingSeconds: opened,
    waitingForReviewSeconds: reviewed - opened,
    reviewSeconds: merged - reviewed,
    waitingForDeploymentSeconds: secondsBetween(start, end) - merged,
  };
}
