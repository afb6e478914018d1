import { tmpdir } from 'node:os';
import { Settings } from '@leadline/contracts';
import { Lake } from '@leadline/lake';
import { createDatabase, GitRepository, runSql, temporaryFolder } from '@leadline/testing';
import { Extractions, tasks } from './tasks';

export const DAY = '2025-01-01T00:00:00.000Z';

/** A lake and a home for one test file, and the plugin's real task over them, as another source would plan it. */
export function useExtraction() {
  const removals = [];
  let databaseUrl, lake, home;
  let repositories = 0;

  beforeAll(async () => {
    databaseUrl = await createDatabase();
    lake = await Lake.open(databaseUrl);
    home = await folder();
  });
  afterAll(() => Promise.all([lake.close(), ...removals.map((made) => made.remove())]));

  async function folder() {
    removals.push(await temporaryFolder());
    return removals.at(-1).path;
  }

  async function repository() {
    const git = await GitRepository.create();
    removals.push(git);
    const repoId = `gitlab:GitlabProject:1:${++repositories}`;
    const sync = async (given = {}) => {
      const { url = git.path, access = {}, scopes, warn = jest.fn(), settings, ...rest } = given;
      const { signal = new AbortController().signal, ...sync } = rest;
      const extractions = new Extractions(
        lake,
        { call: async (_, method) => (method === 'describe' ? { scopes } : access) },
        new Settings({ LEADLINE_HOME: home, LEADLINE_GIT_ROOTS: tmpdir(), ...settings }),
      );
      let commitsRead = 0;
      const progress = (finished, total) => total ?? (commitsRead = finished);
      const task = {
        projectId: scopes ? 1 : null,
        sync,
        signal,
        progress,
        warn,
        changed: () => undefined,
        resolve: () => extractions,
      };
      await tasks.prepare({ plugin: 'gitextractor', options: { repoId, url, proxy: '' } }, 'task').run(task, jest.fn());
      return commitsRead;
    };
    const commits = () =>
      sql(
        `select commits.*, array(select parent_commit_sha from lake.commit_parents where commit_sha = sha order by 1) as parents
         from lake.repo_commits join lake.commits on sha = commit_sha where repo_id = $1 order by committed_date, message`,
        [repoId],
      );
    const refs = async () =>
      Object.fromEntries((await lake.code.refsOf(repoId)).map(({ name, commitSha }) => [name, commitSha]));
    return { git, repoId, sync, commits, refs };
  }

  const sql = (text, values) => runSql(databaseUrl, text, values);
  return { repository, folder, sql, lake: () => lake, home: () => home };
}
