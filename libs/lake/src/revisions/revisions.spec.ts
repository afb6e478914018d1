import { createDatabase } from '@leadline/testing';
import { commit } from '../code/commit.fixture';
import { Lake } from '../lake';

let lake;
beforeAll(async () => (lake = await Lake.open(await createDatabase())));
afterAll(() => lake.close());

const now = new Date();
const request = (mergeCommitSha, listed, status = 'MERGED') => ({
  ...{ id: 'one', baseRepoId: 'app', pullRequestKey: '1', title: '', status, createdDate: now, mergeCommitSha },
  ...{ authorIsBot: false, labels: [], commits: [{ commitSha: listed }], comments: [] },
});
const add = (repoId, ...shas) =>
  lake.code.addCommits(
    repoId,
    shas.map((sha) => commit(sha)),
  );
const numbered = (count) => Array.from({ length: count }, (_, n) => `${count}-${n}`);
async function addOneByOne(count) {
  for (const sha of numbered(count)) await add('app', sha);
}

beforeEach(async () => {
  await lake.scopes.drop('app');
  await add('app', 'held');
  await lake.reviews.save([request('merge', 'listed')]);
});

async function deltaOf(write) {
  const before = await lake.revisions.of(['app', 'unwritten']);
  await write();
  const delta = await lake.revisions.between(before, await lake.revisions.of(['unwritten', 'app']));
  return delta && [delta.addedShas.sort(), delta.requestShas.sort()];
}

it.each([
  ['new commits', () => add('app', 'held', 'new'), [['new'], []]],
  ["another repository's", () => add('other', 'held', 'foreign'), [[], []]],
  [
    'a changed pull request',
    () => lake.reviews.save([request('squash', 'listed')]),
    [[], ['listed', 'merge', 'squash']],
  ],
  ['a removed one', () => lake.reviews.remove(['one']), [[], ['listed', 'merge']]],
  ['an open one', () => lake.reviews.save([{ ...request(null, 'draft', 'OPEN'), id: 'two' }]), [[], []]],
  ['as many writes as it keeps', () => addOneByOne(99), [numbered(99).sort(), []]],
])('gives the delta of %s', async (_, write, expected) => {
  expect(await deltaOf(write)).toEqual(expected);
});

it.each([
  ['a large write', () => add('app', ...numbered(2001))],
  ['more writes than it keeps', () => addOneByOne(100)],
  ['a dropped scope', () => lake.scopes.drop('app')],
  ['a scope that was dropped and collected again', () => lake.scopes.drop('app').then(() => add('app', 'held'))],
])('gives no delta after %s', async (_, write) => {
  expect(await deltaOf(write)).toBeUndefined();
});

it('gives no delta between different repositories', async () => {
  const [one, both] = [await lake.revisions.of(['app']), await lake.revisions.of(['app', 'unwritten'])];
  expect([await lake.revisions.between(one, both), await lake.revisions.between(both, one)]).toEqual([
    undefined,
    undefined,
  ]);
});
