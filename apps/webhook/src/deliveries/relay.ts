import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Background, pause, type Loop } from '@leadline/messaging';
import { Outbox } from '@leadline/outbox';
import { Injectable } from '@nestjs/common';
import { Connections } from '../connections/connections';
import type { StoredRecord } from '../records/kinds';
import { domainIdOf } from '../source';
import { writeToLake } from './to-lake';

const BATCH_SIZE = 1000;
const POLL_MS = 1000;
/** The pause after a round with work, in which a burst gathers into one batch. */
const GATHER_MS = 250;
/** With more deployed commits in a batch, a fetch is cheaper than finding out whether it is needed. */
const MAX_LOOKUPS = 20;

/**
 * Moves pending records to the lake, and announces the change. A record's mark is cleared last, and only for the version
 * that was moved, so any step may be cut short or done twice.
 */
@Injectable()
export class Relay {
  private readonly loop: Loop;

  constructor(
    private readonly database: Database,
    private readonly connections: Connections,
    private readonly lake: Lake,
    private readonly outbox: Outbox,
    background: Background,
  ) {
    this.loop = background.repeat('pass deliveries on', POLL_MS, (stopping) => this.round(stopping));
  }

  wake(): void {
    this.loop.wake();
  }

  private async round(stopping: AbortSignal): Promise<void> {
    const waiting = await this.database.query<{ id: number }>(
      'select distinct connection_id as id from records where pending',
    );
    if (waiting.length === 0) return;
    const failures: unknown[] = [];
    // One connection at a time, which leaves the rest of the pool to deliveries.
    for (const { id } of waiting) {
      await this.move(id).catch((error: unknown) => failures.push(error));
      this.outbox.wake();
    }
    await pause(failures.length > 0 ? POLL_MS : GATHER_MS, stopping);
    if (failures.length > 0) throw new AggregateError(failures);
  }

  private move(connectionId: number): Promise<void> {
    return this.connections.exclusively(connectionId, async (transaction) => {
      const records = await transaction.query<StoredRecord>(
        'select kind, key, state, version from records where connection_id = $1 and pending order by version limit $2',
        [connectionId, BATCH_SIZE],
      );
      if (records.length === 0) return;
      if (records.length === BATCH_SIZE) this.wake();
      const deployed = (await writeToLake(this.lake, connectionId, records))
        .filter(({ result, environment }) => result === 'SUCCESS' && environment === 'PRODUCTION')
        .flatMap(({ commits }) => commits.map(({ commitSha }) => commitSha));
      const commitHolders = deployed.length > MAX_LOOKUPS ? [[]] : await this.lake.history.holdersOf(deployed);
      const rowId = domainIdOf(connectionId);
      const data = {
        rowIds: [rowId],
        cause: 'delivery' as const,
        commitHolders,
      };
      this.outbox.add(transaction.em, { type: 'ScopeDataChanged', data }, `${rowId}/${deployed.length > 0}`);
      const moved = 'connection_id = $1 and pending and version = any($2)';
      const values = [connectionId, records.map(({ version }) => version)];
      await transaction.query(`delete from records where ${moved} and state is null`, values);
      await transaction.query(`update records set pending = false where ${moved}`, values);
    });
  }
}
