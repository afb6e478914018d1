import { mkdir, readdir, symlink, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { DAY, useExtraction } from '../extraction.fixture';

const { repository, folder } = useExtraction();
let git, sync;

beforeAll(async () => {
  ({ git, sync } = await repository());
  await git.commit({ message: 'one', date: DAY });
  await git.commit({ message: 'two', date: DAY });
});

async function cloned(...options) {
  const path = await folder();
  await git.git(['clone', ...options, `file://${git.path}`, path]);
  return path;
}

it('reads a bare repository', async () => {
  expect(await sync({ url: `file://${await cloned('--bare')}`, fullSync: true })).toBe(2);
});

it('reads a folder in place, whatever its configuration says', async () => {
  const source = await repository();
  const settings = { LEADLINE_HOME: await folder() };
  const sha = await source.git.commit({ message: 'café', date: DAY, files: { a: 'a' } });
  await source.git.git(['config', 'i18n.logOutputEncoding', 'UTF-16']);
  await source.git.git(['config', 'log.showRoot', 'false']);
  await source.git.git(['replace', sha, await source.git.commit({ message: 'stand-in', date: DAY, parents: [] })]);
  await source.git.branch('main', sha);

  await source.sync({ settings });

  expect(await source.commits()).toMatchObject([{ sha, message: 'café', paths: ['a'] }]);
  const kept = await readdir(settings.LEADLINE_HOME, { recursive: true });
  expect(kept.filter((path) => /objects\/\w+\/./.test(path))).toEqual([]);
});

it('reads a folder that borrows its objects, and one that uses SHA-256', async () => {
  const borrowing = await folder();
  await git.git(['clone', '--shared', '.', borrowing]);
  expect(await sync({ url: borrowing, fullSync: true })).toBe(2);

  const [modern, url] = [await repository(), await folder()];
  await git.git(['init', '--object-format=sha256', url]);
  await git.git(['-C', url, '-c', 'user.name=A', '-c', 'user.email=a@a', 'commit', '--allow-empty', '-m.']);
  await modern.sync({ url });
  expect(await modern.commits()).toMatchObject([{ sha: await git.git(['-C', url, 'rev-parse', 'HEAD']) }]);
});

it('names what is wrong with a folder', async () => {
  await mkdir(join(git.path, 'src'));
  await expect(sync({ url: await folder() })).rejects.toThrow(/is not a git repository$/);
  await expect(sync({ url: join(git.path, 'absent') })).rejects.toThrow('no such folder');
  await expect(sync({ url: join(git.path, 'src') })).rejects.toThrow('name its top folder');
  await expect(sync({ url: await cloned('--depth=1') })).rejects.toThrow('git fetch --unshallow');
});

it('reads nothing outside the roots', async () => {
  const root = await folder();
  await symlink(git.path, join(root, 'link'));
  await writeFile(join(root, '.git'), `gitdir: ${git.path}/.git`);
  for (const [url, roots] of [
    [git.path, ''],
    [git.path, git.path.slice(0, -1)],
    [join(root, 'link'), root],
    [root, root],
  ]) {
    await expect(sync({ url, settings: { LEADLINE_GIT_ROOTS: roots } })).rejects.toThrow('LEADLINE_GIT_ROOTS');
  }
  expect(await sync({ fullSync: true, settings: { LEADLINE_GIT_ROOTS: `${root}:/` } })).toBe(2);
});
