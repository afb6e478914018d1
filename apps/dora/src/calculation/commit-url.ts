import type { Repo } from './facts';

/** The page of a commit, if its repository has a web address. */
export function commitUrl(repo: Repo | undefined, sha: string): string | null {
  if (!repo?.url || !/^https?:\/\//i.test(repo.url)) return null;
  return (repo.commitUrlPrefix ?? `${repo.url.replace(/(\.git)?\/?$/, '')}/commit/`) + sha;
}
