import { setFlagsFromString } from 'node:v8';
import { Failure, messageOf, Settings } from '@leadline/contracts';
import { log } from './log';
import { serveProbes } from './probes/probe-server';
import type { RunningService, Service } from './service';

/** Runs one service as this process, until it is told to stop. */
export function runAlone(service: Service): void {
  // By default, V8 lets garbage grow to three times what is in use before it collects.
  if (service.streamsData) setFlagsFromString('--heap-growing-percent=50');
  let ready: RunningService | undefined;
  const checkReady = (): Promise<void> =>
    ready?.checkReady() ?? Promise.reject(new Failure('unavailable', `${service.name} is starting or stopping`));
  const exitWith = (error: unknown): never => {
    log.fatal({ service: service.name }, messageOf(error));
    process.exit(1);
  };
  const start = async (): Promise<RunningService> => {
    const settings = new Settings(process.env);
    await serveProbes(settings, checkReady);
    return (ready = await service.start(settings));
  };
  const running = start().catch(exitWith);
  const stop = async (): Promise<void> => {
    const started = await running;
    ready = undefined;
    await started.stop();
    log.info({ service: service.name }, 'Stopped');
    process.exit(0);
  };
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => void stop().catch(exitWith));
}
