import 'reflect-metadata';
import { setImmediate } from 'node:timers/promises';
import { serviceApi, type ServiceContract, type Settings } from '@leadline/contracts';
import { Module, type DynamicModule, type INestApplication, type ModuleMetadata, type Type } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { MicroserviceOptions, ServerNats } from '@nestjs/microservices';
import type { NatsConnection } from 'nats';
import { Background } from './background';
import { TracingInterceptor } from './handling/tracing.interceptor';
import { log, withLogContext } from './log';
import { HandlingModule, MessagingModule } from './messaging.module';
import { checkDependencies } from './probes/health';
import { natsServer, prefixPatterns, stopTakingRequests } from './rpc/nats-server';
import { EventServer } from './streams/event-server';

export interface RunningService {
  /** Throws, naming what the service cannot reach. */
  checkReady(): Promise<void>;
  stop(): Promise<void>;
}

export interface Service<Running extends RunningService = RunningService> extends ServiceContract {
  /** It passes much data through and keeps little, so its own process trades some speed for flat memory. */
  streamsData?: boolean;
  start(settings: Settings): Promise<Running>;
}

/** A module, or only its controllers and providers. */
type RootModule = Type | DynamicModule | ModuleMetadata;

@Module({})
class ServiceModule {}

/** A service's root module, with the settings and the clients of NATS added. */
export function rootModule(name: string, settings: Settings, own: RootModule): DynamicModule {
  log.level = settings.get('LEADLINE_LOG_LEVEL');
  return withImport(own, MessagingModule.forRoot(name, settings));
}

function withImport(own: RootModule, imported: DynamicModule): DynamicModule {
  const root: DynamicModule = typeof own === 'function' ? { module: own } : { module: ServiceModule, ...own };
  return { ...root, imports: [imported, ...(root.imports ?? [])] };
}

/** A Nest application with two transports: NATS for the requests of `contract`, and JetStream for events. */
export function defineService(contract: ServiceContract, own: RootModule): Service {
  const { name } = contract;
  const served = { name, api: { ...contract.api, ...serviceApi } };
  const start = async (settings: Settings): Promise<RunningService> => {
    const root = withImport(rootModule(name, settings, own), HandlingModule.forRoot(served));
    const app = await NestFactory.create(root, { logger: false, abortOnError: false });
    const requests = natsServer(settings.require('NATS_URL'), name);
    for (const strategy of [requests, app.get(EventServer)]) {
      app.connectMicroservice<MicroserviceOptions>({ strategy }, { inheritAppConfig: true });
    }
    prefixPatterns(requests, served);
    await app.init();
    await app.startAllMicroservices();
    // Only now does the broker know the subscriptions.
    await requests.unwrap<NatsConnection>().flush();
    app.get(Background).start();
    log.info('Ready');
    return { checkReady: () => checkDependencies(app), stop: () => stop(app, requests) };
  };
  return { ...contract, start: (settings) => withLogContext({ service: name }, () => start(settings)) };
}

/** Answers every request that it has taken. Nest needs a turn of the event loop to start a handler and to send a reply. */
async function stop(app: INestApplication, requests: ServerNats): Promise<void> {
  // Events are read in the background, and would otherwise keep a handler running for ever.
  await Promise.all([stopTakingRequests(requests), app.get(Background).stop()]);
  await setImmediate();
  await app.get(TracingInterceptor).running.none();
  await setImmediate();
  await app.close();
}
