import type { CommitLinks } from '@leadline/lake';

/** As in git itself. */
const SHORTEST_PREFIX = 4;
const NO_PARENT = -1;
const NO_REPOS: readonly string[] = [];

/** The commits of some repositories as numbered nodes, with no object per commit, so that millions fit in memory. */
export class CommitGraph {
  private readonly nodes = new Map<string, number>();
  private readonly shas: string[] = [];
  private readonly holders: (readonly string[])[] = [];
  private readonly firstParents: number[] = [];
  private readonly otherParents = new Map<number, number[]>();
  private sortedShas: string[] | undefined;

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
    this.sortedShas = undefined;
  }

  /** The commit with this SHA, or the only one whose SHA starts so. One that is known only as a parent is neither. */
  find(shaOrPrefix: string): number | undefined {
    const wanted = shaOrPrefix.toLowerCase();
    return this.nodes.get(this.isHeld(wanted) ? wanted : (this.complete(wanted) ?? ''));
  }

  shaOf(node: number): string {
    return this.shas[node] ?? '';
  }

  reposOf(node: number): readonly string[] {
    return this.holders[node] ?? NO_REPOS;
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

  private isHeld(sha: string): boolean {
    return this.reposOf(this.nodes.get(sha) ?? NO_PARENT).length > 0;
  }

  private nodeFor(sha: string): number {
    const known = this.nodes.get(sha);
    if (known !== undefined) return known;
    this.nodes.set(sha, this.size);
    this.holders.push(NO_REPOS);
    this.firstParents.push(NO_PARENT);
    return this.shas.push(sha) - 1;
  }

  private complete(prefix: string): string | undefined {
    if (prefix.length < SHORTEST_PREFIX) return undefined;
    const sorted = (this.sortedShas ??= this.shas.filter((_, node) => this.reposOf(node).length > 0).sort());
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >>> 1;
      if ((sorted[middle] ?? '') < prefix) low = middle + 1;
      else high = middle;
    }
    const matches = sorted.slice(low, low + 2).filter((sha) => sha.startsWith(prefix));
    return matches.length === 1 ? matches[0] : undefined;
  }
}
