import type { CommitLinks, Lake } from '@leadline/lake';
import type { TaskContext } from '@leadline/plugin-sdk';

const NO_PARENT = -1;
const NO_REPOS: readonly string[] = [];

/** The commits of some repositories as numbered nodes, with no object per commit, so that millions fit in memory. */
export class CommitGraph {
  private readonly nodes = new Map<string, number>();
  private readonly shas: string[] = [];
  private readonly holders: (readonly string[])[] = [];
  private readonly firstParents: number[] = [];
  private readonly otherParents = new Map<number, number[]>();
  private generations: Int32Array | undefined;

  get size(): number {
    return this.shas.length;
  }

  /** Commits may come in any order. */
  add({ sha, repoIds, parents }: CommitLinks): void {
    const node = this.nodeFor(sha);
    const [first = NO_PARENT, ...others] = parents.map((parent) => this.nodeFor(parent));
    this.holders[node] = repoIds;
    this.firstParents[node] = first;
    if (others.length > 0) this.otherParents.set(node, others);
    this.generations = undefined;
  }

  /** Undefined also for a commit that is known only as a parent. */
  find(sha: string): number | undefined {
    const node = this.nodes.get(sha);
    return node !== undefined && this.reposOf(node).length > 0 ? node : undefined;
  }

  shaOf(node: number): string {
    return this.shas[node] ?? '';
  }

  reposOf(node: number): readonly string[] {
    return this.holders[node] ?? NO_REPOS;
  }

  parentsOf(node: number): number[] {
    const first = this.firstParents[node] ?? NO_PARENT;
    return first === NO_PARENT ? [] : [first, ...(this.otherParents.get(node) ?? [])];
  }

  /** Strictly: no commit descends from itself. It walks only the generations between the two. */
  descendsFrom(descendant: number, ancestor: number): boolean {
    const generations = (this.generations ??= this.countGenerations());
    const floor = generations[ancestor] ?? 0;
    const seen = new Set<number>();
    let isFound = false;
    this.walk(descendant, (node) => {
      isFound ||= node === ancestor && node !== descendant;
      if (isFound || (generations[node] ?? 0) <= floor || seen.has(node)) return false;
      seen.add(node);
      return true;
    });
    return isFound;
  }

  /**
   * Walks from a commit through its ancestors without recursion. `enter` says whether to go into a commit, and must
   * refuse one that it has seen. `leave` is called for each commit entered, after all of its parents.
   */
  walk(start: number, enter: (node: number) => boolean, leave?: (node: number) => void): void {
    // A commit waits on the stack as its complement, a negative number, while its parents are walked.
    const stack = [start];
    for (let node = stack.pop(); node !== undefined; node = stack.pop()) {
      if (node < 0) leave?.(~node);
      else if (enter(node)) {
        stack.push(~node);
        const first = this.firstParents[node] ?? NO_PARENT;
        if (first !== NO_PARENT) stack.push(first);
        for (const other of this.otherParents.get(node) ?? []) stack.push(other);
      }
    }
  }

  /** A commit's generation is one more than the highest of its parents'. */
  private countGenerations(): Int32Array {
    const generations = new Int32Array(this.size);
    // A commit cannot be met again before it is left, since a history has no cycles.
    const enter = (node: number): boolean => generations[node] === 0;
    const leave = (node: number): void => {
      generations[node] = 1 + Math.max(0, ...this.parentsOf(node).map((parent) => generations[parent] ?? 0));
    };
    for (let node = 0; node < this.size; node++) if (generations[node] === 0) this.walk(node, enter, leave);
    return generations;
  }

  private nodeFor(sha: string): number {
    const known = this.nodes.get(sha);
    if (known !== undefined) return known;
    this.nodes.set(sha, this.size);
    this.holders.push(NO_REPOS);
    this.firstParents.push(NO_PARENT);
    return this.shas.push(sha) - 1;
  }
}

const COMMITS_PER_REPORT = 1000;

export async function loadGraph(lake: Lake, task: TaskContext, repoIds: string[]): Promise<CommitGraph> {
  const graph = new CommitGraph();
  let loaded = 0;
  await lake.history.eachCommit(repoIds, (commit) => {
    graph.add(commit);
    if (++loaded % COMMITS_PER_REPORT > 0) return;
    task.signal.throwIfAborted();
    task.progress(loaded);
  });
  task.progress(loaded);
  return graph;
}
