import type { Input, Output } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { ScopeDetail, ScopeView, SourceApi } from '../api';
import { Connections } from '../connections/connections';
import { Removal } from '../connections/removal';
import type { Scope } from '../entities';
import { scopeConfigView } from '../scope-configs/scope-configs';
import { Scopes, scopeView } from './scopes';

function scopeDetail(scope: Scope): ScopeDetail {
  const { scopeId, scopeConfig } = scope;
  return { scopeId, scope: scopeView(scope), scopeConfig: scopeConfig ? scopeConfigView(scopeConfig) : null };
}

@Controller()
export class ScopesController {
  constructor(
    private readonly connections: Connections,
    private readonly scopes: Scopes,
    private readonly removal: Removal,
  ) {}

  @MessagePattern('listScopes')
  async listScopes({
    connectionId,
    ...paging
  }: Input<SourceApi['listScopes']>): Promise<Output<SourceApi['listScopes']>> {
    await this.connections.get(connectionId);
    const [scopes, count] = await this.scopes.list(connectionId, paging);
    return { count, scopes: scopes.map(scopeDetail) };
  }

  @MessagePattern('putScopes')
  async putScopes({ connectionId, body }: Input<SourceApi['putScopes']>): Promise<ScopeView[]> {
    await this.connections.get(connectionId);
    return this.scopes.put(connectionId, body.data);
  }

  @MessagePattern('getScope')
  async getScope({ connectionId, scopeId }: Input<SourceApi['getScope']>): Promise<ScopeDetail> {
    return scopeDetail(await this.scopes.get(connectionId, scopeId));
  }

  @MessagePattern('updateScope')
  async updateScope({ connectionId, scopeId, body }: Input<SourceApi['updateScope']>): Promise<ScopeView> {
    return scopeView(await this.scopes.update(connectionId, scopeId, body));
  }

  @MessagePattern('deleteScope')
  async deleteScope({ connectionId, scopeId }: Input<SourceApi['deleteScope']>): Promise<ScopeView> {
    const scope = await this.scopes.get(connectionId, scopeId);
    await this.removal.remove(connectionId, scopeId);
    return scopeView(scope);
  }

  @MessagePattern('findMissingScopes')
  async findMissingScopes({ connectionId, scopeIds }: Input<SourceApi['findMissingScopes']>): Promise<string[]> {
    await this.connections.get(connectionId);
    const existing = new Set(await this.scopes.ids(connectionId));
    return scopeIds.filter((scopeId) => !existing.has(scopeId));
  }

  @MessagePattern('describeRules')
  describeRules({ rowIds }: Input<SourceApi['describeRules']>): Promise<Output<SourceApi['describeRules']>> {
    return this.scopes.groupByRules(rowIds);
  }
}
