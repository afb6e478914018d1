import { spawn } from 'node:child_process';
import { PassThrough, Readable } from 'node:stream';
import type { Testbed } from '../testbed/testbed';

const RECORD = '\x1e';
const FIELD = '\x1f';
const FORMAT = `--format=${RECORD}${['%H', '%P', '%an', '%ae', '%aI', '%cI', '%B', ''].join(FIELD)}`;

/** Each commit's fields, as many commits at a time as git has written. */
async function* readLog(repository: string): AsyncGenerator<string[][]> {
  const log = ['log', '--all', FORMAT, '--name-only', '--no-renames', '--diff-merges=first-parent'];
  const env = { PATH: process.env.PATH, GIT_FLUSH: '0' };
  const git = spawn('git', ['-C', repository, ...log], { env, stdio: ['ignore', 'pipe', 'inherit'] });
  let unfinished = '';
  for await (const chunk of git.stdout.setEncoding('utf8') as AsyncIterable<string>) {
    const records = (unfinished + chunk).split(RECORD);
    unfinished = records.pop() ?? '';
    yield records.filter(Boolean).map((record) => record.split(FIELD));
  }
  yield [unfinished.split(FIELD)];
}

function commitRow([sha, , name, email, authored, committed, message = '', paths = '']: string[]): string {
  const text = message.trimEnd().replaceAll('\n', '\\n');
  return `${[sha, text, name, email, authored, committed, '{}', '{}', `{${paths.trim().replaceAll('\n', ',')}}`].join('\t')}\n`;
}

function parentRows([sha = '', parents]: string[]): string[] {
  return parents ? parents.split(' ').map((parent) => `${sha}\t${parent}\n`) : [];
}

/** The baseline: one `git log`, piped into three COPYs at once. It escapes only what the made-up history needs. */
export async function copyLog(testbed: Testbed, repository: string, repoId: string): Promise<void> {
  const log = Readable.from(readLog(repository));
  const copy = (target: string, rowsOf: (commit: string[]) => string | string[]): Promise<void> =>
    testbed.copy(
      target,
      log.pipe(new PassThrough({ objectMode: true })).map((commits: string[][]) => commits.flatMap(rowsOf).join('')),
    );
  await Promise.all([
    copy(
      'lake.commits (sha, message, author_name, author_email, authored_date, committed_date, reverted_shas, picked_shas, paths)',
      commitRow,
    ),
    copy('lake.commit_parents (commit_sha, parent_commit_sha)', parentRows),
    copy('lake.repo_commits (repo_id, commit_sha)', ([sha = '']) => `${repoId}\t${sha}\n`),
  ]);
}
