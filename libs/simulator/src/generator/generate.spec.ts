import { execFileSync } from 'node:child_process';
import { temporaryFolder } from '@leadline/testing';
import { writeRepository } from '../git/write-repository';
import { generate } from './generate';
import path from 'node:path';

const END = new Date('2026-03-11T14:00:00Z');
const teams = generate(1, END);
const each = teams.map((team) => [team.history.team.name, team]);

const recordsOf = (generated) =>
  JSON.stringify(generated.map(({ repository, jenkinsJobs, board }) => [repository, jenkinsJobs, board]));

it('makes the same company from the same seed, and another from another', () => {
  expect(recordsOf(generate(1, END)) === recordsOf(teams)).toBe(true);
  expect(recordsOf(generate(2, END)) === recordsOf(teams)).toBe(false);
});

it('records nothing after the end', () => {
  const times = recordsOf(teams).match(/\d{4}-\d\d-\d\dT[\d:.]+Z/g);

  expect(times.length).toBeGreaterThan(10_000);
  expect(times.filter((time) => time > END.toISOString())).toEqual([]);
});

it('leaves work that no metric should count', () => {
  const requests = teams.flatMap(({ repository }) => repository.changeRequests);
  const runs = teams.flatMap((it) => [...it.repository.runs, ...it.jenkinsJobs.flatMap(({ builds }) => builds)]);

  expect(new Set(requests.map(({ merge, closedAt }) => merge?.method ?? (closedAt ? 'closed' : 'open')))).toEqual(
    new Set(['merge', 'squash', 'fastForward', 'closed', 'open']),
  );
  expect(requests.some(({ author, merge }) => author.isBot && merge)).toBe(true);
  expect(new Set(runs.flatMap(({ jobs }) => jobs.map(({ outcome }) => outcome)))).toEqual(
    new Set(['success', 'failed', 'skipped']),
  );
});

it.each(each)('writes a sound repository for %s, with the SHAs that its records name', async (_, team) => {
  const folder = await temporaryFolder();
  const gitDir = path.join(folder.path, 'team.git');
  const git = (...args) => execFileSync('git', ['--git-dir', gitDir, ...args], { encoding: 'utf8', stdio: 'pipe' });
  const merged = team.repository.changeRequests.filter(({ merge }) => merge);
  const listed = merged.flatMap(({ merge, commits }) => (merge.method === 'squash' ? merge : [merge, ...commits]));
  const pushed = team.history.changes.flatMap(({ mergedCommit, commits }) => (mergedCommit ? commits : []));
  const named = team.history.team.tools.code === 'git' ? pushed : listed;
  try {
    await writeRepository(gitDir, team.branches);
    git('fsck', '--strict');
    const [root, ...history] = git('rev-list', '--reverse', '--topo-order', 'main').trim().split('\n');

    expect(history.sort()).toEqual([...new Set(named.map(({ sha }) => sha))].sort());
    expect(git('diff', '--name-only', root, 'main')).toMatch(/^src\/[\w-]+\/api\.ts$/m);
  } finally {
    await folder.remove();
  }
});
