import 'reflect-metadata';
import { Settings, type ServiceContract } from '@leadline/contracts';
import { Module, type DynamicModule, type ModuleMetadata } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import type { MicroserviceOptions } from '@nestjs/microservices';
import { Background } from './background';
import { log, withLogContext } from './log';
import { checkDependencies } from './probes/health';
import { Bus } from './rpc/bus';
import { KeepErrors } from './rpc/handler';
import { RpcServer } from './rpc/server';
import { Events } from './streams/events';
import { PluginDirectory } from './streams/plugin-directory';
import { TaskQueue } from './streams/task-queue';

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

@Module({})
class ServiceRoot {}

/** A service's own controllers and providers, joined by the settings and by all that speaks NATS. */
export function rootModule(name: string, settings: Settings, own: ModuleMetadata): DynamicModule {
  log.level = settings.get('LEADLINE_LOG_LEVEL');
  return {
    ...own,
    module: ServiceRoot,
    providers: [
      { provide: Settings, useValue: settings },
      { provide: Bus, useFactory: () => Bus.connect(settings.require('NATS_URL'), name) },
      Background,
      Events,
      PluginDirectory,
      TaskQueue,
      ...(own.providers ?? []),
    ],
  };
}

/** A Nest microservice that answers `contract` over NATS. */
export function defineService(contract: ServiceContract, own: ModuleMetadata): Service {
  const { name } = contract;
  const start = async (settings: Settings): Promise<RunningService> => {
    const checkReady = (): Promise<void> => checkDependencies(app);
    const app = await NestFactory.createMicroservice<MicroserviceOptions>(rootModule(name, settings, own), {
      strategy: new RpcServer(contract, settings.require('NATS_URL'), checkReady),
      logger: false,
      abortOnError: false,
    });
    app.useGlobalFilters(new KeepErrors());
    await app.listen();
    app.get(Background).start();
    log.info('Ready');
    return { checkReady, stop: () => app.close() };
  };
  return { ...contract, start: (settings) => withLogContext({ service: name }, () => start(settings)) };
}
