import type { Input, namingApi, Output } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Controller, Inject } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { Connections } from '../connections/connections';
import { SOURCE_MODEL, type SourceModel } from '../model';

type Naming = typeof namingApi.nameScopes;

const NAMES = `
  select scope_id as "scopeId", coalesce(fields ->> $3, scope_id) as name
  from scopes where connection_id = $1 and scope_id = any($2) order by scope_id`;

@Controller()
export class NamesController {
  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    private readonly connections: Connections,
    private readonly database: Database,
  ) {}

  @MessagePattern('nameScopes')
  async nameScopes({ connectionId, scopeIds }: Input<Naming>): Promise<Output<Naming>> {
    const { name } = await this.connections.get(connectionId);
    const nameField = this.model.scopeNames?.nameField ?? this.model.scopeKey;
    return { name, scopes: await this.database.query(NAMES, [connectionId, scopeIds, nameField]) };
  }
}
