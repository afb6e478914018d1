import childProcess from 'node:child_process';
import { mkdir, readdir, readFile, rm, utimes, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { eventually } from '@leadline/testing';
import { DAY, useExtraction } from '../extraction.fixture';
import { runGit } from '../git/git';
import { cacheIn, folderOf, sweep } from './cache';
import { gitBackend, remoteOf, serve } from './git-server.fixture';
import { networkTransport } from './transport';

const { repository, folder, home, lake } = useExtraction();
const credentials = { username: 'oauth2', password: 'MARKER-token' };
const MARKER = new RegExp(`MARKER|${btoa('oauth2:MARKER-token')}`);

afterEach(() => jest.restoreAllMocks());

it('holds no blobs, and recovers from a stale lock, a cut clone, damage and a new URL', async () => {
  const { git, sync, refs } = await repository();
  const settings = { LEADLINE_HOME: await folder() };
  await git.commit({ message: 'root', date: DAY, files: { a: 'a' } });
  const url = await remoteOf(git);
  await sync({ settings, url });
  const [name] = await readdir(join(settings.LEADLINE_HOME, 'git'));
  const cached = (path) => join(settings.LEADLINE_HOME, 'git', name, path);
  const objects = ['--git-dir', cached('clone.git'), 'cat-file', '--batch-all-objects', '--batch-check=%(objecttype)'];
  expect((await git.git(objects)).split('\n').sort()).toEqual(['commit', 'tree']);

  await mkdir(cached('draft.git/objects'), { recursive: true });
  for (const harm of [
    () => writeFile(cached('clone.git/refs/heads/main.lock'), ''),
    () => rm(cached('clone.git/objects'), { recursive: true }),
  ]) {
    await harm();
    await git.commit({ message: 'next', date: DAY });
    expect(await sync({ settings, url })).toBe(1);
  }

  const { git: moved } = await repository();
  const sha = await moved.commit({ message: 'moved', date: DAY });
  await sync({ settings, url: await remoteOf(moved) });
  expect(await refs()).toEqual({ 'refs/heads/main': sha });
});

it('is swept when the lake does not have its repository, unless it was just in use', async () => {
  const settings = { LEADLINE_HOME: await folder() };
  const cache = await cacheIn(settings.LEADLINE_HOME);
  const [kept, dropped, inUse] = await Promise.all([repository(), repository(), repository()]);
  const stranger = join(cache, 'notes');
  await mkdir(stranger, { recursive: true });
  await utimes(stranger, 0, 0);
  for (const { sync, repoId } of [kept, dropped, inUse]) {
    await sync({ settings });
    await utimes(folderOf(cache, repoId), 0, 0);
  }
  await inUse.sync({ settings });
  await lake().scopes.save(['repos'], { id: kept.repoId, name: 'kept' });

  await sweep(cache, await lake().history.repoIds());

  const left = (await readdir(cache)).map((name) => join(cache, name));
  expect(left.sort()).toEqual([folderOf(cache, kept.repoId), folderOf(cache, inUse.repoId), stranger].sort());
});

it('fetches with credentials that show in no argument, file or error', async () => {
  const { git, sync } = await repository();
  const spawn = jest.spyOn(childProcess, 'spawn');
  const url = `${(await serve(gitBackend(git.path, credentials))).url}/.git`;
  await git.commit({ message: 'one', date: DAY });
  await expect(sync({ url })).rejects.toThrow('it needs valid credentials');
  expect(await sync({ url, access: { credentials } })).toBe(1);
  await git.commit({ message: 'two', date: DAY });
  expect(await sync({ url, access: { credentials } })).toBe(1);

  const echo = await serve(({ headers }, response) =>
    response
      .writeHead(403, { 'Content-Type': 'text/plain' })
      .end(`No ${headers.authorization} ${credentials.password}`),
  );
  const error = await sync({ url: echo.url, access: { credentials } }).catch((error) => error);
  expect(error.message).toMatch(/No Basic \*\*\* \*\*\*.*403/);
  const entries = await readdir(home(), { recursive: true, withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile()).map(({ parentPath, name }) => join(parentPath, name));
  const contents = await Promise.all(files.map((file) => readFile(file, 'latin1')));
  const commands = spawn.mock.calls.flatMap(([, args]) => args);
  expect(commands).toContain('fetch');
  expect([inspect(error), ...commands, ...contents].join()).not.toMatch(MARKER);
});

it('follows a redirect only without credentials', async () => {
  const { sync } = await repository();
  const other = await serve((_, response) => response.writeHead(404).end());
  const { url } = await serve((request, response) =>
    response.writeHead(302, { Location: other.url + request.url }).end(),
  );
  await expect(sync({ url, access: { credentials } })).rejects.toThrow('credentials follow no redirect');
  expect(other.requests).toHaveLength(0);
  await expect(sync({ url })).rejects.toThrow('not found');
  expect(other.requests).toHaveLength(1);
});

it("goes through the connection's proxy", async () => {
  const { git, sync } = await repository();
  await git.commit({ message: 'one', date: DAY });
  const origin = await serve((_, response) => response.writeHead(500).end());
  const proxy = await serve(gitBackend(git.path, credentials));
  expect(await sync({ url: `${origin.url}/.git`, access: { credentials, proxy: proxy.url } })).toBe(1);
});

it('ends a transfer that is cancelled or stalls, helpers included', async () => {
  const { sync } = await repository();
  const cancellation = new AbortController();
  const cancelling = await serve(() => cancellation.abort());
  await expect(sync({ url: cancelling.url, signal: cancellation.signal })).rejects.toThrow('aborted');
  await eventually(() => expect(cancelling.requests[0].socket.destroyed).toBe(true));

  const { url } = await serve(() => undefined);
  const options = { ...networkTransport(url, {}), signal: new AbortController().signal, stallMs: 100 };
  await expect(runGit(['ls-remote', url], options)).rejects.toThrow('stalled for 0.1 s');
});
