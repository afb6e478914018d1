import path from 'node:path';
import { serve, smartHttp } from '@leadline/simulator';
import { GitRepository } from '@leadline/testing';
import { against, type Figure } from '../figure';
import { Rig } from '../rig/rig';
import { copyLog } from '../syncs/copy-log';
import { growth, type Cost } from '../syncs/growth';
import { addCommits } from '../syncs/history';
import { requireRows, runTasks, startCore, startReady } from '../syncs/source';
import { timed } from '../timing';

const COMMITS = 100_000;
const NEW_COMMITS = 100;

interface Times extends Cost {
  cloneMs: number;
  remoteMs: number;
  copyMs: number;
  unchangedMs: number;
  newCommitsMs: number;
}

function requireCommits(rig: Rig, commits: number): Promise<void> {
  return requireRows(rig, { commits, repo_commits: commits, commit_parents: commits - 1 });
}

async function emptyLake(rig: Rig): Promise<void> {
  await rig.database.query('truncate lake.commits, lake.commit_parents, lake.repo_commits');
}

function sync(rig: Rig, repoId: string, url: string): Promise<number> {
  return runTasks(rig, [{ plugin: 'gitextractor', options: { repoId, url } }]);
}

/** A first sync over HTTP, and a clone without files: the least that anyone must fetch to run `git log`. */
async function measureRemote(rig: Rig, repository: GitRepository): Promise<Pick<Times, 'cloneMs' | 'remoteMs'>> {
  await repository.git(['config', 'uploadpack.allowFilter', 'true']);
  const server = await serve({ now: () => new Date() }, {}, () => smartHttp(repository.path));
  try {
    const [url, name] = [`${server.url}/.git`, path.basename(repository.path)];
    const clone = ['clone', '--quiet', '--bare', '--filter=blob:none', url, path.join(rig.folder, name)];
    return { cloneMs: await timed(() => repository.git(clone)), remoteMs: await sync(rig, name, url) };
  } finally {
    await server.stop();
  }
}

async function measure(rig: Rig, commits: number): Promise<Times> {
  const repository = await GitRepository.create();
  try {
    const repoId = `bench-${commits}`;
    await addCommits(repository, 0, commits);
    const collector = await startReady(rig, 'gitextractor');
    const copyMs = await timed(() => copyLog(rig, repository.path, repoId));
    await requireCommits(rig, commits);
    await emptyLake(rig);

    const ms = await sync(rig, repoId, repository.path);
    const peakMegabytes = collector.megabytes('peak');
    await requireCommits(rig, commits);
    const unchangedMs = await sync(rig, repoId, repository.path);
    await addCommits(repository, commits, NEW_COMMITS);
    const newCommitsMs = await sync(rig, repoId, repository.path);
    await requireCommits(rig, commits + NEW_COMMITS);
    await emptyLake(rig);

    const remote = await measureRemote(rig, repository);
    await requireCommits(rig, commits + NEW_COMMITS);
    await collector.stop();
    await emptyLake(rig);
    return { ms, peakMegabytes, copyMs, unchangedMs, newCommitsMs, ...remote };
  } finally {
    await repository.remove();
  }
}

export function git(scale: number): AsyncIterable<Figure> {
  return Rig.use(async function* (rig) {
    await startCore(rig);
    const tenth = await measure(rig, Math.ceil((COMMITS * scale) / 10));
    const whole = await measure(rig, Math.ceil(COMMITS * scale));
    const { ms, remoteMs, cloneMs, copyMs } = whole;
    yield against('First sync of 100,000 commits in a folder, against `git log` piped by COPY', ms, copyMs, 1.5);
    yield against('The same over HTTP, where both have to clone', remoteMs, cloneMs + copyMs, 1.5);
    yield against('A sync with nothing new, against the first', whole.unchangedMs, ms, 0.05);
    yield against('A sync with 100 new commits, against the first', whole.newCommitsMs, ms, 0.1);
    yield* growth('First sync of 100,000 commits', whole, tenth);
  });
}
