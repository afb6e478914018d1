import { Settings, type ServiceContract } from '@leadline/contracts';
import { Module, type DynamicModule } from '@nestjs/common';
import { APP_FILTER, APP_INTERCEPTOR, APP_PIPE, DiscoveryModule } from '@nestjs/core';
import { TerminusModule } from '@nestjs/terminus';
import { Background } from './background';
import { ContractPipe } from './handling/contract.pipe';
import { FailureFilter } from './handling/failure.filter';
import { CONTRACT } from './handling/message';
import { TracingInterceptor } from './handling/tracing.interceptor';
import { Health, HealthController } from './probes/health';
import { Bus } from './rpc/bus';
import { EventServer } from './streams/event-server';
import { Events } from './streams/events';
import { PluginDirectory } from './streams/plugin-directory';
import { TaskQueue } from './streams/task-queue';

/** Gives every module of a service its settings and the clients of NATS. */
@Module({ imports: [DiscoveryModule, TerminusModule.forRoot({ logger: false })] })
export class MessagingModule {
  static forRoot(service: string, settings: Settings): DynamicModule {
    const providers = [
      { provide: Settings, useValue: settings },
      { provide: Bus, useFactory: () => Bus.connect(settings.require('NATS_URL'), service) },
      Background,
      Events,
      Health,
      PluginDirectory,
      TaskQueue,
    ];
    return { module: MessagingModule, global: true, providers, exports: providers };
  }
}

/** What every request and event passes through on its way to a handler. */
@Module({
  controllers: [HealthController],
  providers: [
    EventServer,
    TracingInterceptor,
    { provide: APP_INTERCEPTOR, useExisting: TracingInterceptor },
    { provide: APP_PIPE, useClass: ContractPipe },
    { provide: APP_FILTER, useClass: FailureFilter },
  ],
})
export class HandlingModule {
  static forRoot(contract: ServiceContract): DynamicModule {
    return { module: HandlingModule, providers: [{ provide: CONTRACT, useValue: contract }] };
  }
}
