import { similarNames } from './similar-names';

const NAMES = ['checkout', 'checkout-legacy', 'Search', 'ledger', 'ui', 'api', 'team-1', 'team-2', 'team-3', 'team-44'];

it.each([
  ['chekout', ['checkout']],
  ['hcecokut', ['checkout']],
  ['SEARCH', ['Search']],
  ['UI', ['ui']],
  ['aip', ['api']],
  ['check', ['checkout', 'checkout-legacy']],
  ['legacy', ['checkout-legacy']],
  ['team-45', ['team-44', 'team-1', 'team-2']],
  ['e', []],
  ['qa', []],
  ['warehouse', []],
])('for %s suggests %j', (typed, expected) => {
  expect(similarNames(typed, NAMES)).toEqual(expected);
});
