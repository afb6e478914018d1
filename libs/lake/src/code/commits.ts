import { isDeepStrictEqual } from 'node:util';
import { isDuplicate, type Store } from '@leadline/database';
import { Revisions } from '../revisions/revisions';
import type { CommitRow } from './tables';

export interface Commit extends CommitRow {
  parentShas: string[];
}

/** For each commit that the lake has, whether the repository has it too. */
type Known = Map<string, boolean>;

// Lookups one by one: a table that is growing fast has no statistics to plan a join by.
const KNOWN = `
  select sha, (select true from repo_commits where repo_id = $1 and commit_sha = sha) is not null as "isHeld"
  from string_to_table($2, ' ') given, lateral (select sha from commits where sha = given limit 1) stored`;

const COMMITS =
  'commits (sha, message, author_name, author_email, authored_date, committed_date, reverted_shas, picked_shas, paths)';

const REMOVE = `
  with released as (delete from repo_commits where repo_id = $1 returning commit_sha), orphans as (
    select commit_sha from released
    where not exists (select from repo_commits where commit_sha = released.commit_sha and repo_id <> $1)
  ), parents as (delete from commit_parents where commit_sha in (table orphans))
  delete from commits where sha in (table orphans)`;

export async function addCommits(store: Store, repoId: string, commits: Commit[]): Promise<void> {
  // In key order, so that two forks cannot deadlock.
  const inOrder = commits.toSorted((a, b) => (a.sha < b.sha ? -1 : 1));
  const shas = inOrder.map(({ sha }) => sha).join(' ');
  const attempt = async (knownBefore?: Known): Promise<void> => {
    const known: Known = new Map();
    try {
      await store.transaction(async (transaction) => {
        await transaction.lock('lake', 'commits', 'shared');
        const rows = await transaction.query<{ sha: string; isHeld: boolean }>(KNOWN, [repoId, shas]);
        for (const { sha, isHeld } of rows) known.set(sha, isHeld);
        await copyUnknown(transaction, repoId, inOrder, known);
      });
    } catch (error) {
      // Another task, such as a fork's, may have stored some of them since the lookup.
      if (!isDuplicate(error) || isDeepStrictEqual(known, knownBefore)) throw error;
      await attempt(known);
    }
  };
  await attempt();
}

/** Unlinks a repository's commits, and deletes those that no other repository holds. */
export async function removeCommits(transaction: Store, repoId: string): Promise<void> {
  if ((await transaction.query('select from repo_commits where repo_id = $1 limit 1', [repoId])).length === 0) return;
  // Otherwise a fork could rely on a commit that is being deleted, or two forks could each leave it to the other.
  await transaction.lock('lake', 'commits');
  await transaction.query(REMOVE, [repoId]);
}

async function copyUnknown(transaction: Store, repoId: string, commits: Commit[], known: Known): Promise<void> {
  const unknown = commits.filter(({ sha }) => !known.has(sha));
  const addedShas = commits.map(({ sha }) => sha).filter((sha) => !known.get(sha));
  await transaction.copy(
    COMMITS,
    unknown.map((commit) => [
      commit.sha,
      commit.message,
      commit.authorName,
      commit.authorEmail,
      commit.authoredDate,
      commit.committedDate,
      commit.revertedShas,
      commit.pickedShas,
      commit.paths,
    ]),
  );
  await transaction.copy(
    'commit_parents (commit_sha, parent_commit_sha)',
    unknown.flatMap(({ sha, parentShas }) => [...new Set(parentShas)].map((parent) => [sha, parent])),
  );
  await transaction.copy(
    'repo_commits (repo_id, commit_sha)',
    addedShas.map((sha) => [repoId, sha]),
  );
  await new Revisions(transaction).record([repoId], { addedShas });
}
