import { Database, migration } from '@leadline/database';
import { createDatabase } from '@leadline/testing';
import { Shelf } from './shelf';
import { addHasEnded, createCollectionTables, createSkippedRecords } from './tables';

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
  const shelf = new Shelf(database, { connectionId: 1, scopeId: 'shop' }, name);
  const { id, cursor } = await shelf.begin(null, false);
  return { shelf, cursor, put: (batch) => shelf.put(id, batch, String) };
}

it('reads what was put, as it was at that moment', async () => {
  const { shelf, put } = await open('Changing');
  const batch = { items: ['a'], cursor: { page: 1 }, removed: [] };
  await put(batch);
  batch.cursor.page = 2;
  batch.removed.push('a');
  expect(await shelf.count()).toBe(1);
  expect((await open('Changing')).cursor).toEqual({ page: 1 });
});

it('stores nothing after a batch that failed, so that no cursor passes its items', async () => {
  const { shelf, put } = await open('Failing');
  await put({ items: ['a'], cursor: 1 });
  await put({ items: ['refused'], cursor: 2 });
  await expect(put({ items: ['c'], cursor: 3 })).rejects.toThrow('check constraint');
  await expect(shelf.flush()).rejects.toThrow('check constraint');
  const next = await open('Failing');
  expect([next.cursor, await next.shelf.count()]).toEqual([1, 1]);
});
