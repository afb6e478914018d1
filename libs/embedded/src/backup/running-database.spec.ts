import { join } from 'node:path';
import { Client } from 'pg';
import { startPostgres } from '../postgres/start-postgres';
import { scratchFolder } from '../scratch.fixture';
import { pack } from './archive';
import { restoreHome } from './backup';
import { entriesAt } from './files';
import { runningDatabaseEntries } from './running-database';

const scratch = scratchFolder();
const [home, restored, file] = ['home', 'restored', 'backup.tgz'].map((name) => join(scratch, name));
const start = (folder) => startPostgres({ folder: join(folder, 'postgresql'), durable: false });
let server;

async function query(sql, { url } = server) {
  const client = new Client(url);
  await client.connect();
  return client.query(sql).finally(() => client.end());
}

beforeAll(async () => {
  server = await start(home);
});
afterAll(() => server.stop());

it('restores to the end of the backup, though files change as they are copied and the log is recycled', async () => {
  await query(`create table kept as select generate_series(1, 50000) as n; create table dropped as table kept`);
  const [{ path }] = (await query(`select pg_relation_filepath('kept') as path`)).rows;
  async function* disturbed() {
    yield* entriesAt(home, 'postgresql/password');
    for await (const entry of runningDatabaseEntries(home)) {
      const isTable = entry.path.endsWith(path);
      if (isTable) for (const sql of ['delete from kept where n > 10', 'vacuum kept']) await query(sql);
      yield entry;
      if (!isTable) continue;
      await query('drop table dropped; insert into kept values (1000); create table added as table kept');
      for (let round = 0; round < 2; round++) await query('select pg_switch_wal(); checkpoint');
    }
  }
  await pack(disturbed(), file);
  await restoreHome(restored, file);

  const copy = await start(restored);
  const found = await query(
    `select (select sum(n)::int from kept) as kept, (select sum(n)::int from added) as added,
       to_regclass('dropped') as dropped, (select count(*)::int from pg_replication_slots) as slots`,
    copy,
  ).finally(() => copy.stop());
  expect(found.rows).toEqual([{ kept: 1055, added: 1055, dropped: null, slots: 0 }]);
});

it('fails if the server stops before all of the log is copied', async () => {
  const copy = async () => {
    for await (const { path } of runningDatabaseEntries(home)) if (path.endsWith('backup_label')) await server.stop();
  };

  await expect(copy()).rejects.toThrow(/connection/i);
});
