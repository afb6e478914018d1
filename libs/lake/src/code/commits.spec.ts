import { Database } from '@leadline/database';
import { createDatabase, runSql } from '@leadline/testing';
import { Lake } from '../lake';
import { lakeSchema } from '../schema';
import { commit } from './commit.fixture';
import { addCommits } from './commits';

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

const chain = (prefix, length) => Array.from({ length }, (_, n) => commit(`${prefix}${n}`, [`${prefix}${n - 1}`]));

async function stored(prefix, databaseUrl = url) {
  const [row] = await runSql(
    databaseUrl,
    `select array(select sha from lake.commits where sha ^@ $1 order by 1) as commits,
       array(select commit_sha from lake.commit_parents where commit_sha ^@ $1 order by 1) as children`,
    [prefix],
  );
  expect(row.children).toEqual(row.commits);
  return row.commits;
}

it("deletes a scope's commits with it, except those that another holds", async () => {
  await lake.code.addCommits('upstream', chain('d', 3));
  await lake.code.addCommits('mirror', chain('d', 2));

  await lake.scopes.drop('upstream');
  expect(await stored('d')).toEqual(['d0', 'd1']);
  await lake.scopes.drop('mirror');
  expect(await stored('d')).toEqual([]);
});

it('neither loses nor leaves a commit when forks are deleted and collected at the same time', async () => {
  const history = chain('e', 200);
  for (let round = 0; round < 10; round++) {
    await lake.code.addCommits('one', history);
    await Promise.all([lake.scopes.drop('one'), lake.code.addCommits('two', history)]);
    expect(await stored('e')).toHaveLength(200);

    await lake.code.addCommits('one', history);
    await Promise.all([lake.scopes.drop('one'), lake.scopes.drop('two')]);
    expect(await stored('e')).toEqual([]);
  }
});

it('deletes on upgrade the commits that deleted scopes left behind', async () => {
  const oldUrl = await createDatabase();
  const migrations = lakeSchema.migrations.filter(({ name }) => name < '0008');
  const released = await Database.open(oldUrl, { ...lakeSchema, migrations });
  await addCommits(released, 'kept', chain('f', 1));
  await addCommits(released, 'deleted', chain('f', 3));
  await released.query(`delete from repo_commits where repo_id = 'deleted'`);
  await released.close();

  await (await Lake.open(oldUrl)).close();

  expect(await stored('f', oldUrl)).toEqual(['f0']);
});
