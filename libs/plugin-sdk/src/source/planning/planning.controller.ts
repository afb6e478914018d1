import { Failure, mergePlans, type Input, type Output } from '@leadline/contracts';
import { parseLakeId } from '@leadline/lake';
import { Controller, Inject } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { SourceApi } from '../api';
import { Connections } from '../connections/connections';
import { ScopeResolver } from '../conversions/scope-resolver';
import { effectiveEntities, SOURCE_MODEL, tablesFor, type GitAccess, type SourceModel } from '../model';
import { Scopes } from '../scopes/scopes';

@Controller()
export class PlanningController {
  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    private readonly connections: Connections,
    private readonly scopes: Scopes,
    private readonly resolver: ScopeResolver,
  ) {}

  @MessagePattern('plan')
  async plan({ connectionId, scopes, syncPolicy }: Input<SourceApi['plan']>): Promise<Output<SourceApi['plan']>> {
    const { settings: connection } = await this.connections.get(connectionId);
    const resolve = await this.resolver.load(
      connectionId,
      scopes.map(({ id }) => id),
    );
    const planned = scopes.map(({ id, entities: chosen }) => {
      const scope = resolve(id);
      const entities = effectiveEntities(this.model, chosen, scope.configuredEntities);
      return { entities, connection, createdDateAfter: syncPolicy.createdDateAfter, ...scope };
    });
    return {
      plan: mergePlans(planned.map((scope) => this.model.planScope(scope))),
      scopes: planned.flatMap(({ scopeId, domainId, entities }) =>
        tablesFor(entities).map((table) => ({ scopeId, table, rowId: domainId })),
      ),
    };
  }

  @MessagePattern('gitAccess')
  async gitAccess({ repoId, url }: Input<SourceApi['gitAccess']>): Promise<GitAccess> {
    const id = parseLakeId(repoId);
    if (!id || !this.model.gitAccess) throw new Failure('notFound', `${this.model.name} has no repository ${repoId}`);
    await this.scopes.get(id.connectionId, id.key);
    const connection = this.model.connection.parse(await this.connections.reveal(id.connectionId));
    const { host, credentials, ...transport } = await this.model.gitAccess(connection);
    return isSameOrigin(url, host) ? { ...transport, credentials } : transport;
  }

  @MessagePattern('whyNoRepository')
  async whyNoRepository({ repoId }: Input<SourceApi['whyNoRepository']>): Promise<{ reason: string | null }> {
    const id = parseLakeId(repoId);
    if (!id || !this.model.whyNoRepository) return { reason: null };
    const { fields } = await this.scopes.get(id.connectionId, id.key);
    const connection = this.model.connection.parse(await this.connections.reveal(id.connectionId));
    return { reason: (await this.model.whyNoRepository(connection, this.model.scope.parse(fields))) ?? null };
  }
}

function isSameOrigin(url: string, trusted: string | undefined): boolean {
  return trusted !== undefined && URL.parse(url)?.origin === new URL(trusted).origin;
}
