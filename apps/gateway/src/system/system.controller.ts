import {
  accessService,
  Failure,
  gatewayService,
  plannerService,
  projectService,
  runnerService,
  serviceApi,
  type Identity,
  type Manifest,
  type Output,
  type PluginInfo,
} from '@leadline/contracts';
import { Bus, PluginDirectory } from '@leadline/messaging';
import { Controller, Delete, Get, Param, Req } from '@nestjs/common';
import type { Request } from 'express';
import { AuditTrail } from '../audit/audit-trail';
import { Access, Identified } from '../auth/access.guard';
import { usedPlugins } from './used-plugins';

const CORE_SERVICES = [projectService, plannerService, runnerService].map(({ name }) => name);

/** What the gateway answers by itself. */
@Controller('api')
export class SystemController {
  /** An installation that has only the two tokens in its settings need not run the access service. */
  private hasSeenAccess = false;

  constructor(
    private readonly audit: AuditTrail,
    private readonly directory: PluginDirectory,
    private readonly bus: Bus,
  ) {}

  @Get('health')
  @Access('public')
  async health(): Promise<Output<typeof gatewayService.api.health>> {
    const [plugins, hasAccess] = await Promise.all([this.directory.list(), this.bus.isUp(accessService.name)]);
    this.hasSeenAccess ||= hasAccess;
    const states = await Promise.all(
      [...CORE_SERVICES, ...plugins.map(({ plugin }) => plugin)].map((name) => this.stateOf(name)),
    );
    const down = states.filter(({ isUp }) => !isUp).map(({ name }) => name);
    const onlyPluginsAreDown = down.length > 0 && !down.some((name) => CORE_SERVICES.includes(name));
    const used = onlyPluginsAreDown ? await this.used(plugins) : new Set(down);
    const needed = down.filter((name) => used.has(name));
    if (needed.length > 0) throw new Failure('unavailable', `Not ready: ${needed.join(', ')}`);
    const warnings = [
      ...(this.hasSeenAccess && !hasAccess ? ['access: not ready, so sessions and named tokens do not work'] : []),
      ...down.map((name) => `${name}: not ready, and no project uses it`),
      ...states.flatMap(({ name, warnings }) => warnings.map((warning) => `${name}: ${warning}`)),
    ];
    return { status: 'ok', ...(warnings.length > 0 && { warnings }) };
  }

  @Get('ping')
  @Access('public')
  ping(): { status: 'ok' } {
    return { status: 'ok' };
  }

  @Get('plugins')
  @Access('viewer')
  async listPlugins(): Promise<PluginInfo[]> {
    return Promise.all((await this.directory.list()).map((manifest) => this.infoOf(manifest)));
  }

  @Delete(['plugins/:pluginName', 'rest/plugins/:pluginName'])
  async removePlugin(
    @Param('pluginName') name: string,
    @Identified() caller: Identity,
    @Req() request: Request,
  ): Promise<PluginInfo> {
    const plugins = await this.directory.list();
    const manifest = plugins.find(({ plugin }) => plugin === name);
    if (!manifest) throw new Failure('notFound', `There is no plugin named "${name}"`);
    const info = await this.infoOf(manifest);
    if (info.available) throw new Failure('conflict', `${name} is running. Stop it first.`);
    if ((await this.used(plugins)).has(name)) throw new Failure('conflict', `A project still needs ${name}`);
    await this.directory.remove(name);
    await this.audit.record(caller, request, {
      action: gatewayService.api.removePlugin.route.summary,
      answer: { name },
    });
    return info;
  }

  private stateOf(name: string): Promise<{ name: string; isUp: boolean; warnings: string[] }> {
    return this.bus.call({ name, api: serviceApi }, 'ping', null).then(
      (answer) => ({ name, isUp: true, warnings: answer?.warnings ?? [] }),
      () => ({ name, isUp: false, warnings: [] }),
    );
  }

  private async infoOf({ routes, protocol, ...facts }: Manifest): Promise<PluginInfo> {
    return { ...facts, available: await this.bus.isUp(facts.plugin) };
  }

  private async used(plugins: Manifest[]): Promise<Set<string>> {
    return usedPlugins(await this.bus.call(projectService, 'listUsedPlugins', {}), plugins);
  }
}
