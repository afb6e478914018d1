import { createDatabase } from '@leadline/testing';
import { defineEntity } from '@mikro-orm/core';
import { Database } from './database';
import { breakingMigration, migration } from './schema';

const notes = defineEntity({
  name: 'Note',
  tableName: 'notes',
  properties: (p) => ({ id: p.text().primary(), bodyText: p.text() }),
});
const first = migration('0001-notes', 'create table notes (id text primary key, body_text text not null)');
const schema = (name, migrations = [first]) => ({ name, entities: [notes], migrations });

let url;
const opened = [];

async function open(definition) {
  const database = await Database.open(url, definition);
  opened.push(database);
  return database;
}

beforeAll(async () => {
  url = await createDatabase();
});

afterAll(() => Promise.all(opened.map((database) => database.close())));

it('migrates once when replicas start together', async () => {
  const [database] = await Promise.all([1, 2, 3].map(() => open(schema('shared'))));

  expect(await database.query('select name from migrations')).toEqual([{ name: '0001-notes' }]);
});

it('opens a schema that newer code has migrated, and still applies what it lacks', async () => {
  await open(schema('newer', [first, migration('0003-later', 'alter table notes add title text')]));

  const older = await open(schema('newer'));
  await older.upsert(notes, [{ id: 'a', bodyText: '' }]);
  const patched = await open(schema('newer', [first, migration('0002-fix', `update notes set body_text = 'fixed'`)]));

  expect(await patched.em.findAll(notes)).toMatchObject([{ id: 'a', bodyText: 'fixed' }]);
});

it('refuses a schema with a breaking migration that it does not know', async () => {
  const migrations = [first, breakingMigration('0002-drop', 'alter table notes drop body_text')];
  await open(schema('broken', migrations));
  await open(schema('broken', migrations));

  await expect(open(schema('broken'))).rejects.toThrow('migrated by a newer Leadline (0002-drop-breaking)');
});

it("keeps a URL's own options, and its tables in its own schema", async () => {
  const options = encodeURIComponent('-c statement_timeout=54s -c search_path=public');
  const database = await Database.open(`${url}?options=${options}`, schema('optioned'));
  opened.push(database);

  expect(await database.query('show statement_timeout')).toEqual([{ statement_timeout: '54s' }]);
  expect(await database.query('table optioned.notes')).toEqual([]);
});

it('keeps two schemas of the same entities apart, even within a transaction of the other', async () => {
  const [left, right] = await Promise.all([open(schema('left')), open(schema('right'))]);

  await left.transaction(async ({ em }) => {
    await em.insert(notes, { id: 'left', bodyText: '' });
    await right.em.insert(notes, { id: 'right', bodyText: '' });
  });

  expect(await left.em.findAll(notes)).toMatchObject([{ id: 'left' }]);
  expect(await right.query('select id from notes')).toEqual([{ id: 'right' }]);
});

it('upserts a batch that holds a key twice, a NUL and half a character', async () => {
  const database = await open(schema('bulk'));

  await database.upsert(notes, [
    { id: 'a', bodyText: 'first' },
    { id: 'b', bodyText: 'nul\0 half\ud83d whole😀 \\u0000' },
    { id: 'a', bodyText: 'last' },
  ]);

  expect(await database.query('select body_text from notes order by id')).toEqual([
    { body_text: 'last' },
    { body_text: 'nul half\ufffd whole😀 \\u0000' },
  ]);
});

it('copies texts and lists whatever they hold', async () => {
  const database = await open(schema('copied', [migration('0001', 'create table odd (one text, many text[])')]));
  const texts = ['', 'NULL', '\\N', '\\.', 'tab\t line\n return\r', '"quoted" \\ {a,b}', '😀'];

  await database.copy('odd (one, many)', [...texts.map((text) => [text, [text, text]]), ['nul\0', []]]);

  expect(await database.query('select * from odd')).toEqual([
    ...texts.map((text) => ({ one: text, many: [text, text] })),
    { one: 'nul', many: [] },
  ]);
});

it('hands over row after row, and passes on an error of either side', async () => {
  const database = await open(schema('streamed'));
  const seen = [];
  const visit = ({ n }) => {
    if (n === 3) throw new Error('Enough');
    seen.push(n);
  };

  await database.each('select generate_series(1, $1::int) as n', [2], visit);
  await expect(database.each('select generate_series(2, 5) as n', [], visit)).rejects.toThrow('Enough');
  await expect(database.each('select 1 / 0 as n', [], visit)).rejects.toThrow('division by zero');
  expect(seen).toEqual([1, 2, 2]);
});
