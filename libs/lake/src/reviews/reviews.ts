import type { Store } from '@leadline/database';
import { Revisions } from '../revisions/revisions';
import {
  LANDING_SHA,
  pullRequestComments,
  pullRequestCommits,
  pullRequests,
  type PullRequestCommentRow,
  type PullRequestCommitRow,
  type PullRequestRow,
} from './tables';

export interface PullRequest extends PullRequestRow {
  commits: Omit<PullRequestCommitRow, 'pullRequestId'>[];
  comments: Omit<PullRequestCommentRow, 'pullRequestId'>[];
}

const MERGED_SHAS = `
  select base_repo_id as "repoId",
    to_json(array(select commit_sha from pull_request_commits where pull_request_id = id union select ${LANDING_SHA})) as shas
  from pull_requests where id = any($1) and status = 'MERGED'`;

export class Reviews {
  constructor(private readonly store: Store) {}

  /** Each pull request replaces what was stored of it, commits and comments included. */
  save(requests: PullRequest[]): Promise<void> {
    const ids = requests.map(({ id }) => id);
    return this.write(ids, async (transaction) => {
      await transaction.upsert(
        pullRequests,
        requests.map(({ commits, comments, ...row }) => row),
      );
      await transaction.query('delete from pull_request_commits where pull_request_id = any($1)', [ids]);
      await transaction.query('delete from pull_request_comments where pull_request_id = any($1)', [ids]);
      await transaction.upsert(
        pullRequestCommits,
        requests.flatMap(({ id, commits }) => commits.map((commit) => ({ ...commit, pullRequestId: id }))),
      );
      await transaction.upsert(
        pullRequestComments,
        requests.flatMap(({ id, comments }) => comments.map((comment) => ({ ...comment, pullRequestId: id }))),
      );
    });
  }

  remove(ids: string[]): Promise<void> {
    return this.write(ids, (transaction) => transaction.query('delete from pull_requests where id = any($1)', [ids]));
  }

  /** Changes these pull requests, and logs the commits that this affects. */
  private write(ids: string[], change: (transaction: Store) => Promise<unknown>): Promise<void> {
    return this.store.transaction(async (transaction) => {
      const readMerged = (): Promise<{ repoId: string; shas: (string | null)[] }[]> =>
        transaction.query(MERGED_SHAS, [ids]);
      const before = await readMerged();
      await change(transaction);
      const merged = before.concat(await readMerged());
      await new Revisions(transaction).record(
        merged.map(({ repoId }) => repoId),
        { requestShas: [...new Set(merged.flatMap(({ shas }) => shas))].filter((sha) => sha !== null) },
      );
    });
  }
}
