import {
  invalid,
  LIMITS,
  pageWindow,
  parse,
  type JsonObject,
  type Output,
  type Paging,
  type sourceApi,
} from '@leadline/contracts';
import { Database, storableJson } from '@leadline/database';
import { parseLakeId } from '@leadline/lake';
import { Inject, Injectable } from '@nestjs/common';
import type { z } from 'zod';
import type { ScopeView } from '../api';
import { Conversions } from '../conversions/conversions';
import { unknownScope } from '../conversions/scope-resolver';
import { Scope, ScopeConfig } from '../entities';
import { FORMS, patched, type Forms } from '../forms';
import { domainIdOf, scopeKeyOf, SOURCE_MODEL, type SourceModel } from '../model';

type Draft = z.output<Forms['scope']>;

interface Columns {
  scopeId: string;
  scopeConfigId: number | null;
  fields: JsonObject;
}

/** One statement for up to 10,000 scopes, in key order so that two cannot deadlock. Gives those that got another config. */
const PUT = `
  with sent as (select * from json_to_recordset($2) as ("scopeId" text, "scopeConfigId" int, fields jsonb)), saved as (
    insert into scopes as stored (connection_id, scope_id, scope_config_id, fields) select $1, * from sent order by 2
    on conflict (connection_id, scope_id) do update
    set scope_config_id = excluded.scope_config_id, fields = excluded.fields, version = stored.version + 1
  )
  select "scopeId" from sent join scopes on (connection_id, scope_id) = ($1, "scopeId")
  where scope_config_id is distinct from "scopeConfigId"`;

const GROUP_BY_RULES = `
  select array_agg(asked."rowId") as "rowIds", rules
  from json_to_recordset($1) as asked ("rowId" text, "connectionId" int, key text)
  left join scopes scope on (scope.connection_id, scope_id) = ("connectionId", key)
  left join scope_configs config on config.id = scope_config_id
  group by rules order by count(*) desc, min(config.id)`;

export function scopeView({ connection, scopeId, scopeConfig, fields }: Scope): ScopeView {
  return { ...fields, connectionId: connection.id, scopeId, scopeConfigId: scopeConfig?.id ?? null };
}

@Injectable()
export class Scopes {
  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel<unknown, unknown, JsonObject>,
    @Inject(FORMS) private readonly forms: Forms,
    private readonly database: Database,
    private readonly conversions: Conversions,
  ) {}

  list(connection: number, paging: Paging): Promise<[Scope[], number]> {
    const options = { ...pageWindow(paging), populate: ['scopeConfig'], orderBy: { scopeId: 'asc' } } as const;
    return this.database.em.findAndCount(Scope, { connection }, options);
  }

  async ids(connection: number): Promise<string[]> {
    const query = this.database.em.qb(Scope).select('scopeId').where({ connection });
    return (await query.execute<Pick<Scope, 'scopeId'>[]>()).map(({ scopeId }) => scopeId);
  }

  /** Of all connections, as plain rows. */
  all(): Promise<{ connection: number; scopeId: string; fields: JsonObject }[]> {
    return this.database.em.qb(Scope).select(['connection', 'scopeId', 'fields']).execute();
  }

  get(connection: number, scopeId: string, em = this.database.em): Promise<Scope> {
    return em.findOneOrFail(
      Scope,
      { connection, scopeId },
      {
        populate: ['scopeConfig'],
        failHandler: () => unknownScope(this.model.name, connection, scopeId),
      },
    );
  }

  /** Adds or replaces scopes: all of them, or none. Of two with the same id, the later wins. */
  async put(connectionId: number, drafts: Draft[]): Promise<ScopeView[]> {
    const rows = await this.columnsOf(connectionId, drafts);
    const distinct = new Map(rows.map((row) => [row.scopeId, row]));
    await this.database.transaction(async (transaction) => {
      const reconfigured = await transaction.query<{ scopeId: string }>(PUT, [
        connectionId,
        storableJson([...distinct.values()]),
      ]);
      await this.conversions.announceNewRules(transaction.em, connectionId, {
        scopeId: reconfigured.map(({ scopeId }) => scopeId),
      });
    });
    await this.conversions.updateNotices(connectionId, [...distinct.keys()]);
    return rows.map(({ fields, ...keys }) => ({ ...fields, connectionId, ...keys }));
  }

  async update(connectionId: number, scopeId: string, changes: JsonObject): Promise<Scope> {
    const saved = await this.database.edit(async (em) => {
      const scope = await this.get(connectionId, scopeId, em);
      const draft = parse(this.forms.scope, patched(scopeView(scope), changes));
      const [next] = await this.columnsOf(connectionId, [draft]);
      if (next?.scopeId !== scopeId)
        throw invalid(scopeKeyOf(this.model, draft), "is the scope's id, and cannot change");
      if (next.scopeConfigId !== scopeView(scope).scopeConfigId)
        await this.conversions.announceNewRules(em, connectionId, { scopeId });
      scope.scopeConfig = next.scopeConfigId === null ? null : em.getReference(ScopeConfig, next.scopeConfigId);
      scope.fields = JSON.parse(storableJson(next.fields)) as JsonObject;
      return scope;
    });
    await this.conversions.updateNotices(connectionId, [scopeId]);
    return saved;
  }

  async groupByRules(rowIds: string[]): Promise<Output<typeof sourceApi.describeRules>> {
    const groups = await this.database.query<{ rowIds: string[]; rules: JsonObject | null }>(GROUP_BY_RULES, [
      JSON.stringify(rowIds.map((rowId) => ({ rowId, ...parseLakeId(rowId) }))),
    ]);
    const unset = Object.fromEntries(Object.keys(this.model.rules.shape).map((rule) => [rule, null]));
    return groups.map((group) => ({ ...group, rules: { ...unset, ...this.model.rules.parse(group.rules ?? {}) } }));
  }

  /** Refuses a config of another connection, and an id that is too long for the lake. */
  private async columnsOf(connectionId: number, drafts: Draft[]): Promise<Columns[]> {
    const configs = await this.database.em.find(ScopeConfig, { connection: connectionId }, { fields: ['id'] });
    return drafts.map(({ scopeConfigId = null, ...fields }) => {
      const key = scopeKeyOf(this.model, fields);
      const scopeId = String(fields[key]);
      if (scopeConfigId !== null && !configs.some(({ id }) => id === scopeConfigId)) {
        throw invalid('scopeConfigId', `connection ${connectionId} has no scope config ${scopeConfigId}`);
      }
      if (Array.from(domainIdOf(this.model, connectionId, scopeId)).length > LIMITS.nameLength) {
        throw invalid(key, `makes the scope's id longer than the limit of ${LIMITS.nameLength} characters`);
      }
      return { scopeId, scopeConfigId, fields };
    });
  }
}
