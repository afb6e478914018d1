import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { Outbox } from '@leadline/outbox';
import { Inject, Injectable } from '@nestjs/common';
import { Connection, Scope } from '../entities';
import { domainIdOf, SOURCE_MODEL, type SourceModel } from '../model';
import { requireUnused } from './connection-store';

@Injectable()
export class Removal {
  constructor(
    @Inject(SOURCE_MODEL) private readonly model: SourceModel,
    private readonly database: Database,
    private readonly lake: Lake,
    private readonly outbox: Outbox,
    private readonly bus: Bus,
  ) {}

  /** Deletes one scope, or a connection with all its scopes, and what was collected. Refuses while a project uses it. */
  async remove(connectionId: number, scopeId?: string): Promise<void> {
    const held = { pluginName: this.model.name, connectionId, scopeId };
    await requireUnused(this.bus, held);
    const scopes = { connection: connectionId, ...(scopeId && { scopeId }) };
    for (const scope of await this.database.em.find(Scope, scopes, { fields: ['scopeId'] })) {
      // The scope goes after its data, so that a removal that is cut short can be repeated.
      await this.lake.scopes.drop(domainIdOf(this.model, connectionId, scope.scopeId));
      await this.database.transaction(async ({ em }) => {
        await em.nativeDelete(Scope, { ...scopes, scopeId: scope.scopeId });
        if (scopeId) this.outbox.add(em, { type: 'ScopesDeleted', data: held });
      });
    }
    if (!scopeId) {
      await this.database.transaction(async ({ em }) => {
        await em.nativeDelete(Connection, connectionId);
        this.outbox.add(em, { type: 'ScopesDeleted', data: held });
      });
    }
    this.outbox.wake();
  }
}
