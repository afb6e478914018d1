import path from 'node:path';
import { serve, smartHttp } from '@leadline/simulator';
import { GitRepository } from '@leadline/testing';
import { copyLog } from '../baselines/copy-log';
import { addCommits } from '../data/git-history';
import { growth, ratioFigure, timed, type Cost, type Figure } from '../figures';
import { requireRows, runTasks, startCore, startReady, Testbed } from '../testbed/testbed';

const COMMITS = 100_000;
const NEW_COMMITS = 100;

interface Times extends Cost {
  cloneMs: number;
  remoteMs: number;
  copyMs: number;
  unchangedMs: number;
  newCommitsMs: number;
}

function requireCommits(testbed: Testbed, commits: number): Promise<void> {
  return requireRows(testbed, { commits, repo_commits: commits, commit_parents: commits - 1 });
}

async function emptyLake(testbed: Testbed): Promise<void> {
  await testbed.database.query('truncate lake.commits, lake.commit_parents, lake.repo_commits');
}

function sync(testbed: Testbed, repoId: string, url: string): Promise<number> {
  return runTasks(testbed, [{ plugin: 'gitextractor', options: { repoId, url } }]);
}

/** A first sync over HTTP, and a clone without files: the least that anyone must fetch to run `git log`. */
async function measureRemote(
  testbed: Testbed,
  repository: GitRepository,
): Promise<Pick<Times, 'cloneMs' | 'remoteMs'>> {
  await repository.git(['config', 'uploadpack.allowFilter', 'true']);
  const server = await serve({ now: () => new Date() }, {}, () => smartHttp(repository.path));
  try {
    const [url, name] = [`${server.url}/.git`, path.basename(repository.path)];
    const clone = ['clone', '--quiet', '--bare', '--filter=blob:none', url, path.join(testbed.folder, name)];
    return { cloneMs: await timed(() => repository.git(clone)), remoteMs: await sync(testbed, name, url) };
  } finally {
    await server.stop();
  }
}

async function measure(testbed: Testbed, commits: number): Promise<Times> {
  const repository = await GitRepository.create();
  try {
    const repoId = `bench-${commits}`;
    await addCommits(repository, 0, commits);
    const collector = await startReady(testbed, 'gitextractor');
    const copyMs = await timed(() => copyLog(testbed, repository.path, repoId));
    await requireCommits(testbed, commits);
    await emptyLake(testbed);

    const ms = await sync(testbed, repoId, repository.path);
    const peakMegabytes = collector.megabytes('peak');
    await requireCommits(testbed, commits);
    const unchangedMs = await sync(testbed, repoId, repository.path);
    await addCommits(repository, commits, NEW_COMMITS);
    const newCommitsMs = await sync(testbed, repoId, repository.path);
    await requireCommits(testbed, commits + NEW_COMMITS);
    await emptyLake(testbed);

    const remote = await measureRemote(testbed, repository);
    await requireCommits(testbed, commits + NEW_COMMITS);
    await collector.stop();
    await emptyLake(testbed);
    return { ms, peakMegabytes, copyMs, unchangedMs, newCommitsMs, ...remote };
  } finally {
    await repository.remove();
  }
}

export function git(scale: number): AsyncIterable<Figure> {
  return Testbed.use(async function* (testbed) {
    await startCore(testbed);
    const tenth = await measure(testbed, Math.ceil((COMMITS * scale) / 10));
    const whole = await measure(testbed, Math.ceil(COMMITS * scale));
    const { ms, remoteMs, cloneMs, copyMs } = whole;
    yield ratioFigure('First sync of 100,000 commits in a folder, against `git log` piped by COPY', ms, copyMs, 1.5);
    yield ratioFigure('The same over HTTP, where both have to clone', remoteMs, cloneMs + copyMs, 1.5);
    yield ratioFigure('A sync with nothing new, against the first', whole.unchangedMs, ms, 0.05);
    yield ratioFigure('A sync with 100 new commits, against the first', whole.newCommitsMs, ms, 0.1);
    yield* growth('First sync of 100,000 commits', whole, tenth);
  });
}
