import { isDeepStrictEqual } from 'node:util';
import { Failure, freeName, groupBy, parse, type JsonObject } from '@leadline/contracts';
import { Database, isBrokenReference, isDuplicate } from '@leadline/database';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Inject, Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { ScopeConfigView } from '../api';
import { Conversions } from '../conversions/conversions';
import { Scope, ScopeConfig } from '../entities';
import { FORMS, patched, type Forms } from '../forms';
import type { RuleChange } from '../suggestions/suggester';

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

  /** Changes the rules of some scopes alone. If they have no config, or share theirs with others, they get a new one. */
  async changeRules(connection: number, changes: RuleChange[]): Promise<void> {
    await this.write(async (em) => {
      const names = (await em.find(ScopeConfig, { connection })).map(({ name }) => name);
      const all = await em.find(Scope, { connection }, { populate: ['scopeConfig'] });
      for (const { scopeIds, rulesFor } of changes) {
        const chosen = new Set(scopeIds);
        const changing = all.filter(({ scopeId }) => chosen.has(scopeId));
        for (const [config, scopes] of groupBy(changing, ({ scopeConfig }) => scopeConfig ?? null)) {
          const isShared = all.some(({ scopeId, scopeConfig }) => scopeConfig === config && !chosen.has(scopeId));
          const own = isShared ? null : config;
          const { rules = {}, entities = [] } = config ?? {};
          const name = own?.name ?? freeName('Suggested rules', names);
          const next = columnsOf(parse(this.forms.scopeConfig, patched({ ...rules, name, entities }, rulesFor(rules))));
          const saved = own ? Object.assign(own, next) : em.create(ScopeConfig, { connection, ...next });
          for (const scope of scopes) scope.scopeConfig = saved;
          names.push(name);
        }
      }
      await this.conversions.announceNewRules(em, connection, { scopeId: changes.flatMap(({ scopeIds }) => scopeIds) });
    });
    await this.conversions.updateNotices(connection);
  }

  async delete(connectionId: number, id: number): Promise<ScopeConfig> {
    const config = await this.get(connectionId, id);
    await this.database.em.nativeDelete(ScopeConfig, id).catch((error: unknown) => {
      throw isBrokenReference(error) ? new Failure('conflict', `Scope config ${id} is still in use by a scope`) : error;
    });
    return config;
  }

  private write<Result>(change: (em: EntityManager) => Promise<Result>): Promise<Result> {
    return this.database.edit(change).catch((error: unknown) => {
      throw isDuplicate(error)
        ? new Failure('conflict', 'name: another scope config of this connection has this name')
        : error;
    });
  }
}
