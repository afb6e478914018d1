import { chunksOf } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake, type Notice } from '@leadline/lake';
import { Outbox } from '@leadline/outbox';
import type { ObjectQuery } from '@mikro-orm/core';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Inject, Injectable } from '@nestjs/common';
import { fingerprint } from '../../metric/fingerprint';
import { Scope, ScopeConversion } from '../entities';
import { domainIdOf, SOURCE_MODEL, type SourceModel } from '../model';
import { ScopeResolver, type ConfiguredScope } from './scope-resolver';

/** Recorded beside the converting subtasks, since new rules may need records that have not been collected. */
const COLLECTING = 'collect';
const SCOPES_PER_EVENT = 1000;

function rulesOf({ rules, configuredEntities }: ConfiguredScope): string {
  return fingerprint([rules, configuredEntities.toSorted()]);
}

/** Knows under which rules each scope's lake rows were made, and keeps a notice on those whose rules have changed since. */
@Injectable()
export class Conversions {
  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    private readonly database: Database,
    private readonly resolver: ScopeResolver,
    private readonly outbox: Outbox,
    private readonly lake: Lake,
  ) {}

  /** The subtasks that last ran under other rules than these. */
  async outdated(scope: ConfiguredScope): Promise<string[]> {
    const { connectionId, scopeId } = scope;
    const rows = await this.database.em.find(ScopeConversion, {
      scope: [[connectionId, scopeId]],
      rules: { $ne: rulesOf(scope) },
    });
    return rows.map(({ subtask }) => subtask);
  }

  /** `known` are all the subtasks that the plugin still has. */
  async record(scope: ConfiguredScope, subtasks: string[], known: string[], hasCollected: boolean): Promise<void> {
    const { connectionId, scopeId } = scope;
    await this.database.query(
      `with dropped as (delete from scope_conversions where connection_id = $1 and scope_id = $2 and subtask <> all($5))
       insert into scope_conversions
       select connection_id, scope_id, unnest($3::text[]), $4 from scopes where connection_id = $1 and scope_id = $2
       on conflict (connection_id, scope_id, subtask) do update set rules = excluded.rules where excluded.subtask <> $6 or $7`,
      [
        connectionId,
        scopeId,
        [...subtasks, COLLECTING],
        rulesOf(scope),
        [...known, COLLECTING],
        COLLECTING,
        hasCollected,
      ],
    );
    await this.updateNotices(connectionId, [scopeId]);
  }

  /** In the transaction of an edit: has the projects of these scopes convert what is stored again. */
  async announceNewRules(em: EntityManager, connectionId: number, where: ObjectQuery<Scope>): Promise<void> {
    const scopes = await em
      .qb(Scope)
      .select('scopeId')
      .where({ ...where, connection: connectionId })
      .execute<Pick<Scope, 'scopeId'>[]>();
    const all = scopes.map(({ scopeId }) => domainIdOf(this.model, connectionId, scopeId));
    for (const rowIds of chunksOf(all, SCOPES_PER_EVENT)) {
      this.outbox.add(em, { type: 'ScopeDataChanged', data: { rowIds, cause: 'rules' } });
    }
  }

  /** For these scopes of a connection, or all. One that was never converted has no rows to be out of date. */
  async updateNotices(connectionId: number, scopeIds?: string[]): Promise<void> {
    const converted = await this.read(connectionId, scopeIds);
    const resolve = await this.resolver.load(connectionId, [...converted.keys()]);
    const scopes = [...converted.keys()].map(resolve);
    const notices = await this.lake.notices.of(scopes.map(({ domainId }) => domainId));
    const noticed = new Set(notices.filter(({ code }) => code === 'staleData').map(({ scopeId }) => scopeId));
    const wrong = scopes.filter(
      (scope) => noticed.has(scope.domainId) !== converted.get(scope.scopeId)?.some((hash) => hash !== rulesOf(scope)),
    );
    if (wrong.length === 0) return;
    await this.lake.notices.save(
      wrong.filter(({ domainId }) => !noticed.has(domainId)).map((scope) => this.noticeOf(scope)),
    );
    for (const { domainId } of wrong) if (noticed.has(domainId)) await this.lake.notices.clear(domainId, 'staleData');
    // An edit or a task may have come between the reading and the writing.
    await this.updateNotices(
      connectionId,
      wrong.map(({ scopeId }) => scopeId),
    );
  }

  /** By scope, the hashes of the rules that its rows were made under. */
  private async read(connectionId: number, scopeIds?: string[]): Promise<Map<string, string[]>> {
    const rows = await this.database.query<{ scopeId: string; hashes: string[] }>(
      `select scope_id as "scopeId", array_agg(distinct rules) as hashes from scope_conversions
       where connection_id = $1 and ($2::text[] is null or scope_id = any($2)) group by scope_id`,
      [connectionId, scopeIds],
    );
    return new Map(rows.map(({ scopeId, hashes }) => [scopeId, hashes]));
  }

  private noticeOf({ domainId, scopeId, fields }: ConfiguredScope): Notice {
    const name = (fields as Record<string, unknown>)[this.model.scopeNames?.nameField ?? this.model.scopeKey];
    const text = `The rules of ${typeof name === 'string' ? name : scopeId} (${this.model.title}) have changed, and are not applied in full yet. Sync the project if this lasts.`;
    return { scopeId: domainId, code: 'staleData', text, untilDate: null };
  }
}
