import { access } from '@leadline/access';
import type { Settings } from '@leadline/contracts';
import { gateway } from '@leadline/gateway';
import { serveProbes, type RunningService, type Service } from '@leadline/messaging';
import { notifier } from '@leadline/notifier';
import { planner } from '@leadline/planner';
import { project } from '@leadline/project';
import { runner } from '@leadline/runner';
import { Teardown } from './lifecycle';
import { builtInPlugins, externalPlugins } from './plugins';

const CORE = [project, planner, runner, access];

export const PLUGINS = builtInPlugins();

/** Starts every service in this process, with those of `LEADLINE_PLUGINS`. They still talk over NATS alone. */
export function startServices(
  settings: Settings,
  plugins: Service[] = PLUGINS,
): Promise<RunningService & { url: string }> {
  return Teardown.undoOnFailure(async (teardown) => {
    const external = externalPlugins(settings.get('LEADLINE_PLUGINS'), [gateway, ...CORE, notifier, ...plugins]);
    const running: RunningService[] = [];
    // Stopping goes the other way round, so that plugins can still hand their tasks back to the runner.
    for (const group of [CORE, [notifier, ...plugins, ...external]]) {
      const starts = group.map((service) => service.start(settings));
      await teardown.startAll(starts);
      running.push(...(await Promise.all(starts)));
    }
    const started = await gateway.start(settings);
    teardown.add(() => started.stop());
    const checkReady = async (): Promise<void> => {
      await Promise.all(running.map((service) => service.checkReady()));
    };
    await serveProbes(settings, checkReady);
    return { url: started.url, checkReady, stop: () => teardown.run() };
  });
}
