import { append } from '@leadline/contracts';

/** In order of preference. The lake does not know a repository's default branch. */
const MAIN_BRANCHES = ['main', 'master', 'trunk', 'develop'];

export interface Branch {
  name: string;
  commitSha: string;
}

/** Each unshipped commit with its parents. */
export type Unshipped = ReadonlyMap<string, readonly string[]>;

function reachable(starts: string[], next: (sha: string) => readonly string[] | undefined): Set<string> {
  const reached = new Set(starts);
  for (const sha of reached) for (const other of next(sha) ?? []) reached.add(other);
  return reached;
}

/**
 * The unshipped commits on the branch that one repository is deployed from. That is among those that hold its most recently
 * shipped work. A feature branch may too, so a usual name of a main branch decides, and without one only what all share counts.
 * `orderOf` gives the place of a shipped commit's deployment.
 */
export function onDeployedBranch(
  branches: Branch[],
  unshipped: Unshipped,
  orderOf: (sha: string) => number | undefined,
): string[] {
  const historyOf = (tips: Branch[]): string[] => [
    ...reachable(
      tips.map(({ commitSha }) => commitSha),
      (sha) => unshipped.get(sha),
    ),
  ];
  const all = historyOf(branches);
  const children = new Map<string, string[]>();
  for (const sha of all) for (const parent of unshipped.get(sha) ?? []) append(children, parent, sha);
  const latest = all.reduce((most, sha) => Math.max(most, orderOf(sha) ?? -1), -1);
  const holding = reachable(
    all.filter((sha) => orderOf(sha) === latest),
    (sha) => children.get(sha),
  );
  const candidates = branches.filter(({ commitSha }) => holding.has(commitSha));
  const [main] = MAIN_BRANCHES.flatMap((usual) => candidates.filter(({ name }) => name === usual));
  const [first = [], ...others] = (main ? [main] : candidates).map((branch) => historyOf([branch]));
  const shared = others.map((shas) => new Set(shas));
  return first.filter((sha) => unshipped.has(sha) && shared.every((shas) => shas.has(sha)));
}
