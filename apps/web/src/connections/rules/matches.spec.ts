import { matchListsOf } from './matches';

const listOf = (name) => ({ items: [{ name, count: 1, matches: false }], totals: { names: 1, count: 1, matches: 0 } });
const preview = {
  jobs: { items: [{ name: 'deploy', count: 1 }], totals: { names: 1, count: 1, production: 0 } },
  pipelines: listOf('CI'),
  branches: listOf('main'),
  parameters: listOf('ENV'),
};

it.each([
  [{}, ['Jobs', 'Workflows', 'Branches and tags', 'Build parameters']],
  [{ branchPattern: 'trunk' }, ['Branches and tags', 'Jobs', 'Workflows', 'Build parameters']],
  [{ commitParameter: 'SHA' }, ['Build parameters', 'Jobs', 'Workflows', 'Branches and tags']],
])('shows the lists of the rules %j first', (rules, titles) => {
  expect(matchListsOf(preview, rules).map(({ title }) => title)).toEqual(titles);
});
