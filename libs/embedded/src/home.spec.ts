import { statSync, writeFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { openHome } from './home';
import { scratchFolder } from './scratch.fixture';

const scratch = scratchFolder();

it('refuses a second opener until the first releases the home', async () => {
  const path = join(scratch, 'locked');
  const home = await openHome(relative(process.cwd(), path));
  expect(home.path).toBe(path);
  await expect(openHome(path)).rejects.toThrow(`Another Leadline is using ${path}`);
  await home.release();
  await (await openHome(path)).release();
});

it('keeps each secret, for its owner only', async () => {
  const path = join(scratch, 'secretive');
  const first = await openHome(path);
  const token = first.secret('token');
  await first.release();

  const second = await openHome(path);
  expect(token).toMatch(/^[0-9a-f]{64}$/);
  expect(second.secret('token')).toBe(token);
  expect(second.secret('key')).not.toBe(token);
  expect(statSync(join(path, 'secrets', 'token')).mode & 0o777).toBe(0o600);

  writeFileSync(join(path, 'secrets', 'token'), '');
  expect(() => second.secret('token')).toThrow('is empty');
  await second.release();
});

it('names the setting when the path cannot be a folder', async () => {
  writeFileSync(join(scratch, 'file'), '');
  await expect(openHome(join(scratch, 'file'))).rejects.toThrow(/EEXIST.*LEADLINE_HOME/);
});
