import { buffer } from 'node:stream/consumers';
import { to as copyTo } from 'pg-copy-streams';
import { timed } from '../figures';
import type { Testbed } from '../testbed/testbed';

/** Each row once, and only the columns that the rules use. */
const INPUTS = [
  'repo_id, commit_sha from lake.repo_commits',
  '* from lake.commit_parents',
  'sha, author_name, author_email, authored_date, reverted_shas, picked_shas from lake.commits',
  '* from lake.pull_requests',
  '* from lake.pull_request_commits',
  'pull_request_id, author_name, author_is_bot, created_date from lake.pull_request_comments',
  '* from lake.cicd_deployments',
  'cicd_deployment_id, commit_sha from lake.cicd_deployment_commits',
  '* from lake.incidents',
];
const OUTPUTS = ['lake.shipped_commits', 'dora.deployments', 'dora.changes', 'dora.months', 'dora.incidents'];
const PAGE_SIZE = 10_000;

/** The time to read a calculated project's input rows, unparsed, and to COPY its output rows into tables like theirs. */
export async function bareCalculation(testbed: Testbed): Promise<number> {
  const client = await testbed.database.connect();
  const fetch = { text: `fetch ${PAGE_SIZE} from pages`, rowMode: 'array', types: { getTypeParser: () => String } };
  let ms = 0;
  try {
    for (const input of INPUTS) {
      ms += await timed(async () => {
        await client.query(`begin; declare pages no scroll cursor for select ${input}`);
        while ((await client.query(fetch)).rowCount === PAGE_SIZE);
        await client.query('commit');
      });
    }
    for (const table of OUTPUTS) {
      const rows = await buffer(client.query(copyTo(`copy ${table} to stdout`)));
      await client.query(`create table public.bare (like ${table} including all)`);
      ms += await timed(() => testbed.copy('public.bare', [rows]));
      await client.query('drop table public.bare');
    }
    return ms;
  } finally {
    client.release();
  }
}
