import { invalid, WHOLE_CONNECTION, type Input, type Output } from '@leadline/contracts';
import { effectiveEntities, tablesFor } from '@leadline/plugin-sdk';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { WebhookApi as Api } from './api';
import { Connections } from './connections/connections';
import { Reconversion } from './deliveries/reconversion';
import { domainIdOf, SOURCE } from './source';

@Controller()
export class PlanningController {
  constructor(
    private readonly connections: Connections,
    private readonly reconversion: Reconversion,
  ) {}

  @MessagePattern('plan')
  async plan({ connectionId, scopes }: Input<Api['plan']>): Promise<Output<Api['plan']>> {
    await this.connections.get(connectionId);
    if (scopes.some(({ id }) => id !== WHOLE_CONNECTION))
      throw invalid('scopes', `a webhook connection needs none; to narrow it, list the scopeId "${WHOLE_CONNECTION}"`);
    // It has no task that could do this, and the metrics that follow in the plan must find current rows.
    await this.reconversion.finish(connectionId);
    const tables = tablesFor(effectiveEntities(SOURCE, scopes[0]?.entities ?? [], []));
    return {
      plan: [],
      scopes: tables.map((table) => ({ scopeId: WHOLE_CONNECTION, table, rowId: domainIdOf(connectionId) })),
    };
  }

  @MessagePattern('nameScopes')
  async nameScopes({ connectionId }: Input<Api['nameScopes']>): Promise<Output<Api['nameScopes']>> {
    return { name: (await this.connections.get(connectionId)).name, scopes: [] };
  }

  /** Its one scope exists for as long as the connection does. */
  @MessagePattern('findMissingScopes')
  async findMissingScopes({ connectionId }: Input<Api['findMissingScopes']>): Promise<string[]> {
    await this.connections.get(connectionId);
    return [];
  }
}
