import type { PluginFacts } from '@leadline/contracts';

type Facts = Pick<PluginFacts, 'plugin' | 'fetchesCommits'> & {
  metric?: { runAfter: string[] };
  source?: { entities: string[] };
};

/** The plugins that projects name, and those that these depend on: to run before them, or to fetch their commits. */
export function usedPlugins(named: string[], plugins: Facts[]): Set<string> {
  const fetchers = plugins.filter(({ fetchesCommits }) => fetchesCommits).map(({ plugin }) => plugin);
  const used = new Set(named);
  // A set's iterator also visits what is added on the way.
  for (const name of used) {
    const { metric, source } = plugins.find(({ plugin }) => plugin === name) ?? {};
    for (const needed of metric?.runAfter ?? (source?.entities.includes('CODE') ? fetchers : [])) used.add(needed);
  }
  return used;
}
