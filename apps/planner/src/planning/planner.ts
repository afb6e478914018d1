import {
  Failure,
  invalid,
  metricPlugin,
  sourcePlugin,
  SYNC_POLICY_VERSION,
  type BlueprintConnection,
  type DomainScope,
  type Input,
  type Manifest,
  type MetricSetting,
  type Output,
  type PipelinePlan,
  type PlannerApi,
  type PlanTask,
} from '@leadline/contracts';
import { Bus, PluginDirectory } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { withFilters } from '../assembly/filters';
import { assemble, metricWaves } from '../assembly/stage-order';

export type PlanRequest = Input<PlannerApi['plan']>;
type Planned = Output<PlannerApi['plan']>;

/** Asks plugins for their stages. One that fails or stays silent fails the whole request. */
@Injectable()
export class Planner {
  constructor(
    private readonly directory: PluginDirectory,
    private readonly bus: Bus,
  ) {}

  async planSync(request: PlanRequest): Promise<Planned> {
    const plugins = await this.directory.list();
    const sources = await Promise.all(
      request.connections.map((connection, index) =>
        this.askSource(connection, `blueprint.connections[${index}]`, request, plugins),
      ),
    );
    const scopes = sources.flatMap((source) => source.scopes);
    const metricPlans = await this.askMetrics(request.projectName, request.metrics, scopes, plugins);
    return {
      plan: assemble(
        sources.map(({ plan }) => plan),
        metricPlans,
      ),
      scopes,
    };
  }

  /** A plan that fetches nothing. */
  async planMetrics(projectName: string, metrics: MetricSetting[], scopes: DomainScope[]): Promise<PipelinePlan> {
    return assemble([], await this.askMetrics(projectName, metrics, scopes, await this.directory.list()));
  }

  /** The metrics, after a fetch of the repositories. A plugin that is down is left out, and named in `outage`. */
  async planWithCommits(
    request: PlanRequest,
    scopes: DomainScope[],
  ): Promise<{ plan: PipelinePlan; outage?: Failure }> {
    const metricStages = await this.planMetrics(request.projectName, request.metrics, scopes);
    if (metricStages.length === 0) return { plan: [] };
    const plugins = await this.directory.list();
    const fetchers = plugins.filter(({ fetchesCommits }) => fetchesCommits).map(({ plugin }) => plugin);
    const withCode = plugins.filter(({ source }) => source?.entities.includes('CODE')).map(({ plugin }) => plugin);
    const fetchesOf = async (connection: BlueprintConnection): Promise<PlanTask[]> => {
      const { plan } = await this.askSource(connection, 'connections', request, plugins);
      const tasks = plan.flat().filter(({ plugin }) => fetchers.includes(plugin));
      for (const plugin of new Set(tasks.map((task) => task.plugin))) {
        if (!(await this.bus.isUp(plugin))) throw new Failure('unavailable', `${plugin} is not running`);
      }
      return tasks;
    };
    const sources = await Promise.allSettled(
      request.connections.filter(({ pluginName }) => withCode.includes(pluginName)).map(fetchesOf),
    );
    const fetches = sources.flatMap((source) => (source.status === 'fulfilled' ? source.value : []));
    const outage = sources
      .map((source): unknown => source.status === 'rejected' && source.reason)
      .find((error): error is Failure => error instanceof Failure && error.isTransient);
    return { plan: fetches.length > 0 ? [fetches, ...metricStages] : metricStages, outage };
  }

  async checkSettings(metrics: MetricSetting[]): Promise<void> {
    const plugins = await this.directory.list();
    for (const { pluginName, pluginOption } of metrics) {
      requirePlugin(plugins, 'metric', pluginName, 'metrics.pluginName');
      await this.bus.call(metricPlugin(pluginName), 'checkSettings', { options: pluginOption });
    }
  }

  private async askSource(
    connection: BlueprintConnection,
    field: string,
    request: PlanRequest,
    plugins: Manifest[],
  ): Promise<Planned> {
    const { pluginName, connectionId, scopes } = connection;
    requirePlugin(plugins, 'source', pluginName, `${field}.pluginName`);
    const answer = await this.bus
      .call(sourcePlugin(pluginName), 'plan', {
        connectionId,
        scopes: scopes.map(({ scopeId, entities }) => ({ id: scopeId, entities })),
        syncPolicy: {
          version: SYNC_POLICY_VERSION,
          skipOnFail: request.skipOnFail,
          createdDateAfter: request.timeAfter,
        },
      })
      .catch((error: unknown) => {
        // What the plugin cannot find is a wrong value in the blueprint, not a missing page.
        throw error instanceof Failure && !error.isTransient ? invalid(field, error.message) : error;
      });
    return { plan: answer.plan, scopes: withFilters(answer.scopes, scopes) };
  }

  private askMetrics(
    projectName: string,
    metrics: MetricSetting[],
    scopes: DomainScope[],
    plugins: Manifest[],
  ): Promise<PipelinePlan[][]> {
    const ask = (name: string): Promise<PipelinePlan> => {
      const options = metrics.find(({ pluginName }) => pluginName === name)?.pluginOption ?? {};
      return this.bus.call(metricPlugin(name), 'plan', { projectName, options, scopes });
    };
    return Promise.all(metricWaves(metrics, plugins).map((wave) => Promise.all(wave.map(ask))));
  }
}

function requirePlugin(plugins: Manifest[], kind: Manifest['kind'], name: string, field: string): void {
  const known = plugins.filter((plugin) => plugin.kind === kind).map(({ plugin }) => plugin);
  if (!known.includes(name))
    throw invalid(field, `there is no ${kind} plugin named "${name}", only ${known.join(', ')}`);
}
