import { Failure } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Injectable } from '@nestjs/common';
import type { Address } from '../api';
import type { Kind, States } from '../records/kinds';
import { Relay } from './relay';

const CONNECTION = 'connection as (select id from connections where id = $1 or name = $2 for key share)';

const ADD_RECORD = `
  with ${CONNECTION}
  insert into records (connection_id, kind, key, state) select id, $3, $4, $5 from connection
  on conflict do nothing returning key`;

/** Locks a record, making it if need be, and keeps its connection from being deleted meanwhile. */
const LOCK_RECORD = `
  with ${CONNECTION}
  insert into records (connection_id, kind, key) select id, $3, $4 from connection
  on conflict (connection_id, kind, key) do update set pending = records.pending
  returning connection_id as "connectionId", state`;

/** A delivery that changes nothing causes no work. */
const SAVE_RECORD = `
  update records set state = $4, version = default, pending = true
  where (connection_id, kind, key) = ($1, $2, $3) and state is distinct from $4::jsonb`;

type Merge<State> = (known: State | null) => State;

function unknownConnection({ connectionId, connectionName }: Address): Failure {
  return new Failure('notFound', `webhook has no connection ${connectionId ?? `named "${connectionName}"`}`);
}

/** Stores deliveries. It needs only the database, so it goes on while other services are down. */
@Injectable()
export class Inbox {
  constructor(
    private readonly database: Database,
    private readonly relay: Relay,
  ) {}

  /** Most deliveries are of a new record. That takes one statement and no lock. Gives the merged state. */
  async put<K extends Kind>(address: Address, kind: K, key: string, merge: Merge<States[K]>): Promise<States[K]> {
    const state = merge(null);
    const values = [address.connectionId, address.connectionName, kind, key, JSON.stringify(state)];
    if ((await this.database.query(ADD_RECORD, values)).length === 0) return this.change(address, kind, key, merge);
    this.relay.wake();
    return state;
  }

  async remove(address: Address, kind: Kind, key: string): Promise<void> {
    await this.change(address, kind, key, (known) => {
      if (!known) throw new Failure('notFound', `This connection has no ${kind} "${key}"`);
      return null;
    });
  }

  private async change<K extends Kind, Changed extends States[K] | null>(
    address: Address,
    kind: K,
    key: string,
    change: (known: States[K] | null) => Changed,
  ): Promise<Changed> {
    const changed = await this.database.transaction(async (transaction) => {
      const [record] = await transaction.query<{ connectionId: number; state: States[K] | null }>(LOCK_RECORD, [
        address.connectionId,
        address.connectionName,
        kind,
        key,
      ]);
      if (!record) throw unknownConnection(address);
      const state = change(record.state);
      await transaction.query(SAVE_RECORD, [record.connectionId, kind, key, state && JSON.stringify(state)]);
      return state;
    });
    this.relay.wake();
    return changed;
  }
}
