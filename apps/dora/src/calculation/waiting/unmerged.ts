import { groupBy, type ProjectState } from '@leadline/contracts';
import { scopeIds, type Lake, type ProjectCommit } from '@leadline/lake';
import type { WaitingResult } from '../../results/result';
import type { DoraSettings } from '../../settings';
import { distinctCommits, waitingCommit } from '../changes/commit-changes';
import { concernsProject, waitingRequest } from '../changes/pull-request-changes';
import { repoIdsOf, type Deployments } from '../deployments';
import { exclusion } from '../exclusions';
import type { Facts } from '../facts';
import { linkFacts, type History } from '../history';
import type { PullRequest } from '../pull-requests';
import { onDeployedBranch } from './deployed-branch';

const NOT_MERGED = { headRef: null, mergeCommitSha: null, squashCommitSha: null, revertedKey: null, landingSha: null };

/**
 * The waiting changes that no merge tells of: open pull requests, and commits where those are the changes. They are few,
 * and no checkpoint covers them, so each calculation finds them all.
 */
export class UnmergedReader {
  private readonly repoIds: string[];

  constructor(
    private readonly lake: Lake,
    private readonly state: ProjectState,
    private readonly facts: Facts,
    private readonly deployments: Deployments,
  ) {
    this.repoIds = scopeIds(state.scopes, 'repos');
  }

  async read(settings: DoraSettings, reviewedRepoIds: string[]): Promise<WaitingResult[]> {
    const skipped = { auto: reviewedRepoIds, pullRequests: this.repoIds, commits: [] as string[] }[settings.changes];
    const [requests, commits] = await Promise.all([
      settings.changes === 'commits' ? [] : this.openRequests(settings),
      this.commits(settings, new Set(skipped)),
    ]);
    return [...requests, ...commits];
  }

  private async openRequests(settings: DoraSettings): Promise<WaitingResult[]> {
    const isExcluded = exclusion(settings);
    const requests = (await this.lake.activity.openPullRequests(this.state.scopes))
      .filter((request) => !isExcluded(request))
      .map((request): PullRequest => {
        const { headCommitSha: sha, createdDate } = request;
        const commits = request.commits.length === 0 && sha ? [{ sha, authoredAt: null }] : request.commits;
        return { ...request, ...NOT_MERGED, mergedDate: createdDate, comments: [], commits, ownCommits: commits };
      });
    if (requests.length === 0) return [];
    const shas = requests.flatMap(({ commits, headCommitSha }) =>
      commits.map(({ sha }) => sha).concat(headCommitSha ?? []),
    );
    const history = await this.historyOf(await this.readCommits(shas));
    return requests
      .filter((request) => !history.shipmentOf(request.headCommitSha) && concernsProject(history, request))
      .map((request) => waitingRequest(history, request, isExcluded));
  }

  private async commits(settings: DoraSettings, skipped: ReadonlySet<string>): Promise<WaitingResult[]> {
    const { arrivals, manifestRepoIds, copies } = this.facts;
    const deployed = [...repoIdsOf(arrivals)].filter((id) => !skipped.has(id) && !manifestRepoIds.has(id));
    const onBranch = deployed.length > 0 ? await this.onDeployedBranches(deployed) : new Set<string>();
    if (onBranch.size === 0) return [];
    // One of these may have shipped as a copy or a cherry-pick.
    const groups = (await this.lake.links.revertsAndPicks(this.repoIds)).concat(copies);
    const related = groups.filter((group) => group.some((sha) => onBranch.has(sha))).flat();
    const commits = await this.readCommits([...onBranch, ...related]);
    const history = await this.historyOf(commits.filter(({ sha, deploymentId }) => deploymentId ?? onBranch.has(sha)));
    const isExcluded = exclusion(settings);
    return Array.from(distinctCommits(history))
      .filter((commit) => !history.shipmentOf(commit.sha) && !isExcluded(commit) && history.owns.commit(commit.sha))
      .filter(({ sha, repoIds }) => onBranch.has(sha) && !repoIds.some((id) => skipped.has(id)))
      .map((commit) => waitingCommit(history, commit));
  }

  private async onDeployedBranches(repoIds: string[]): Promise<Set<string>> {
    const branches = await this.lake.history.branches(repoIds);
    const tips = branches.map(({ commitSha }) => commitSha);
    const shas = (await this.lake.links.unshipped(this.state.project.id, repoIds, tips)) ?? [];
    if (shas.length === 0) return new Set();
    const unshipped = new Map<string, readonly string[]>();
    await this.lake.history.eachCommit(repoIds, ({ sha, parents }) => unshipped.set(sha, parents), { shas });
    const shipped = await this.readCommits([...unshipped.values(), tips].flat().filter((sha) => !unshipped.has(sha)));
    const orders = new Map(
      shipped.map(({ sha, deploymentId }) => [sha, this.deployments.ofArrival(deploymentId)?.deployment.order]),
    );
    const byRepo = groupBy(branches, ({ repoId }) => repoId);
    return new Set(
      Array.from(byRepo.values(), (own) => onDeployedBranch(own, unshipped, (sha) => orders.get(sha))).flat(),
    );
  }

  private async readCommits(shas: string[]): Promise<ProjectCommit[]> {
    const commits: ProjectCommit[] = [];
    await this.lake.history.eachProjectCommit(this.state.project.id, this.repoIds, (one) => commits.push(one), {
      shas,
    });
    return commits;
  }

  private historyOf(commits: ProjectCommit[]): Promise<History> {
    const bySha = new Map(commits.map((commit) => [commit.sha, commit]));
    return linkFacts({ ...this.facts, commits: bySha, pullRequests: [] }, this.deployments);
  }
}
