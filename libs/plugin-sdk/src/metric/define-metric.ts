import {
  checkOf,
  http,
  jsonSchemaOf,
  metricApi,
  parse,
  type DataRequirement,
  type DomainScope,
  type Input,
  type PipelinePlan,
  type ReadinessCheck,
} from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import type { Service } from '@leadline/messaging';
import { Controller, Inject, Optional, type Type } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { z } from 'zod';
import { definePlugin, type Extensions } from '../plugin';
import type { Tasks } from '../tasks/tasks';
import { checkNameOf, checkRequirement } from './requirements';

export interface ReadinessChecker {
  check: (request: Input<typeof metricApi.checkData>) => Promise<ReadinessCheck[]>;
}

const READINESS_CHECKER = Symbol('ReadinessChecker');

export interface MetricDefinition<Options> extends Extensions {
  name: string;
  title: string;
  /** Raise it when the same lake gives other results, so that every project is calculated again. 1 if absent. */
  rulesVersion?: number;
  requiredDataEntities: DataRequirement[];
  /** Only such a plugin can be enabled on a project. Others run because one names them in `runAfter`. */
  isProjectMetric: boolean;
  runAfter: string[];
  /** Validates a project's `pluginOption`, and draws its form. Every field needs a default or must be optional. */
  settings: z.ZodType<Options>;
  plan: (request: { projectName: string; options: Options; scopes: DomainScope[] }) => PipelinePlan;
  tasks: Tasks;
  /** Replaces the default checks, which only look for a row of each of the `requiredDataEntities`. */
  readiness?: Type<ReadinessChecker>;
}

export function defineMetric<Options>(definition: MetricDefinition<Options>): Service {
  const { name, title, rulesVersion, requiredDataEntities, isProjectMetric, runAfter, settings, tasks } = definition;
  const parseOptions = (options: unknown): Options => parse(settings, options, `${name}.pluginOption`);

  @Controller()
  class MetricController {
    constructor(
      private readonly lake: Lake,
      @Optional() @Inject(READINESS_CHECKER) private readonly readiness?: ReadinessChecker,
    ) {}

    @MessagePattern('checkData')
    checkData(request: Input<typeof metricApi.checkData>): Promise<ReadinessCheck[]> {
      const check = async (requirement: DataRequirement): Promise<ReadinessCheck> =>
        checkOf(
          { plugin: name, check: checkNameOf(requirement), entity: requirement.model },
          await checkRequirement(this.lake, request.scopes, requirement),
        );
      return this.readiness?.check(request) ?? Promise.all(requiredDataEntities.map(check));
    }

    @MessagePattern('checkSettings')
    checkSettings({ options }: Input<typeof metricApi.checkSettings>): void {
      parseOptions(options);
    }

    @MessagePattern('checkOptions')
    checkOptions({ body }: { body: Options }): Options {
      return body;
    }

    @MessagePattern('plan')
    plan(request: Input<typeof metricApi.plan>): PipelinePlan {
      return definition.plan({ ...request, options: parseOptions(request.options) });
    }
  }

  const metric = { requiredDataEntities, isProjectMetric, runAfter, settings: jsonSchemaOf(settings) };
  const route = http('POST', `/plugins/${name}/check`, "Check a project's pluginOption, and save nothing", {
    readOnly: true,
  });
  const api = { ...metricApi, checkOptions: { route, input: z.object({ body: settings }), output: settings } };
  const checkers = definition.readiness ? [{ provide: READINESS_CHECKER, useClass: definition.readiness }] : [];
  const builtIn = { api, controllers: [MetricController], providers: checkers };
  return definePlugin({ plugin: name, title, kind: 'metric', rulesVersion, metric }, tasks, builtIn, definition);
}
