import { Database, migration } from '@leadline/database';
import { createDatabase } from '@leadline/testing';
import { recount } from '../deprecated';
import { RawRecordStore } from './raw-record-store';
import { addHasEnded, createCollectionTables, createSkippedRecords } from './tables';
import { sweepIfCountDiffers } from './updates';

const createOwners = migration(
  '0001-owners',
  `create table connections (id integer primary key);
   create table scopes (connection_id integer, scope_id text, primary key (connection_id, scope_id));
   insert into scopes values (1, 'shop');`,
);

let database;
beforeAll(async () => {
  const schema = {
    name: 'tool',
    entities: [],
    migrations: [createOwners, createCollectionTables, createSkippedRecords, addHasEnded],
  };
  database = await Database.open(await createDatabase(), schema);
  await database.query("alter table records add check (key <> 'refused')");
});
afterAll(() => database.close());

async function open(name) {
  const store = new RawRecordStore(database, { connectionId: 1, scopeId: 'shop' }, name);
  const { id, cursor } = await store.begin(null, false);
  return { store, cursor, put: (batch) => store.put(id, batch, String) };
}

it('stores a batch as it was when put, even if the collector changes it afterwards', async () => {
  const { store, put } = await open('Changing');
  const batch = { items: ['a'], cursor: { page: 1 }, removed: [] };
  await put(batch);
  batch.cursor.page = 2;
  batch.removed.push('a');
  expect(await store.count()).toBe(1);
  expect((await open('Changing')).cursor).toEqual({ page: 1 });
});

it('stores nothing after a batch that failed, so that the cursor never gets ahead of the items', async () => {
  const { store, put } = await open('Failing');
  await put({ items: ['a'], cursor: 1 });
  await put({ items: ['refused'], cursor: 2 });
  await expect(put({ items: ['c'], cursor: 3 })).rejects.toThrow('check constraint');
  await expect(store.flush()).rejects.toThrow('check constraint');
  const next = await open('Failing');
  expect([next.cursor, await next.store.count()]).toEqual([1, 1]);
});

it.each([
  ['startsDeletionSweep', 'endsDeletionSweep'],
  ['opensCensus', 'closesCensus'],
])('removes what was neither yielded nor seen between %s and %s', async (starts, ends) => {
  const { store, put } = await open(starts);
  await put({ items: ['yielded', 'seen', 'deleted'] });
  await put({ [starts]: true, items: ['yielded'] });
  await put({ seen: ['seen'] });
  expect(await store.count()).toBe(3);
  await put({ [ends]: true });
  expect([...(await store.get(['deleted', 'seen', 'yielded'])).keys()].sort()).toEqual(['seen', 'yielded']);
});

it.each(Object.entries({ sweepIfCountDiffers, recount }))(
  '%s lists all only if the count differs',
  async (name, sweep) => {
    const { store, put } = await open(name);
    await put({ items: ['kept', 'deleted'] });
    async function* all() {
      yield { items: ['kept'] };
    }
    for await (const batch of sweep(store, 2, all)) await put(batch);
    expect(await store.count()).toBe(2);
    for await (const batch of sweep(store, 1, all)) await put(batch);
    expect([...(await store.get(['kept', 'deleted'])).keys()]).toEqual(['kept']);
  },
);
