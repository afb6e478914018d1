import {
  checkOf,
  messageOf,
  metricPlugin,
  onlyReceives,
  runnerService,
  type DomainScope,
  type Finding,
  type Input,
  type ProjectApi as Api,
  type Readiness,
  type ReadinessCheck,
} from '@leadline/contracts';
import { Bus, PluginDirectory } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { Blueprint } from '../blueprints/blueprint.entity';
import { Projects } from '../projects/projects';
import { settingsOf } from '../projects/views';
import { lastSyncFinding, metricsFinding, scopesFinding, unanswered } from './findings';

function ownCheck(check: string, finding: Finding): ReadinessCheck {
  return checkOf({ plugin: null, check, entity: null }, finding);
}

/** The report is most needed when something is broken, so a service that is down becomes one of its findings. */
@Controller()
export class ReadinessController {
  constructor(
    private readonly projects: Projects,
    private readonly bus: Bus,
    private readonly directory: PluginDirectory,
  ) {}

  @MessagePattern('getReadiness')
  async getReadiness(key: Input<Api['getReadiness']>): Promise<Readiness> {
    const { project, scopes } = await this.projects.withScopes(key);
    const enabled = settingsOf(project)
      .metrics.filter(({ enable }) => enable)
      .map(({ pluginName }) => pluginName);
    const asked = await Promise.all([
      this.checkLastSync(project.blueprint),
      ...enabled.map((plugin) => this.askMetric(plugin, project.blueprint.id, scopes)),
    ]);
    const checks = [
      ownCheck('metrics', metricsFinding(enabled)),
      ownCheck('scopes', scopesFinding(new Set(scopes.map(({ rowId }) => rowId)).size)),
      ...asked.flat(),
    ];
    return { ready: checks.every(({ ok, optional }) => ok || optional), checks };
  }

  private async checkLastSync({ id, connections }: Blueprint): Promise<ReadinessCheck[]> {
    const receivers = (await this.directory.list()).filter(onlyReceives).map(({ plugin }) => plugin);
    if (connections.every(({ pluginName }) => receivers.includes(pluginName))) return [];
    const finding = await this.bus.call(runnerService, 'lastSyncs', { projectIds: [id] }).then(
      ([sync]) => lastSyncFinding(sync),
      (error: unknown) => unanswered(runnerService.name, messageOf(error)),
    );
    return [ownCheck('lastSync', finding)];
  }

  private askMetric(plugin: string, projectId: number, scopes: DomainScope[]): Promise<ReadinessCheck[]> {
    return this.bus
      .call(metricPlugin(plugin), 'checkData', { projectId, scopes })
      .catch((error: unknown) => [
        checkOf({ plugin, check: 'available', entity: null }, unanswered(plugin, messageOf(error))),
      ]);
  }
}
