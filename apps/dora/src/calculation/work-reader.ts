import type { ProjectState } from '@leadline/contracts';
import {
  scopeIds,
  type CommitChoice,
  type Lake,
  type MergedPullRequest,
  type News,
  type ProjectCommit,
} from '@leadline/lake';
import { mapPaced } from '@leadline/plugin-sdk';
import type { Basis } from '../results/result';
import type { DoraSettings } from '../settings';
import { reviewedRepos } from './changes/changes';
import { entangledWith } from './entangled';
import type { Facts } from './facts';
import { landingShaOf } from './pull-requests';

export type Work = Pick<Facts, 'commits' | 'pullRequests' | 'paths' | 'reviewedRepoIds' | 'otherReverts'>;

export interface Part {
  work: Work;
  /** The deployments for which it is enough. */
  deploymentIds: Set<string>;
}

/** Reads the bulk of a project's facts, and no more of them than the rules can ask for. */
export class WorkReader {
  private readonly repoIds: string[];
  private readonly projectId: number;

  constructor(
    private readonly lake: Lake,
    private readonly state: ProjectState,
    private readonly changes: DoraSettings['changes'],
  ) {
    this.repoIds = scopeIds(state.scopes, 'repos');
    this.projectId = state.project.id;
  }

  /** Where the changes are pull requests, most commits matter to no rule. */
  async all(): Promise<Work> {
    const { lake, repoIds, changes } = this;
    const [pullRequests, paths, reverts, baselines] = await Promise.all([
      lake.activity.mergedPullRequests(this.state.scopes),
      lake.paths.select(this.state.scopes),
      lake.links.revertsAndPicks(repoIds),
      lake.links.baselines(this.projectId, repoIds),
    ]);
    if (paths || changes === 'commits' || (changes === 'auto' && pullRequests.length === 0)) {
      return { pullRequests, paths, commits: await this.commits() };
    }
    const asked = await mapPaced(pullRequests, shasOf);
    const commits = await this.commits({ shas: asked.flat().concat(reverts.flat(), baselines) });
    const reviewed = await reviewedRepos({ pullRequests, commits });
    if (changes === 'auto') await this.commits({ heldBy: repoIds.filter((id) => !reviewed.has(id)) }, commits);
    return { pullRequests, commits, reviewedRepoIds: [...reviewed] };
  }

  /**
   * All that bears on these deployments, on the news since `basis`, and on the deployments that the news bears on.
   * Undefined where that would save little, or where the repositories with pull requests are now others.
   */
  async around(laterIds: string[], news: News, { reviewedRepoIds, reverts }: Basis): Promise<Part | undefined> {
    const { lake, projectId, repoIds } = this;
    if (this.state.scopes.some(({ filter }) => filter?.paths?.length)) return undefined;
    if (news.requestShas.length > 0 && !(await lake.links.landInAll(repoIds, reviewedRepoIds))) return undefined;

    const kin = (await lake.links.revertsAndPicks(repoIds)).concat(reverts.map((it) => [it.sha, it.revertedSha]));
    const touched = await entangledWith(lake, repoIds, news.addedShas.concat(news.requestShas), kin);
    if (!touched) return undefined;
    const deploymentIds = new Set([...(await lake.links.shippers(projectId, touched.shas)), ...laterIds]);
    const shipped = await lake.links.shippedBy(projectId, [...deploymentIds]);
    const needed = shipped && (await entangledWith(lake, repoIds, shipped.concat(touched.shas), kin));
    if (!needed) return undefined;

    const [pullRequests, commits] = await Promise.all([
      lake.activity.mergedPullRequests(this.state.scopes, needed.requestIds),
      this.commits({ shas: needed.shas }),
    ]);
    const reviewed = await reviewedRepos({ pullRequests, commits });
    if ([...reviewed].some((id) => !reviewedRepoIds.includes(id))) return undefined;
    const read = new Set(needed.shas);
    const otherReverts = reverts.filter(({ sha }) => !read.has(sha));
    return { work: { pullRequests, commits, reviewedRepoIds, otherReverts }, deploymentIds };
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
