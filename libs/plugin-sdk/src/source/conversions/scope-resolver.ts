import { Failure, type Entity } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Inject, Injectable } from '@nestjs/common';
import { ScopeConfig, type Scope } from '../entities';
import { domainIdOf, SOURCE_MODEL, type ResolvedScope, type SourceModel } from '../model';

export interface ConfiguredScope<Fields = unknown, Rules = unknown> extends ResolvedScope<Fields, Rules> {
  configuredEntities: Entity[];
}

export function unknownScope(plugin: string, connectionId: number, scopeId: string): Failure {
  return new Failure('notFound', `${plugin} connection ${connectionId} has no scope "${scopeId}"`);
}

@Injectable()
export class ScopeResolver {
  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    private readonly database: Database,
  ) {}

  /** Loads scopes with their rules in two queries. It reads plain rows, since a plan may ask for 10,000. */
  async load(connectionId: number, scopeIds: string[]): Promise<(scopeId: string) => ConfiguredScope> {
    const rows = await this.database.query<Pick<Scope, 'scopeId' | 'fields'> & { scopeConfig: number | null }>(
      `select scope_id as "scopeId", scope_config_id as "scopeConfig", fields
       from scopes where connection_id = $1 and scope_id = any($2)`,
      [connectionId, scopeIds],
    );
    const configs = await this.database.em.find(ScopeConfig, { connection: connectionId });
    const unconfigured = { rules: this.model.rules.parse({}), configuredEntities: [] };
    const configById = new Map(
      configs.map(({ id, rules, entities }) => [
        id,
        { rules: this.model.rules.parse(rules), configuredEntities: entities },
      ]),
    );
    const rowById = new Map(rows.map((row) => [row.scopeId, row]));
    return (scopeId) => {
      const row = rowById.get(scopeId);
      if (!row) throw unknownScope(this.model.name, connectionId, scopeId);
      const config = (row.scopeConfig ? configById.get(row.scopeConfig) : undefined) ?? unconfigured;
      return {
        connectionId,
        scopeId,
        domainId: domainIdOf(this.model, connectionId, scopeId),
        fields: row.fields,
        ...config,
      };
    };
  }
}
