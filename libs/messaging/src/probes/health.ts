import { Failure, messageOf, type Output, type serviceApi } from '@leadline/contracts';
import { Controller, Injectable, type INestApplicationContext, type ServiceUnavailableException } from '@nestjs/common';
import { DiscoveryService } from '@nestjs/core';
import { MessagePattern } from '@nestjs/microservices';
import {
  HealthCheckService,
  HealthIndicatorService,
  type HealthCheckResult,
  type HealthIndicatorResult,
} from '@nestjs/terminus';
import { firstValueFrom, from, timeout } from 'rxjs';

const TIMEOUT_MS = 1500;

/** A provider that a service cannot work without. */
interface Dependency {
  readonly dependencyName: string;
  ping(): Promise<unknown>;
}

/** A provider that can tell an operator of trouble which does not stop the service. */
export interface HealthWarner {
  healthWarnings(): string[];
}

@Injectable()
export class Health {
  constructor(
    private readonly discovery: DiscoveryService,
    private readonly checks: HealthCheckService,
    private readonly indicators: HealthIndicatorService,
  ) {}

  /** Throws, naming the dependencies that do not answer. */
  async check(): Promise<void> {
    const dependencies = this.providersWith<Dependency>('dependencyName');
    const onePerName = new Map(dependencies.map((dependency) => [dependency.dependencyName, dependency]));
    const indicators = [...onePerName.values()].map((dependency) => () => this.indicate(dependency));
    await this.checks.check(indicators).catch((refusal: unknown) => {
      const { error = {} } = (refusal as ServiceUnavailableException).getResponse() as HealthCheckResult;
      const problems = Object.entries(error).map(([name, down]) => `${name} does not answer: ${String(down?.message)}`);
      throw new Failure('unavailable', problems.join('; ') || 'The service is stopping');
    });
  }

  warnings(): string[] {
    return this.providersWith<HealthWarner>('healthWarnings').flatMap((provider) => provider.healthWarnings());
  }

  private indicate(dependency: Dependency): Promise<HealthIndicatorResult> {
    const indicator = this.indicators.check(dependency.dependencyName);
    return firstValueFrom(from(dependency.ping()).pipe(timeout(TIMEOUT_MS))).then(
      () => indicator.up(),
      (error: unknown) => indicator.down(messageOf(error)),
    );
  }

  private providersWith<Provider>(member: keyof Provider): Provider[] {
    const instances = new Set(this.discovery.getProviders().map(({ instance }): unknown => instance));
    return [...instances].filter((instance): instance is Provider => member in Object(instance));
  }
}

@Controller()
export class HealthController {
  constructor(private readonly health: Health) {}

  @MessagePattern('ping')
  async ping(): Promise<Output<typeof serviceApi.ping>> {
    await this.health.check();
    const warnings = this.health.warnings();
    return warnings.length > 0 ? { warnings } : null;
  }
}

export function checkDependencies(app: INestApplicationContext): Promise<void> {
  return app.get(Health).check();
}
