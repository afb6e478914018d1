import {
  Failure,
  invalid,
  mergePlans,
  type MetricSetting,
  type PipelinePlan,
  type PluginFacts,
} from '@leadline/contracts';

export type KnownPlugin = Pick<PluginFacts, 'plugin' | 'kind'> & {
  metric?: Pick<NonNullable<PluginFacts['metric']>, 'runAfter' | 'isProjectMetric'>;
};

const FIELD = 'metrics';

/** After NATS has lost its store, a plugin is unknown until it announces itself again. */
export class UnknownPlugin extends Failure {
  constructor(message: string) {
    super('invalid', `${FIELD}: ${message}`, [{ field: FIELD, message }]);
  }
}

/** Sources come first, side by side; then each wave of metric plugins, side by side. */
export function assemble(sourcePlans: PipelinePlan[], metricPlans: PipelinePlan[][]): PipelinePlan {
  return [sourcePlans, ...metricPlans].flatMap(mergePlans);
}

/**
 * The metric plugins that a project needs, in waves: each comes in the first wave after all that it names in `runAfter`.
 * A plugin that is named there is pulled in; a source is already satisfied, since sources run first.
 */
export function metricWaves(
  settings: Pick<MetricSetting, 'pluginName' | 'enable'>[],
  plugins: KnownPlugin[],
): string[][] {
  const pluginByName = new Map(plugins.map((plugin) => [plugin.plugin, plugin]));
  const switchedOff = new Set(settings.filter(({ enable }) => !enable).map(({ pluginName }) => pluginName));
  const waveByName = new Map<string, number>();

  const waveOf = (name: string, dependents: string[]): number => {
    const neededBy = dependents.at(-1);
    const plugin = pluginByName.get(name);
    if (!plugin)
      throw new UnknownPlugin(
        neededBy ? `${neededBy} runs after "${name}", which is no known plugin` : `there is no plugin named "${name}"`,
      );
    if (!neededBy && !plugin.metric?.isProjectMetric)
      throw invalid(FIELD, `${name} is not a project metric, and cannot be enabled`);
    if (!plugin.metric) return -1;
    if (neededBy && switchedOff.has(name))
      throw invalid(FIELD, `${neededBy} runs after ${name}, which the project has switched off`);
    if (dependents.includes(name)) {
      const cycle = [...dependents.slice(dependents.indexOf(name)), name];
      throw invalid(FIELD, `runAfter has a cycle: ${cycle.join(' -> ')}`);
    }
    const wave =
      waveByName.get(name) ??
      1 + Math.max(-1, ...plugin.metric.runAfter.map((earlier) => waveOf(earlier, [...dependents, name])));
    waveByName.set(name, wave);
    return wave;
  };

  const enabled = settings.filter(({ enable }) => enable).map(({ pluginName }) => pluginName);
  for (const name of enabled.sort()) waveOf(name, []);

  const waves: string[][] = [];
  for (const [name, wave] of waveByName) (waves[wave] ??= []).push(name);
  return waves.map((names) => names.sort());
}
