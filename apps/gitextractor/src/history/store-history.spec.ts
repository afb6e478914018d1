import { DAY, useExtraction } from '../extraction.fixture';
import { remoteOf } from '../remote/git-server.fixture';

const { repository, folder, sql } = useExtraction();

it('stores the graph, then reads only what is new, even if it is older than the last sync', async () => {
  const { git, sync, commits, refs } = await repository();
  const root = await git.commit({ message: 'root\n\nbody\n', date: DAY, author: 'Ada' });
  const main = await git.commit({ message: 'main', date: '2025-03-01' });
  expect([await sync(), await sync()]).toEqual([2, 0]);

  const side = await git.commit({ message: 'side', date: '2025-02-01', parents: [root] });
  const merge = await git.commit({ message: 'merge', date: '2025-04-01', parents: [main, side] });
  await git.branch('--help', side);
  expect([await sync(), await sync({ fullSync: true })]).toEqual([2, 4]);
  expect(await commits()).toMatchObject([
    { sha: root, message: 'root\n\nbody', author_name: 'Ada', authored_date: new Date(DAY), parents: [] },
    { sha: side, parents: [root] },
    { sha: main, parents: [root] },
    { sha: merge, parents: [main, side].sort() },
  ]);
  expect(await refs()).toEqual({ 'refs/heads/main': merge, 'refs/heads/--help': side });
});

it('keeps commits and replaces refs after a force push, even once the old tip is in no clone', async () => {
  const { git, sync, commits, refs } = await repository();
  const root = await git.commit({ message: 'root', date: DAY });
  const lost = await git.commit({ message: 'lost', date: '2025-02-01' });
  await git.tag('v1.0', lost);
  const url = await remoteOf(git);
  await sync({ url });
  const rewritten = await git.commit({ message: 'rewritten', date: '2025-03-01', parents: [root] });
  await git.git(['tag', '-d', 'v1.0']);
  await sync({ url, settings: { LEADLINE_HOME: await folder() } });
  expect((await commits()).map(({ sha }) => sha)).toEqual([root, lost, rewritten]);
  expect(await refs()).toEqual({ 'refs/heads/main': rewritten });

  await sync({ url, skipCollectors: true });
  await sync({ url, skipCollectors: true, settings: { LEADLINE_HOME: await folder() } });
  expect(await refs()).toEqual({ 'refs/heads/main': rewritten });
  await sync({ url });
  expect(await refs()).toEqual({ 'refs/heads/main': rewritten });
});

it('loses nothing when a write fails, and catches up from the cache alone', async () => {
  const { git, sync, commits, refs } = await repository();
  const sha = await git.commit({ message: 'refused', date: DAY });
  await sql("alter table lake.commits add constraint fault check (message <> 'refused')");
  const url = await remoteOf(git);
  await expect(sync({ url })).rejects.toThrow('fault');
  expect(await refs()).toEqual({});

  await sql('alter table lake.commits drop constraint fault');
  await git.remove();
  await sync({ url, skipCollectors: true });
  expect(await commits()).toMatchObject([{ sha }]);
});

it('syncs an empty repository, and its first commit later', async () => {
  const { git, sync } = await repository();
  expect([await sync(), await sync()]).toEqual([0, 0]);
  await git.commit({ message: 'first', date: DAY });
  expect(await sync()).toBe(1);
});

it('survives odd bytes, huge messages and absurd dates', async () => {
  const { git, sync, commits } = await repository();
  const latin = await git.commit({ message: Buffer.from('caf\xe9', 'latin1'), date: DAY });
  const huge = await git.commit({
    message: `x${'😀'.repeat(600_000)}\nThis reverts commit ${latin}.`,
    date: '2025-02-01',
  });
  const tree = await git.git(['rev-parse', 'main^{tree}']);
  const odd = await git.git(
    ['hash-object', '-w', '-t', 'commit', '--literally', '--stdin'],
    `tree ${tree}\nparent ${huge}\nauthor A <a> 99999999999999 +0000\ncommitter A <a> 1800000000 +0000\n\nbefore\0after`,
  );
  await git.branch('main', odd);
  await sync();
  const stored = await commits();
  expect(stored).toMatchObject([
    { message: 'caf\ufffd' },
    { sha: huge, reverted_shas: [latin] },
    { message: 'before', authored_date: new Date(1_800_000_000_000) },
  ]);
  expect(stored[1].message).toHaveLength(1_000_000);
});

it("stores each commit's paths, whatever their names, without the files or their origin", async () => {
  const { git, sync, commits } = await repository();
  const odd = ['\nfirst', ' a b ', '"quoted"\\', '-rf', 'tab\tand\nline/{a,b}', '支付/é'];
  const quoted = Object.fromEntries(odd.map((path) => [JSON.stringify(path), path]));
  const commit = (day, more) => git.commit({ message: '', date: `2025-01-0${day}`, ...more });
  const root = await commit(1, {
    files: { 'a/old': 'text\n'.repeat(9), 'a/gone': 'x', '.mailmap': '', '.gitmodules': '' },
  });
  const side = await commit(2, { files: quoted });
  const empty = await commit(3, { parents: [root] });
  const merge = await commit(4, { parents: [empty, side], files: quoted });
  const moves = [
    `commit refs/heads/main\ncommitter A <a> 1800000000 +0000\ndata 0\nfrom ${merge}\nD a/gone\nD a/old`,
    `M 644 inline b/new\ndata 46\n${'text\n'.repeat(9)}!\nM 644 inline "caf\\351"\ndata 0\nM 160000 ${root} module\n`,
  ];
  await git.git(['fast-import', '--quiet'], moves.join('\n'));
  const url = await remoteOf(git);
  await sync({ url });
  expect((await commits()).map(({ paths }) => paths)).toEqual([
    ['.gitmodules', '.mailmap', 'a/gone', 'a/old'],
    odd,
    [],
    odd,
    ['a/gone', 'a/old', 'b/new', 'caf\ufffd', 'module'],
  ]);

  await git.remove();
  expect(await sync({ url, skipCollectors: true, fullSync: true })).toBe(5);
});

it('follows nested tags, and leaves out tags of trees and blobs', async () => {
  const { git, sync, refs } = await repository();
  const sha = await git.commit({ message: 'files', date: DAY, files: { a: 'a', b: 'b' } });
  await git.tag('inner', sha, { date: DAY });
  await git.tag('tree', 'main^{tree}');
  await git.tag('blob', 'main:a');
  const annotate = (name, target) => git.git(['-c', 'user.name=A', '-c', 'user.email=a@a', 'tag', '-m.', name, target]);
  await annotate('outer', 'inner');
  await sync();
  await annotate('key', 'main:b');
  await sync();
  expect(await refs()).toEqual({ 'refs/heads/main': sha, 'refs/tags/inner': sha, 'refs/tags/outer': sha });
});
