import { groupBy } from '@leadline/contracts';
import type { Copy, ProjectCommit } from '@leadline/lake';
import type { Facts, Repo } from './facts';

/** For each commit that has copies: all of them and itself, in order of SHA. */
export type CopyGroups = ReadonlyMap<string, readonly string[]>;

/** The copy of a copy is in the same group. */
export function groupCopies(pairs: Copy[]): CopyGroups {
  const groups = new Map<string, readonly string[]>();
  for (const pair of pairs) {
    const group = [...new Set(pair.flatMap((sha) => groups.get(sha) ?? sha))].sort();
    for (const sha of group) groups.set(sha, group);
  }
  return groups;
}

/** The SHA that identifies a commit and all its copies. */
export function changeIdOf(copies: CopyGroups, sha: string): string {
  return copies.get(sha)?.[0] ?? sha;
}

/** The fewest digits by which a message names a commit. */
const SHORT_SHA_LENGTH = 7;

const prefixOf = (sha: string): string => sha.slice(0, SHORT_SHA_LENGTH);
const namesIn = ({ revertedShas, pickedShas }: ProjectCommit): string[] => revertedShas.concat(pickedShas);

/** Expands the SHAs that messages shorten, as `git revert --reference` does. An ambiguous one stays as it is. */
export function withFullShas(commits: Facts['commits']): Facts['commits'] {
  const abbreviating = Array.from(commits.values()).filter((commit) =>
    namesIn(commit).some((sha) => !commits.has(sha)),
  );
  if (abbreviating.length === 0) return commits;

  const prefixes = new Set(abbreviating.flatMap(namesIn).map(prefixOf));
  const candidates = groupBy(
    Array.from(commits.keys()).filter((sha) => prefixes.has(prefixOf(sha))),
    prefixOf,
  );
  const inFull = (name: string): string => {
    const [sha, other] = candidates.get(prefixOf(name))?.filter((candidate) => candidate.startsWith(name)) ?? [];
    return sha && !other ? sha : name;
  };

  const expanded = new Map(commits);
  for (const commit of abbreviating) {
    const { sha, revertedShas, pickedShas } = commit;
    expanded.set(sha, { ...commit, revertedShas: revertedShas.map(inFull), pickedShas: pickedShas.map(inFull) });
  }
  return expanded;
}

/** The page of a commit, if its repository has a web address. */
export function commitUrl(repo: Repo | undefined, sha: string): string | null {
  if (!repo?.url || !/^https?:\/\//i.test(repo.url)) return null;
  return (repo.commitUrlPrefix ?? `${repo.url.replace(/(\.git)?\/?$/, '')}/commit/`) + sha;
}
