import fc from 'fast-check';
import { withFilters } from './filters';
import { assemble, metricWaves } from './stage-order';

const SEEDED = { seed: 20_260_101, numRuns: 300 };

const metric = (plugin, runAfter = [], isProjectMetric = true) => ({
  plugin,
  kind: 'metric',
  metric: { runAfter, isProjectMetric },
});
const source = { plugin: 'source', kind: 'source' };
const on = (...names) => names.map((pluginName) => ({ pluginName, enable: true }));

/** Any graph of up to eight plugins, some of them enabled. `acyclic` keeps only the edges to earlier plugins. */
const graphs = (acyclic) =>
  fc.shuffledSubarray([...'abcdefgh'], { minLength: 1 }).chain((names) =>
    fc.record({
      plugins: fc
        .tuple(
          ...names.map((_, index) => fc.shuffledSubarray(['source', ...(acyclic ? names.slice(0, index) : names)])),
        )
        .map((edges) => names.map((name, index) => metric(name, edges[index].slice(0, acyclic ? 8 : 2)))),
      enabled: fc.shuffledSubarray(names, { minLength: 1 }),
    }),
  );

function reachable(plugins, from) {
  const found = new Set(from);
  for (const name of found)
    plugins.find(({ plugin }) => plugin === name)?.metric.runAfter.forEach((next) => found.add(next));
  found.delete('source');
  return found;
}

describe('for any RunAfter graph', () => {
  it("a plugin's stages follow those of all it names, and only needed plugins run", () => {
    const stagesOf = (plugin) =>
      Array.from({ length: 1 + (plugin.charCodeAt(0) % 3) }, () => [{ plugin, options: {} }]);
    fc.assert(
      fc.property(graphs(true), ({ plugins, enabled }) => {
        const waves = metricWaves(on(...enabled), [...plugins, source]);
        const plan = assemble(
          [stagesOf('source')],
          waves.map((wave) => wave.map(stagesOf)),
        );
        const stageNumbers = (name) =>
          plan.flatMap((stage, index) => (stage.some(({ plugin }) => plugin === name) ? index : []));

        expect(waves.flat().sort()).toEqual([...reachable(plugins, enabled)].sort());
        for (const { plugin, metric } of plugins.filter(({ plugin }) => waves.flat().includes(plugin))) {
          expect(stageNumbers(plugin)).toHaveLength(stagesOf(plugin).length);
          for (const earlier of ['source', ...metric.runAfter]) {
            expect(Math.min(...stageNumbers(plugin))).toBeGreaterThan(Math.max(...stageNumbers(earlier)));
          }
        }
        expect(metricWaves(on(...enabled.toReversed()), [source, ...plugins.toReversed()])).toEqual(waves);
      }),
      SEEDED,
    );
  });

  it('every cycle is refused by name, and nothing else is', () => {
    fc.assert(
      fc.property(graphs(false), ({ plugins, enabled }) => {
        const runAfter = Object.fromEntries(plugins.map(({ plugin, metric }) => [plugin, metric.runAfter]));
        const hasCycle = [...reachable(plugins, enabled)].some((name) => reachable(plugins, runAfter[name]).has(name));
        let named = [];
        try {
          metricWaves(on(...enabled), [...plugins, source]);
        } catch (error) {
          named = error.message.split('cycle: ')[1].split(' -> ');
        }

        expect(named.length > 1).toBe(hasCycle);
        expect(named.at(-1)).toBe(named[0]);
        named.slice(1).forEach((next, index) => expect(runAfter[named[index]]).toContain(next));
      }),
      SEEDED,
    );
  });
});

it('lets plugins that do not depend on each other share a wave', () => {
  const plugins = [metric('a', ['helper']), metric('b'), metric('c', ['helper']), metric('helper', [], false)];

  expect(metricWaves(on('c', 'b', 'a'), plugins)).toEqual([
    ['b', 'helper'],
    ['a', 'c'],
  ]);
});

it.each([
  [on('a'), 'a runs after "ghost", which is no known plugin'],
  [on('ghost'), 'there is no plugin named "ghost"'],
  [on('source'), 'source is not a project metric'],
  [[...on('b'), { pluginName: 'a', enable: false }], 'b runs after a, which the project has switched off'],
])('refuses %j', (settings, message) => {
  expect(() => metricWaves(settings, [source, metric('a', ['ghost']), metric('b', ['a'])])).toThrow(message);
});

it('gives each domain scope only the filters that can narrow it', () => {
  const domainScopes = ['repos', 'boards', 'cicd_scopes'].map((table) => ({ scopeId: '1', table, rowId: 'x' }));

  expect(
    withFilters(domainScopes, [
      { scopeId: '1', filter: { paths: ['a/'], manifests: true, labels: [], deployments: '^a' } },
    ]),
  ).toEqual([
    { table: 'repos', rowId: 'x', filter: { paths: ['a/'], manifests: true } },
    { table: 'boards', rowId: 'x' },
    { table: 'cicd_scopes', rowId: 'x', filter: { deployments: '^a' } },
  ]);
});
