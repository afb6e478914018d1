import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { openHome } from './home';
import { tryLock } from './process/file-lock';
import { query, scratchFolder } from './scratch.fixture';
import { startEmbedded } from './start-embedded';

const scratch = scratchFolder();

async function isRunning(folder) {
  const lock = await tryLock(join(folder, 'server.lock'));
  await lock?.close();
  return !lock;
}

it('leaves no server and no lock behind after kill -9, and loses no data', async () => {
  const path = join(scratch, 'killed');
  const script = `
    const { openHome, startEmbedded } = require('./dist/libs/embedded/src');
    openHome(process.argv[1]).then(async (home) => {
      process.stdout.write((await startEmbedded(home)).databaseUrl);
    });`;
  const owner = spawn(process.execPath, ['-e', script, path], { stdio: ['ignore', 'pipe', 'inherit'] });
  try {
    const [url] = await once(owner.stdout, 'data');
    await query(url.toString(), 'create table kept as select 1 as one');
    await expect(openHome(path)).rejects.toThrow('Another Leadline');
  } finally {
    owner.kill('SIGKILL');
  }
  await once(owner, 'exit');
  while ((await isRunning(join(path, 'postgresql'))) || (await isRunning(join(path, 'nats')))) await sleep(25);

  const home = await openHome(path);
  const embedded = await startEmbedded(home);
  expect(await query(embedded.databaseUrl, 'select one from kept')).toEqual([{ one: 1 }]);
  await embedded.stop();
  await home.release();
  expect(await Promise.race([embedded.crashed, sleep(0, 'no crash')])).toBe('no crash');
});

it('starts only the server that is missing, and reports its crash', async () => {
  const home = await openHome(join(scratch, 'partial'));
  const embedded = await startEmbedded(home, { databaseUrl: 'postgres://given' });
  expect(embedded.databaseUrl).toBe('postgres://given');
  expect(existsSync(join(home.path, 'postgresql'))).toBe(false);

  process.kill(Number(readFileSync(join(home.path, 'nats', 'server.lock'), 'utf8')), 'SIGKILL');
  expect((await embedded.crashed).message).toContain('The embedded NATS server stopped');
  await embedded.stop();
  await home.release();
});

it('stops one server when the other cannot start', async () => {
  const path = join(scratch, 'blocked');
  mkdirSync(path);
  writeFileSync(join(path, 'postgresql'), '');
  const home = await openHome(path);
  await expect(startEmbedded(home)).rejects.toThrow('EEXIST');
  expect(await isRunning(join(path, 'nats'))).toBe(false);
  await home.release();
});

it('names the setting when the port that it asks for is taken', async () => {
  const taken = createServer().listen(0, '127.0.0.1');
  const [home] = await Promise.all([openHome(join(scratch, 'taken')), once(taken, 'listening')]);
  const { port } = taken.address();
  const starting = startEmbedded(home, { databasePort: port, natsUrl: 'nats://given' }).finally(() => taken.close());
  await expect(starting).rejects.toThrow(`LEADLINE_SQL_PORT ${port}: Address already in use`);
  await home.release();
});
