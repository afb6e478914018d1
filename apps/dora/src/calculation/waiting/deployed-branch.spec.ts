import { onDeployedBranch } from './deployed-branch';

// `old` and `live` have shipped, in that order. `m2` merges `side`, which began before `live`.
const PARENTS = { m1: ['live'], side: ['old'], m2: ['m1', 'side'], topic: ['m1'], early: ['live'], stale: ['old'] };
const ORDERS = { old: 0, live: 1 };

it.each([
  ['the main branch with what it merged', { main: 'm2', topic: 'topic', stale: 'stale' }, ['m1', 'm2', 'side']],
  ['nothing while the main branch is deployed', { main: 'live', topic: 'early' }, []],
  ['another branch if only that holds the latest deployment', { main: 'stale', release: 'm1' }, ['m1']],
  ['what branches share if none has a usual name', { line: 'm2', topic: 'topic' }, ['m1']],
  ['the main branch if the latest deployment is on no branch', { master: 'stale', topic: 'side' }, ['stale']],
  ['nothing without branches', {}, []],
])('takes %s', (_, tips, expected) => {
  const branches = Object.entries(tips).map(([name, commitSha]) => ({ name, commitSha }));
  expect(onDeployedBranch(branches, new Map(Object.entries(PARENTS)), (sha) => ORDERS[sha]).sort()).toEqual(expected);
});
