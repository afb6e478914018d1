import { createDatabase, runSql } from '@leadline/testing';
import { Lake } from '../lake';
import { commit } from './commit.fixture';

let url, lake;
beforeAll(async () => (lake = await Lake.open((url = await createDatabase()))));
afterAll(() => lake.close());

it('stores each commit once when forks and repeats write it at the same time', async () => {
  const history = Array.from({ length: 600 }, (_, n) => commit(`c${n}`, [`c${n - 1}`, `c${n - 1}`]));

  await Promise.all([
    lake.code.addCommits('origin', history),
    lake.code.addCommits('origin', history.slice(200)),
    lake.code.addCommits('fork', history.toReversed()),
    lake.code.addCommits('old fork', history.slice(0, 300)),
  ]);

  const counts = ['commits', 'commit_parents', 'repo_commits'].map(
    (table) => `(select count(*)::int from lake.${table}) as ${table}`,
  );
  expect(await runSql(url, `select ${counts.join()}`)).toEqual([
    { commits: 600, commit_parents: 600, repo_commits: 1500 },
  ]);
});
