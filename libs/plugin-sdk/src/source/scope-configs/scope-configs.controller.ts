import type { Input } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { ScopeConfigView, SourceApi } from '../api';
import { Connections } from '../connections/connections';
import { ScopeConfigs, scopeConfigView } from './scope-configs';

@Controller()
export class ScopeConfigsController {
  constructor(
    private readonly connections: Connections,
    private readonly configs: ScopeConfigs,
  ) {}

  @MessagePattern('listScopeConfigs')
  async listScopeConfigs({ connectionId }: Input<SourceApi['listScopeConfigs']>): Promise<ScopeConfigView[]> {
    await this.connections.get(connectionId);
    return (await this.configs.list(connectionId)).map(scopeConfigView);
  }

  @MessagePattern('createScopeConfig')
  async createScopeConfig({ connectionId, body }: Input<SourceApi['createScopeConfig']>): Promise<ScopeConfigView> {
    await this.connections.get(connectionId);
    return scopeConfigView(await this.configs.create(connectionId, body));
  }

  @MessagePattern('getScopeConfig')
  async getScopeConfig({ connectionId, configId }: Input<SourceApi['getScopeConfig']>): Promise<ScopeConfigView> {
    return scopeConfigView(await this.configs.get(connectionId, configId));
  }

  @MessagePattern('updateScopeConfig')
  async updateScopeConfig({
    connectionId,
    configId,
    body,
  }: Input<SourceApi['updateScopeConfig']>): Promise<ScopeConfigView> {
    return scopeConfigView(await this.configs.update(connectionId, configId, body));
  }

  @MessagePattern('deleteScopeConfig')
  async deleteScopeConfig({ connectionId, configId }: Input<SourceApi['deleteScopeConfig']>): Promise<ScopeConfigView> {
    return scopeConfigView(await this.configs.delete(connectionId, configId));
  }
}
