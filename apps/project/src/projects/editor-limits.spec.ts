import { checkEditorChanges } from './editor-limits';

const gitlab = (...scopes) => ({ pluginName: 'gitlab', connectionId: 1, scopes });
const webhook = (connectionId, ...scopes) => ({ pluginName: 'webhook', connectionId, scopes });
const narrowed = { scopeId: '2', filter: { paths: ['shop/**'] } };
const given = [
  gitlab({ scopeId: '1' }, narrowed, { scopeId: '3', entities: ['CODE'] }),
  webhook(1),
  webhook(2, { scopeId: 'all', filter: { labels: ['shop'] } }),
  { pluginName: 'jira', connectionId: 1, scopes: [] },
];
const check =
  (connections, keepsFilters = true) =>
  () =>
    checkEditorChanges({ name: 'shop', blueprint: { connections } }, { name: 'shop', given, keepsFilters });

it.each([
  ['keep everything', given],
  ['remove everything', []],
  ['narrow a scope that has no filter', [gitlab({ scopeId: '1', filter: { paths: ['a'] } })]],
  ["remove a connection's last scope", [gitlab()]],
])('lets an editor %s', (_, connections) => {
  expect(check(connections)).not.toThrow();
});

it.each([
  [[gitlab({ scopeId: '9' })], 'add scope "9" of gitlab connection 1'],
  [[{ ...gitlab({ scopeId: '1' }), connectionId: 2 }], 'add scope "1" of gitlab connection 2'],
  [[{ pluginName: 'jira', connectionId: 1, scopes: [{ scopeId: '1' }] }], 'add scope "1" of jira connection 1'],
  [[webhook(3)], 'add webhook connection 3'],
  [[webhook(2)], 'add webhook connection 2'],
  [[gitlab({ scopeId: '2' })], 'change the filter or the entities of scope "2"'],
  [
    [gitlab({ scopeId: '2', filter: { paths: ['shop/**', 'pay/**'] } })],
    'change the filter or the entities of scope "2"',
  ],
  [[gitlab({ ...narrowed, entities: ['CODE', 'CICD'] })], 'change the filter or the entities of scope "2"'],
  [[gitlab({ scopeId: '3' })], 'change the filter or the entities of scope "3"'],
])('refuses %j', (connections, message) => {
  expect(check(connections)).toThrow(`Only an admin can ${message}`);
});

it('lets an editor of every project change a filter, and still add no scope', () => {
  expect(check([gitlab({ scopeId: '2' })], false)).not.toThrow();
  expect(check([gitlab({ scopeId: '9' })], false)).toThrow('Only an admin can add');
});
