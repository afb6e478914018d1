import { usedPlugins } from './used-plugins';

const plugins = [
  { plugin: 'forge', source: { entities: ['CODE', 'CICD'] } },
  { plugin: 'tracker', source: { entities: ['TICKET'] } },
  { plugin: 'git', fetchesCommits: true, source: { entities: ['CODE'] } },
  { plugin: 'score', metric: { runAfter: ['rates'] } },
  { plugin: 'rates', metric: { runAfter: ['diffs'] } },
  { plugin: 'diffs', metric: { runAfter: [] } },
];

it.each([
  [[], []],
  [['tracker'], ['tracker']],
  [['forge'], ['forge', 'git']],
  [['score'], ['score', 'rates', 'diffs']],
  [['unknown'], ['unknown']],
])('takes %j to need %j', (named, used) => expect([...usedPlugins(named, plugins)]).toEqual(used));
