import { storable, storableJson, type Store } from '@leadline/database';
import type { Batch, ConfirmDeletions, SkippedRecords, StoredItems } from './collection';

const ITEMS_PER_CONVERSION = 500;
const ITEMS_PER_SCAN = 1000;
const ITEMS_PER_CONFIRMATION = 100;
const THIS_COLLECTION = 'connection_id = $1 and scope_id = $2 and name = $3';

export interface CollectionState {
  id: number;
  cursor: unknown;
  horizon: Date | null;
}

export interface PendingRecord {
  key: string;
  /** Null once the tool no longer has it. */
  item: unknown;
}

/** Gives the store of any of a scope's collections. */
export function storesOf(
  store: Store,
  scope: { connectionId: number; scopeId: string },
): <Item>(collection: { name: string }) => RawRecordStore<Item> {
  return ({ name }) => new RawRecordStore(store, scope, name);
}

/**
 * The collected items and the cursor of one collection of one scope. The task's lock ensures a single writer. The
 * `census` columns hold the number of the collection's latest deletion sweep, and of the sweep that last saw a record.
 */
export class RawRecordStore<Item> implements StoredItems<Item> {
  private readonly collectionKey: unknown[];
  private writing = Promise.resolve();

  constructor(
    private readonly store: Store,
    { connectionId, scopeId }: { connectionId: number; scopeId: string },
    name: string,
  ) {
    this.collectionKey = [connectionId, scopeId, name];
  }

  /** How far syncs have come, without starting one. */
  async peek(): Promise<{ isScopeSynced: boolean; isCollected: boolean; cursor: unknown }> {
    const rows = await this.store.query<{ isThis: boolean; cursor: unknown }>(
      'select name = $3 as "isThis", cursor from collections where connection_id = $1 and scope_id = $2',
      this.collectionKey,
    );
    const own = rows.find(({ isThis }) => isThis);
    return { isScopeSynced: rows.length > 0, isCollected: own !== undefined, cursor: own?.cursor };
  }

  /** Starts a sync. The horizon only ever moves back, so that one project's sync cannot shorten another's history. */
  async begin(horizon: Date | null, fullSync: boolean): Promise<CollectionState> {
    const extendsHistory = `stored.horizon is not null and coalesce(excluded.horizon < stored.horizon, true)`;
    const [state] = await this.store.query<CollectionState>(
      `insert into collections as stored (connection_id, scope_id, name, horizon) values ($1, $2, $3, $4)
       on conflict (connection_id, scope_id, name) do update set
         horizon = case when ${extendsHistory} then excluded.horizon else stored.horizon end,
         cursor = case when $5 or ${extendsHistory} then null else stored.cursor end,
         converted_under = case when $5 then null else stored.converted_under end,
         has_ended = false
       returning id, cursor, horizon`,
      [...this.collectionKey, horizon, fullSync],
    );
    if (!state) throw new Error('An upsert returned no row');
    return state;
  }

  /**
   * Starts writing a batch and returns, so that the next can be fetched meanwhile. The next `put` and every read wait
   * for the write and throw if it failed. Batches are therefore stored in order, and none after a failed one.
   */
  async put(id: number, given: Batch<Item, unknown>, keyOf: (item: Item) => string): Promise<void> {
    await this.flush();
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- plugins written for the first release set these
    const { opensCensus, closesCensus, ...rest } = given;
    const batch = { startsDeletionSweep: opensCensus, endsDeletionSweep: closesCensus, ...rest };
    if (typeof batch.endsDeletionSweep === 'function') {
      await this.write(id, { ...batch, cursor: undefined, endsDeletionSweep: false }, keyOf);
      await this.keepUnconfirmed(id, batch.endsDeletionSweep, keyOf);
      return this.put(id, { cursor: batch.cursor, endsDeletionSweep: true }, keyOf);
    }
    this.writing = this.write(id, batch, keyOf);
    // Avoids an unhandled rejection. The next `flush` throws the error.
    this.writing.catch(() => undefined);
  }

  /** Waits until every batch is stored. */
  flush(): Promise<void> {
    return this.writing;
  }

  async end(id: number): Promise<void> {
    await this.flush();
    await this.store.query('update collections set has_ended = true where id = $1', [id]);
  }

  async isComplete(): Promise<boolean> {
    const rows = await this.store.query(
      `select from collections
       where ${THIS_COLLECTION} and has_ended and not exists (select from skipped_records where collection_id = id)`,
      this.collectionKey,
    );
    return rows.length > 0;
  }

  private async keepUnconfirmed(
    id: number,
    confirm: ConfirmDeletions<Item>,
    keyOf: (item: Item) => string,
  ): Promise<void> {
    const isUnseen = `item is not null and census < (select census from collections where id = $5)
      and key not in (select key from skipped_records where collection_id = $5)`;
    for await (const absent of this.scan(ITEMS_PER_CONFIRMATION, isUnseen, id)) {
      const deleted = new Set(await confirm(absent.map(({ item }) => item as Item)));
      const seen = absent.filter(({ item }) => !deleted.has(item as Item)).map(({ key }) => key);
      await this.write(id, { seen }, keyOf);
    }
  }

  private write(id: number, batch: Batch<Item, unknown>, keyOf: (item: Item) => string): Promise<void> {
    const { items = [], startsDeletionSweep = false, endsDeletionSweep } = batch;
    // Copy these before the first await, because the collector continues and may change what it yielded.
    const cursor = batch.cursor === undefined ? null : storableJson(batch.cursor);
    const byKey = Object.fromEntries(items.map((item) => [storable(keyOf(item)), item]));
    const records = storableJson(byKey);
    const seen = [...(batch.seen ?? [])];
    const removed = [...(batch.removed ?? [])];
    const resolved = [...Object.keys(byKey), ...removed];
    return this.store.transaction(async (transaction) => {
      const [{ sweep } = { sweep: 0 }] = await transaction.query<{ sweep: number }>(
        `with resolved as (delete from skipped_records where collection_id = $1 and key = any($4))
         update collections set census = census + $2, cursor = coalesce($3, cursor) where id = $1 returning census as sweep`,
        [id, Number(startsDeletionSweep), cursor, resolved],
      );
      const update = (change: string, condition: string, ...values: unknown[]): Promise<unknown> =>
        transaction.query(`update records set ${change} where collection_id = $1 and ${condition}`, [id, ...values]);
      const remove = 'item = null, pending = true';
      if (items.length > 0) {
        await transaction.query(
          `insert into records as stored select $1, key, value, true, $2 from jsonb_each($3)
           on conflict (collection_id, key) do update set
             item = excluded.item, census = excluded.census,
             pending = stored.pending or stored.item is distinct from excluded.item
           where (stored.item, stored.census) is distinct from (excluded.item, excluded.census)`,
          [id, sweep, records],
        );
      }
      if (seen.length > 0) await update('census = $2', 'key = any($3)', sweep, seen);
      if (removed.length > 0) await update(remove, 'key = any($2)', removed);
      if (endsDeletionSweep)
        await update(
          remove,
          'census < $2 and key not in (select key from skipped_records where collection_id = $1)',
          sweep,
        );
    });
  }

  skipped(id: number): SkippedRecords {
    const query = async <Row extends object>(sql: string, ...values: unknown[]): Promise<Row[]> => {
      await this.flush();
      return this.store.query<Row>(sql, [id, ...values]);
    };
    return {
      all: async <Listed>() => {
        const rows = await query<{ key: string; listed: Listed }>(
          'select key, listed from skipped_records where collection_id = $1 order by key',
        );
        return new Map(rows.map(({ key, listed }) => [key, listed]));
      },
      add: async (key, listed) => {
        await query(
          `insert into skipped_records values ($1, $2, $3)
           on conflict (collection_id, key) do update set listed = excluded.listed`,
          storable(key),
          storableJson(listed),
        );
      },
      remove: async (key) => {
        await query('delete from skipped_records where collection_id = $1 and key = $2', storable(key));
      },
    };
  }

  /** The records to convert: those that changed, or all of them if they were last converted with other `rules`. */
  async *pending(rules: string): AsyncGenerator<PendingRecord[]> {
    await this.store.query(
      `with outdated as (
         update collections set converted_under = $4 where ${THIS_COLLECTION} and converted_under is distinct from $4 returning id
       )
       update records set pending = true where collection_id = (select id from outdated) and not pending`,
      [...this.collectionKey, rules],
    );
    yield* this.scan(ITEMS_PER_CONVERSION, 'pending');
  }

  async markConverted(keys: string[]): Promise<void> {
    const chosen = `collection_id = (select id from collections where ${THIS_COLLECTION}) and key = any($4)`;
    await this.store.query(
      `with gone as (delete from records where ${chosen} and item is null)
       update records set pending = false where ${chosen} and item is not null`,
      [...this.collectionKey, keys],
    );
  }

  async count(): Promise<number> {
    const [row] = await this.select<{ count: number }>('count(*)::int', 'item is not null');
    return row?.count ?? 0;
  }

  async get(keys: string[]): Promise<Map<string, Item>> {
    const rows = await this.select<{ key: string; item: Item }>(
      'key, item',
      'key = any($4) and item is not null',
      keys,
    );
    return new Map(rows.map(({ key, item }) => [key, item]));
  }

  async find(values: Partial<Item>, limit?: number): Promise<Item[]> {
    const condition = 'item @> $4 order by key limit $5';
    const rows = await this.select<{ item: Item }>('item', condition, storableJson(values), limit ?? null);
    return rows.map(({ item }) => item);
  }

  async *notBefore(field: keyof Item & string, moment: Date): AsyncGenerator<Item[]> {
    for await (const page of this.scan(ITEMS_PER_SCAN, 'item ->> $5 >= $6 collate "C"', field, moment.toISOString())) {
      yield page.map(({ item }) => item as Item);
    }
  }

  /** The placeholders for `values` in `condition` start at $5. */
  private async *scan(size: number, condition: string, ...values: unknown[]): AsyncGenerator<PendingRecord[]> {
    const nextPage = `${condition} and key > $4 order by key limit ${size}`;
    for (let after = ''; ;) {
      const page = await this.select<PendingRecord>('key, item', nextPage, after, ...values);
      const last = page.at(-1);
      if (!last) return;
      yield page;
      after = last.key;
    }
  }

  private async select<Row extends object>(columns: string, condition: string, ...values: unknown[]): Promise<Row[]> {
    await this.flush();
    return this.store.query<Row>(
      `select ${columns} from records where collection_id = (select id from collections where ${THIS_COLLECTION}) and ${condition}`,
      [...this.collectionKey, ...values],
    );
  }
}
