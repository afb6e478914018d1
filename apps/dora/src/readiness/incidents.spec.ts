import { askSources } from './context';
import { noIssueIsIncident } from './incidents';

async function findingFor(properties, rules) {
  const manifest = { plugin: 'pager', title: 'Pager', source: { forms: { scope: {}, scopeConfig: { properties } } } };
  const bus = { call: async (_plugin, _method, { rowIds }) => [{ rowIds, rules }] };
  const sources = await askSources(bus, [manifest], ['pager:Service:1:web']);
  return noIssueIsIncident({ count: 2, types: [], labels: [] }, sources);
}

it("names the rules that a source's manifest marks as selecting incidents", async () => {
  const properties = { query: { selects: 'incidents' }, urgencies: { selects: 'incidents' }, team: {} };

  expect(await findingFor(properties, { query: 'p1', urgencies: null, team: 'web' })).toEqual({
    found: '2 issues collected, none is an incident under query `p1`.',
    fix: 'If some are incidents, set `query` or `urgencies` to say which.',
    controls: ['query', 'urgencies'].map((rule) => expect.objectContaining({ pluginName: 'pager', rule })),
  });
});

it.each([{ query: { type: 'string' } }, undefined])('still advises with the unmarked form %j', async (properties) => {
  expect((await findingFor(properties, { query: 'p1' })).fix).toContain('set the rule for incidents');
});
