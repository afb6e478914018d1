import type { ProjectState } from '@leadline/contracts';
import {
  scopeIds,
  type Arrival,
  type CommitChoice,
  type Copy,
  type Lake,
  type Linked,
  type MergedPullRequest,
  type RepoDelta,
  type ProjectCommit,
} from '@leadline/lake';
import { mapPaced } from '@leadline/plugin-sdk';
import type { Checkpoint, ShippedSignal } from '../results/result';
import type { DoraSettings } from '../settings';
import { reviewedRepos } from './changes/changes';
import { groupCopies, withFullShas } from './commits';
import type { Deployments } from './deployments';
import type { Facts } from './facts';
import { carriesOthers, landingShaOf, landPullRequests } from './pull-requests';

export type Work = Pick<Facts, 'commits' | 'pullRequests' | 'paths' | 'reviewedRepoIds' | 'unreadSignals'>;

export interface PartialWork {
  work: Work;
  /** The commits that were read, with all that is linked to them. */
  shas: string[];
  /** The deployments whose changes can be calculated from it. */
  deploymentIds: Set<string>;
}

/** Links between commits other than pull requests and git's own lines. They are few, so they are always read in full. */
export interface CommitRelations extends Pick<Facts, 'copies' | 'describedReverts' | 'incidentCommits'> {
  /** For pull requests that name only a head, which git does not have: that head and its rebased copy. */
  missingHeads: Copy[];
}

/** Reads a project's commits and pull requests, but only those that the rules need. */
export class WorkReader {
  private readonly repoIds: string[];
  private readonly projectId: number;

  constructor(
    private readonly lake: Lake,
    private readonly state: ProjectState,
    private readonly changes: DoraSettings['changes'],
    private readonly relations: CommitRelations,
  ) {
    this.repoIds = scopeIds(state.scopes, 'repos');
    this.projectId = state.project.id;
  }

  /** Where the changes are pull requests, most commits matter to no rule. */
  async all(): Promise<Work> {
    const { lake, repoIds, changes, relations } = this;
    const [pullRequests, paths, groups, imported] = await Promise.all([
      this.pullRequests(),
      lake.paths.select(this.state.scopes),
      this.relatedCommits(),
      lake.links.imported(this.projectId),
    ]);
    if (paths || changes === 'commits' || (changes === 'auto' && pullRequests.length === 0)) {
      return { pullRequests, paths, commits: await this.commits() };
    }
    const asked = await mapPaced(pullRequests, shasOf);
    const shas = asked.flat().concat(groups.flat(), imported, [...relations.incidentCommits.values()]);
    const commits = await this.commits({ shas });
    // Who wrote a release's own commits decides whether it is a change.
    const landed = await landPullRequests(pullRequests, withFullShas(commits), groupCopies(relations.copies));
    const ofReleases = landed.filter(carriesOthers).flatMap(({ ownCommits }) => ownCommits.map(({ sha }) => sha));
    await this.commits({ shas: ofReleases }, commits);
    const reviewed = await reviewedRepos({ pullRequests, commits });
    if (changes === 'auto') await this.commits({ heldBy: repoIds.filter((id) => !reviewed.has(id)) }, commits);
    return { pullRequests, commits, reviewedRepoIds: [...reviewed] };
  }

  /**
   * All that the `later` arrivals and the writes since `checkpoint` affect, and all else that the affected deployments
   * shipped. Undefined where that would save little, or where the set of repositories with pull requests has changed.
   */
  async affectedBy(
    later: Arrival[],
    deployments: Deployments,
    delta: RepoDelta,
    checkpoint: Checkpoint,
  ): Promise<PartialWork | undefined> {
    const { lake, projectId, repoIds } = this;
    const { reviewedRepoIds, signals } = checkpoint;
    if (this.state.scopes.some(({ filter }) => filter?.paths?.length)) return undefined;
    if (delta.requestShas.length > 0 && !(await lake.links.landInAll(repoIds, reviewedRepoIds))) return undefined;

    const groups = (await this.relatedCommits()).concat(signals.reverts.map((it) => [it.sha, it.revertedSha]));
    const newlyShipped = await this.shippedBy(later);
    const changed =
      newlyShipped && (await this.linked(delta.addedShas.concat(delta.requestShas, newlyShipped), groups));
    if (!changed) return undefined;
    const changedShas = new Set(changed.shas);
    const arrivalIds = new Set([...(await lake.links.shippers(projectId, changed.shas)), ...later.map(({ id }) => id)]);
    const affected = deployments.inOrder.filter(({ arrivals }) =>
      arrivals.some(({ id, heads }) => arrivalIds.has(id) || heads.some((head) => changedShas.has(head.landingSha))),
    );
    const shipped = await this.shippedBy(affected.flatMap(({ arrivals }) => arrivals));
    const needed =
      shipped &&
      (await this.linked(shipped.concat(changed.shas, [...this.relations.incidentCommits.values()]), groups));
    if (!needed) return undefined;

    const [pullRequests, commits] = await Promise.all([
      this.pullRequests(needed.requestIds),
      this.commits({ shas: needed.shas }),
    ]);
    const reviewed = await reviewedRepos({ pullRequests, commits });
    if ([...reviewed].some((id) => !reviewedRepoIds.includes(id))) return undefined;
    const read = new Set(needed.shas);
    const isUnread = ({ sha }: ShippedSignal): boolean => !read.has(sha);
    const unreadSignals = {
      reverts: signals.reverts.filter(isUnread),
      untracedReverts: signals.untracedReverts.filter(isUnread),
      hotfixes: signals.hotfixes.filter(isUnread),
    };
    return {
      work: { pullRequests, commits, reviewedRepoIds, unreadSignals },
      shas: needed.shas,
      deploymentIds: new Set(affected.map(({ id }) => id)),
    };
  }

  /** Each revert with what it undoes, and each commit with its picks and copies. */
  private async relatedCommits(): Promise<string[][]> {
    const { copies, missingHeads, describedReverts } = this.relations;
    const described = describedReverts.map(({ sha, revertedShas }) => [sha, ...revertedShas]);
    return (await this.lake.links.revertsAndPicks(this.repoIds)).concat(copies, missingHeads, described);
  }

  /** Undefined if they are too many. */
  private async shippedBy(arrivals: Arrival[]): Promise<string[] | undefined> {
    const ids = arrivals.map(({ id }) => id);
    const landings = arrivals.flatMap(({ heads }) => heads.map(({ landingSha }) => landingSha));
    return (await this.lake.links.shippedBy(this.projectId, ids))?.concat(landings);
  }

  /**
   * These commits and all that are linked to one, however indirectly, by pull requests or by being in one of `groups`.
   * The rules follow no other links, so these get the same results as in a full pass. Undefined if they are too many.
   */
  private async linked(seeds: string[], groups: string[][]): Promise<Linked | undefined> {
    const [shas, requestIds] = [new Set<string>(), new Set<string>()];
    for (let next = seeds; next.length > 0;) {
      const linked = await this.lake.links.linked(this.repoIds, next);
      if (!linked) return undefined;
      for (const sha of linked.shas) shas.add(sha);
      for (const id of linked.requestIds) requestIds.add(id);
      next = groups
        .filter((group) => group.some((sha) => shas.has(sha)))
        .flatMap((group) => group.filter((sha) => !shas.has(sha)));
    }
    return { shas: [...shas], requestIds: [...requestIds] };
  }

  private async pullRequests(ids?: string[]): Promise<MergedPullRequest[]> {
    const rebased = new Map<string | null, string>(this.relations.missingHeads);
    return (await this.lake.activity.mergedPullRequests(this.state.scopes, ids)).map((request) => {
      const copy = rebased.get(landingShaOf(request));
      return copy ? { ...request, mergeCommitSha: copy, isRebased: true } : request;
    });
  }

  private async commits(
    choice?: CommitChoice,
    into = new Map<string, ProjectCommit>(),
  ): Promise<Map<string, ProjectCommit>> {
    await this.lake.history.eachProjectCommit(
      this.projectId,
      this.repoIds,
      (commit) => into.set(commit.sha, commit),
      choice,
    );
    return into;
  }
}

/** What it landed as, and those of its commits whose date only git knows. */
function shasOf(request: MergedPullRequest): string[] {
  const undated = request.commits.filter(({ authoredAt }) => authoredAt === null);
  return undated.map(({ sha }) => sha).concat(landingShaOf(request) ?? []);
}
