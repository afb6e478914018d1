import { isDeepStrictEqual } from 'node:util';
import { Failure, parse, type JsonObject } from '@leadline/contracts';
import { Database, isBrokenReference, isDuplicate } from '@leadline/database';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Inject, Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { ScopeConfigView } from '../api';
import { Conversions } from '../conversions/conversions';
import { ScopeConfig } from '../entities';
import { FORMS, patched, type Forms } from '../forms';

type Draft = z.output<Forms['scopeConfig']>;

export function scopeConfigView({ id, connection, name, entities, rules }: ScopeConfig): ScopeConfigView {
  return { id, connectionId: connection.id, name, entities, ...rules };
}

function columnsOf({
  id,
  connectionId,
  name,
  entities,
  ...rules
}: Draft): Pick<ScopeConfig, 'name' | 'entities' | 'rules'> {
  return { name, entities, rules };
}

@Injectable()
export class ScopeConfigs {
  constructor(
    @Inject(FORMS) private readonly forms: Forms,
    private readonly database: Database,
    private readonly conversions: Conversions,
  ) {}

  list(connection: number): Promise<ScopeConfig[]> {
    return this.database.em.find(ScopeConfig, { connection }, { orderBy: { id: 'asc' } });
  }

  get(connection: number, id: number, em = this.database.em): Promise<ScopeConfig> {
    const failHandler = (): Failure => new Failure('notFound', `Connection ${connection} has no scope config ${id}`);
    return em.findOneOrFail(ScopeConfig, { connection, id }, { failHandler });
  }

  create(connection: number, draft: Draft): Promise<ScopeConfig> {
    return this.write((em) => Promise.resolve(em.create(ScopeConfig, { connection, ...columnsOf(draft) })));
  }

  async update(connectionId: number, id: number, changes: JsonObject): Promise<ScopeConfig> {
    const saved = await this.write(async (em) => {
      const config = await this.get(connectionId, id, em);
      const next = columnsOf(parse(this.forms.scopeConfig, patched(scopeConfigView(config), changes)));
      if (!isDeepStrictEqual([next.rules, next.entities], [config.rules, config.entities])) {
        await this.conversions.announceNewRules(em, connectionId, { scopeConfig: id });
      }
      return Object.assign(config, next);
    });
    await this.conversions.updateNotices(connectionId);
    return saved;
  }

  async delete(connectionId: number, id: number): Promise<ScopeConfig> {
    const config = await this.get(connectionId, id);
    await this.database.em.nativeDelete(ScopeConfig, id).catch((error: unknown) => {
      throw isBrokenReference(error) ? new Failure('conflict', `Scope config ${id} is still in use by a scope`) : error;
    });
    return config;
  }

  private write(change: (em: EntityManager) => Promise<ScopeConfig>): Promise<ScopeConfig> {
    return this.database.edit(change).catch((error: unknown) => {
      throw isDuplicate(error)
        ? new Failure('conflict', 'name: another scope config of this connection has this name')
        : error;
    });
  }
}
