import { SCOPE_TABLES } from '@leadline/contracts';
import { Database, type Store } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { Outbox } from '@leadline/outbox';
import { ConnectionStore, requireUnused } from '@leadline/plugin-sdk';
import { Injectable } from '@nestjs/common';
import type { Address } from '../api';
import { domainIdOf, SOURCE } from '../source';
import { WebhookConnection } from '../tables';

@Injectable()
export class Connections extends ConnectionStore<WebhookConnection> {
  constructor(
    database: Database,
    private readonly lake: Lake,
    private readonly outbox: Outbox,
    private readonly bus: Bus,
  ) {
    super(SOURCE.name, WebhookConnection, database);
  }

  find(columns: { name: string } | { keyHash: string }): Promise<WebhookConnection | null> {
    return this.database.em.findOne(WebhookConnection, columns);
  }

  /** Plain SQL, since every delivery asks. */
  async keyHashAt({ connectionId, connectionName }: Address): Promise<string | undefined> {
    const sql = 'select key_hash as hash from connections where id = $1 or name = $2';
    return (await this.database.query<{ hash: string }>(sql, [connectionId, connectionName]))[0]?.hash;
  }

  /** With all that was sent to it. Refuses while a project uses it. */
  async delete(connectionId: number): Promise<void> {
    const held = { pluginName: SOURCE.name, connectionId };
    await requireUnused(this.bus, held);
    await this.exclusively(connectionId, async ({ em }) => {
      await em.nativeDelete(WebhookConnection, connectionId);
      await this.lake.scopes.drop(domainIdOf(connectionId));
      this.outbox.add(em, { type: 'ScopesDeleted', data: held });
    });
    this.outbox.wake();
  }

  /** Takes turns with all replicas at a connection's rows in the lake, so that a slow one cannot bring back old ones. */
  exclusively<Result>(id: number, work: (transaction: Store) => Promise<Result>): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      await transaction.lock('webhook connection', id);
      return work(transaction);
    });
  }

  protected override beforeCommit({ id, name }: WebhookConnection): Promise<void> {
    return this.lake.scopes.save(SCOPE_TABLES, { id: domainIdOf(id), name, url: null });
  }
}
