import {
  defaultSettings,
  eventsOf,
  mappingDifference,
  needsChecking,
  nextRunAfterEdit,
  withChanges,
  withoutDeleted,
  withScope,
} from './project-edit';

const metric = (pluginName, pluginOption = {}) => ({ pluginName, pluginOption, enable: true });
const connection = (connectionId, ...ids) => ({
  pluginName: 'gitlab',
  connectionId,
  scopes: ids.map((scopeId) => ({ scopeId })),
});
const repo = (rowId, filter?) => ({ table: 'repos', rowId, ...(filter && { filter }) });
const shop = withChanges(defaultSettings('shop'), {
  metrics: [metric('dora'), metric('pager')],
  blueprint: { connections: [connection(1, '7')] },
});

it('changes only what an edit names, and takes metrics in any order as the same', () => {
  expect(withChanges(shop, { metrics: shop.metrics.toReversed(), blueprint: {} })).toEqual(shop);
  expect(withChanges(shop, { blueprint: { isManual: true } })).toEqual({
    ...shop,
    blueprint: { ...shop.blueprint, isManual: true },
  });
});

it.each([
  ['a rename', { name: 'store' }, [], false],
  ['a new schedule', { blueprint: { cronConfig: '0 6 * * *' } }, [], false],
  ['the removal of a metric, whose plugin may be gone', { metrics: [metric('dora')] }, [], false],
  ['switching a metric off', { metrics: [metric('dora'), { ...metric('pager'), enable: false }] }, [], true],
  ['new options', { metrics: [metric('dora', { a: 1 }), metric('pager')] }, ['dora'], true],
  ['new scopes', { blueprint: { connections: [connection(1, '7', '8')] } }, [], true],
])('asks plugins only what %s needs', (_, changes, checked, plan) => {
  const needed = needsChecking(shop, withChanges(shop, changes));

  expect([needed.metrics.map(({ pluginName }) => pluginName), needed.plan]).toEqual([checked, plan]);
});

it.each([
  ['keeps a run that is due', { skipOnFail: false }, '2026-03-10T00:00:00.000Z'],
  ['follows a new schedule', { cronConfig: '30 6 * * *' }, '2026-03-10T06:30:00.000Z'],
  ['has no next run when manual', { isManual: true }, undefined],
  ['has no next run when switched off', { enable: false }, undefined],
])('%s', (_, changes, next) => {
  const before = { ...shop.blueprint, nextRunAt: new Date('2026-03-10T00:00:00Z') };

  expect(nextRunAfterEdit(before, { ...before, ...changes }, new Date('2026-03-10T00:00:01Z'))?.toISOString()).toBe(
    next,
  );
});

it('compares mappings by table, id and filter, in any order', () => {
  const board = { table: 'boards', rowId: 'a' };
  const narrowed = repo('b', { paths: ['api/**'] });

  expect(mappingDifference([repo('a'), repo('b')], [repo('b', {}), repo('a')])).toEqual({ added: [], removed: [] });
  expect(mappingDifference([repo('a'), repo('b')], [board, narrowed])).toEqual({
    added: [board, narrowed],
    removed: [repo('a'), repo('b')],
  });
});

it.each([
  [{}, [], []],
  [{ name: 'store' }, [], ['ProjectRenamed']],
  [{}, [repo('a')], ['ProjectScopesChanged']],
  [{ name: 'store', metrics: [] }, [repo('a')], ['ProjectRenamed', 'ProjectScopesChanged', 'ProjectMetricsChanged']],
])('announces the edit %j with the scopes %j as %j', (changes, scopes, types) => {
  const { name, metrics } = withChanges(shop, changes);

  const events = eventsOf(
    shop,
    { project: { id: 1, name, revision: 2 }, metrics, scopes },
    mappingDifference([], scopes),
  );

  expect(events.map(({ type }) => type)).toEqual(types);
});

it("drops deleted scopes and connections, and leaves another plugin's of the same id", () => {
  const jira = { ...connection(1, '7'), pluginName: 'jira' };
  const deleted = [
    { pluginName: 'gitlab', connectionId: 1, scopeIds: ['7'] },
    { pluginName: 'gitlab', connectionId: 2 },
  ];

  expect(withoutDeleted([connection(1, '7', '8'), connection(2, '7'), jira], deleted)).toEqual([
    connection(1, '8'),
    jira,
  ]);
});

it('adds a scope, or widens the one that is held without narrowing it', () => {
  const key = { pluginName: 'gitlab', connectionId: 1 };
  const added = { scopeId: '7', entities: ['CODE'], filter: { manifests: true } };
  const scopesAfter = (...scopes) => withScope([{ ...key, scopes }], key, added)[0].scopes;

  expect(withScope([], key, added)).toEqual([{ ...key, scopes: [added] }]);
  expect(scopesAfter({ scopeId: '6' })).toEqual([{ scopeId: '6' }, added]);
  expect(scopesAfter({ scopeId: '7' })).toEqual([{ scopeId: '7', filter: { manifests: true } }]);
  expect(scopesAfter({ scopeId: '7', entities: ['CICD'], filter: { paths: ['eu'] } })).toEqual([
    { scopeId: '7', entities: ['CICD', 'CODE'], filter: { paths: ['eu'], manifests: true } },
  ]);
});
