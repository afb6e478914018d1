import { randomBytes } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { create } from 'tar';
import { openHome } from '../home';
import { scratchFolder } from '../scratch.fixture';
import { backUpHome, restoreHome } from './backup';

const scratch = scratchFolder();
const [home, backup] = [join(scratch, 'home'), join(scratch, 'backup.tgz')];
const fresh = () => join(scratch, crypto.randomUUID());

const KEPT = {
  'secrets/token': 'a token',
  'postgresql/password': 'a password',
  'postgresql/data/PG_VERSION': '18',
  'postgresql/data/global/pg_control': randomBytes(100_000).toString('hex'),
};
const LEFT_OUT = { 'nats/stream': 'tasks', 'bin/nats-server': 'a program', 'postgresql/server.log': 'a log' };

function folderWith(files, folder = fresh()) {
  for (const [path, text] of Object.entries(files)) {
    fs.mkdirSync(dirname(join(folder, path)), { recursive: true });
    fs.writeFileSync(join(folder, path), text);
  }
  return folder;
}

function filesIn(folder) {
  const paths = fs.readdirSync(folder, { recursive: true }).filter((path) => fs.statSync(join(folder, path)).isFile());
  return Object.fromEntries(paths.map((path) => [path, fs.readFileSync(join(folder, path), 'utf8')]));
}

const archiveOf = (folder, paths) => create({ cwd: folder, gzip: true }, paths).concat();

beforeAll(() => backUpHome(folderWith({ ...KEPT, ...LEFT_OUT }, home), backup));

it('carries the database and the secrets, and nothing else, for their owner only', async () => {
  const restored = folderWith({ 'restoring/secrets/left': 'by an interrupted restore' });
  await restoreHome(restored, backup);

  expect(filesIn(restored)).toEqual({ ...KEPT, lock: '' });
  const modes = [backup, join(restored, 'secrets/token'), join(restored, 'postgresql/data')].map(
    (path) => fs.statSync(path).mode & 0o777,
  );
  expect(modes).toEqual([0o600, 0o600, 0o700]);
});

it("restores an archive from tar's own packer, as earlier versions wrote it", async () => {
  const [file, restored] = [fresh(), fresh()];
  await create({ cwd: home, file, gzip: true, portable: true }, ['secrets', 'postgresql/password', 'postgresql/data']);
  await restoreHome(restored, file);

  expect(filesIn(restored)).toEqual({ ...KEPT, lock: '' });
});

it('writes no backup over a file, of no database, of a home whose server is still starting, or when interrupted', async () => {
  const [before, nowhere, target] = [fs.readFileSync(backup), fresh(), fresh()];
  fs.mkdirSync(target);
  const file = join(target, 'backup.tgz');

  await expect(backUpHome(home, backup)).rejects.toThrow('already exists');
  await expect(backUpHome(nowhere, file)).rejects.toThrow('There is no database');
  await expect(backUpHome(home, join(nowhere, 'backup.tgz'))).rejects.toThrow(/No backup was written.*ENOENT/);
  await expect(backUpHome(home, file, AbortSignal.abort())).rejects.toThrow('No backup was written');
  const running = await openHome(home);
  await expect(backUpHome(home, file)).rejects.toThrow('its PostgreSQL does not answer');
  await running.release();

  expect([fs.readdirSync(target), fs.existsSync(nowhere)]).toEqual([[], false]);
  expect(fs.readFileSync(backup).equals(before)).toBe(true);
});

it.each([
  ['text', () => 'projects: []', 'is not a Leadline backup'],
  ['gzipped text', () => gzipSync('projects: []\n'.repeat(100)), 'is not a Leadline backup'],
  ['another archive', () => archiveOf(home, ['nats']), 'is not a Leadline backup: it holds nats/'],
  ['secrets alone', () => archiveOf(home, ['secrets']), 'is not a Leadline backup: it lacks postgresql/password'],
  ['an empty file', () => '', 'is cut short'],
  ['half a backup', (whole) => whole.subarray(0, whole.length / 2), 'is cut short'],
  ['a backup without its last byte', (whole) => whole.subarray(0, -1), 'is cut short'],
  ['half a backup, gzipped anew', (whole) => gzipSync(gunzipSync(whole).subarray(0, 100_000)), 'is damaged'],
  ['a backup with a changed byte', (whole) => whole.map((byte, at) => (at === 90_000 ? ~byte : byte)), 'is damaged'],
])('refuses to restore %s, and makes no home', async (_, contentOf, cause) => {
  const [file, restored] = [fresh(), fresh()];
  fs.writeFileSync(file, await contentOf(fs.readFileSync(backup)));

  await expect(restoreHome(restored, file)).rejects.toThrow(`${file} ${cause}`);
  expect(fs.existsSync(restored)).toBe(false);
});

it('says when the file cannot be read', async () => {
  await expect(restoreHome(fresh(), fresh())).rejects.toThrow(/cannot be read \(ENOENT/);
});

it.each(['postgresql/data/PG_VERSION', 'secrets/encryption-key', 'nats/stream'])(
  'leaves alone a home that holds %s',
  async (path) => {
    const used = folderWith({ [path]: 'mine' });

    await expect(restoreHome(used, backup)).rejects.toThrow(`${used} already holds data`);
    expect(filesIn(used)).toEqual({ [path]: 'mine', lock: '' });
  },
);
