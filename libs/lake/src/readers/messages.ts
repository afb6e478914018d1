import type { Store } from '@leadline/database';
import { LANDING_SHA, MERGED_DATE } from '../reviews/tables';
import { History, SUBJECT } from './history';

/** A commit's message or a merged pull request's title. */
export interface Message {
  /** A pull request's is that of its landing commit. */
  sha: string;
  /** Those that hold that commit. For a pull request whose commit none holds, its own. */
  repoIds: readonly string[];
  /** A commit's message, or a pull request's title. */
  text: string;
  /** When it was committed or merged, in milliseconds since 1970. */
  at: number;
  request: { key: string; url: string | null; baseRepoId: string } | null;
}

export interface MessageQuery {
  /** Each up to its first ` (#`, where a squash adds the number of its pull request. */
  subjects: string[];
  /** Of pull requests. */
  numbers: string[];
}

type Row = Omit<Message, 'repoIds'>;

const COMMITS = `
  select sha, message as text, date_part('epoch', committed_date) * 1000 as at, null as request from commits`;

const requestsWhere = (condition: string): string => `
  select * from (
    select ${LANDING_SHA} as sha, title as text, date_part('epoch', ${MERGED_DATE}) * 1000 as at,
      json_build_object('key', pull_request_key, 'url', url, 'baseRepoId', base_repo_id) as request
    from pull_requests request where base_repo_id = any($1) and status = 'MERGED' and ${condition}
  ) landed where sha is not null and at is not null`;

/** Must match the condition of the partial indexes. */
const mentionsRevert = (column: string): string => `(${column} like '%evert%' or ${column} like '%EVERT%')`;

const NAMES_HELD_COMMIT = `exists (
  select from unnest(reverted_shas) name, lateral (select sha from commits where sha >= name and sha < name || 'g' offset 0) named
  where exists (select from repo_commits where repo_id = any($1) and commit_sha = named.sha offset 0)
)`;

// No pattern, since this looks at every commit and patterns take several times as long. The number ends a squash's
// subject, is the fourth word of GitHub's merge, and ends the message of GitLab's. Both have the title in the third line.
const HAS_SUBJECT_OR_NUMBER = `(
  split_part(${SUBJECT}, ' (#', 1) = any($1)
  or (strpos(message, '#') > 0 and (
    rtrim(split_part(${SUBJECT}, '(#', -1), ')') = any($2) or ltrim(split_part(message, ' ', 4), '#') = any($2)
  ))
  or split_part(message, '!', -1) = any($2)
  or (message ^@ 'Merge ' and split_part(split_part(message, E'\\n', 3), ' (#', 1) = any($1))
)`;

/** Searches the messages of commits and the titles of pull requests. Lists are in order of SHA. */
export class Messages {
  constructor(private readonly store: Store) {}

  /** Those that mention a revert, unless git's own line names a commit of these repositories. */
  async mentioningReverts(repoIds: string[]): Promise<Message[]> {
    const rows = await Promise.all([
      this.store.query<Row>(`${COMMITS} where ${mentionsRevert('message')} and not ${NAMES_HELD_COMMIT}`, [repoIds]),
      this.store.query<Row>(requestsWhere(mentionsRevert('title')), [repoIds]),
    ]);
    return this.inRepositories(repoIds, rows.flat());
  }

  /** At least those with one of these subjects or numbers. `among` limits the search to these commits. */
  async matching(repoIds: string[], { subjects, numbers }: MessageQuery, among?: string[]): Promise<Message[]> {
    if (subjects.length + numbers.length === 0) return [];
    const condition = `(split_part(title, ' (#', 1) = any($2) or pull_request_key = any($3))`;
    const rows = await Promise.all([
      this.store.query<Row>(`${COMMITS} where ${HAS_SUBJECT_OR_NUMBER} and ($3::text[] is null or sha = any($3))`, [
        subjects,
        numbers,
        among,
      ]),
      this.store.query<Row>(requestsWhere(condition), [repoIds, subjects, numbers]),
    ]);
    return this.inRepositories(repoIds, rows.flat());
  }

  private async inRepositories(repoIds: string[], rows: Row[]): Promise<Message[]> {
    const holders = await new History(this.store).holders(
      repoIds,
      rows.map(({ sha }) => sha),
    );
    const orderOf = ({ sha, request }: Row): string => `${sha} ${request?.baseRepoId ?? ''} ${request?.key ?? ''}`;
    return rows
      .flatMap((row) => {
        const held = holders.get(row.sha) ?? (row.request && [row.request.baseRepoId]);
        return held ? { ...row, repoIds: held } : [];
      })
      .sort((a, b) => (orderOf(a) < orderOf(b) ? -1 : 1));
  }
}
