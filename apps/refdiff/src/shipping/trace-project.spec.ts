import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { createDatabase } from '@leadline/testing';
import fc from 'fast-check';
import { Checkpoints, refdiffSchema } from './checkpoints';
import { traceProject } from './trace-project';

let lake, database, checkpoints;
beforeAll(async () => {
  const url = await createDatabase();
  [lake, database] = await Promise.all([Lake.open(url), Database.open(url, refdiffSchema)]);
  checkpoints = new Checkpoints(database, lake);
});
afterAll(() => Promise.all([lake.close(), database.close()]));

const task = {
  signal: new AbortController().signal,
  sync: {},
  progress: () => undefined,
};

const numRuns = Number(process.env.LEADLINE_RANDOM_HISTORIES ?? 12);
const COMMITS = 24;
const anyOf = (count) => fc.noBias(fc.nat(count - 1));
const steps = fc.record({
  // Mostly forward, as deployments are.
  ahead: fc.array(fc.constantFrom(0, 0, 1, 1, 2, 2, 3, 3, 4, -1, -2, -5), { minLength: 1, maxLength: 2 }),
  /** How far beyond the deployed commit the repositories have been fetched. */
  fetched: fc.constantFrom(-1, 0, 0, 0, 0, 0, 1, 4),
  shortened: fc.boolean(),
  environment: fc.constantFrom('eu', 'eu', 'us'),
  event: fc.constantFrom(
    ...Array(9).fill('later'),
    'untraced',
    'untraced',
    'earlier',
    'edit',
    'missing',
    'mirror',
    'drop',
  ),
});
const cases = fc.record({
  backs: fc.array(fc.array(fc.constantFrom(0, 0, 0, 1, 1, 1, 2, 2, 3, 30), { minLength: 1, maxLength: 2 }), {
    minLength: COMMITS,
    maxLength: COMMITS,
  }),
  missing: anyOf(COMMITS),
  /** Commits of the same kind look alike. */
  kinds: fc.array(anyOf(12), { minLength: COMMITS, maxLength: COMMITS }),
  steps: fc.array(steps, { minLength: 8, maxLength: 8 }),
});

it(
  'gives, one deployment after another, what a pass over the whole history gives',
  async () => {
    let round = 0;
    let extensions = 0;
    async function agrees({ backs, missing, kinds, steps }) {
      const [stepwise, whole] = [++round, ++round];
      const [app, tools, ci] = ['app', 'tools', 'ci'].map((name) => `${name}${round}`);
      const sha = (n) => `${(round * 100 + n).toString(16).padStart(4, '0')}abcd`;
      const scopes = [app, tools]
        .map((rowId) => ({ table: 'repos', rowId }))
        .concat({ table: 'cicd_scopes', rowId: ci });
      // Every fourth commit is of a second repository.
      const repoOf = (n) => (n % 4 === 3 ? tools : app);
      const commitOf = (n) => {
        const earlier = backs.map((_, m) => m).filter((m) => m < n && repoOf(m) === repoOf(n));
        const parentShas = backs[n].flatMap((back) => earlier.at(-1 - back) ?? []).map(sha);
        const dates = { authoredDate: new Date(round * 1000), committedDate: new Date(0) };
        const lists = { revertedShas: [], pickedShas: [], paths: ['a'], parentShas };
        return { sha: sha(n), message: `Kind ${kinds[n]}`, authorName: '', authorEmail: '', ...dates, ...lists };
      };
      async function fetchUpTo(last) {
        for (const repoId of [app, tools]) {
          const own = backs.map((_, n) => n).filter((n) => n <= last && n !== missing && repoOf(n) === repoId);
          await lake.code.addCommits(repoId, own.map(commitOf));
        }
      }
      await fetchUpTo(3);
      async function answer(id) {
        await traceProject(lake, checkpoints, task, { project: { id }, scopes });
        const commits = [];
        await lake.history.eachProjectCommit(id, [app, tools], (commit) => commits.push(commit));
        return [commits, await lake.shipments.rollbacks(id), await lake.shipments.copies(id)];
      }

      let head = 0;
      for (const [index, { ahead, fetched, shortened, environment, event }] of steps.entries()) {
        const shas = ahead.map((by) => sha((head = Math.max(0, head + by))).slice(0, shortened ? 6 : 8));
        const id = `${ci}:${event === 'edit' ? 0 : index}`;
        await lake.cicd.saveDeployments([
          {
            ...{ id, cicdScopeId: ci, name: id, deploymentKey: id, origin: 'RECORD', result: 'SUCCESS' },
            ...{ environment: 'PRODUCTION', originalEnvironment: environment },
            finishedDate: new Date(['earlier', 'edit'].includes(event) ? 0 : index),
            commits: shas.map((commitSha) => ({ commitSha })),
          },
        ]);
        await fetchUpTo(head + fetched);
        if (event === 'mirror') await lake.code.addCommits(tools, [commitOf(Math.min(head, COMMITS - 1))]);
        if (event === 'missing') await lake.code.addCommits(repoOf(missing), [commitOf(missing)]);
        if (event === 'drop') await lake.scopes.drop(tools);
        if (event === 'untraced') continue;
        const before = await lake.shipments.trace(stepwise);
        await lake.shipments.drop(whole);
        expect(await answer(stepwise)).toEqual(await answer(whole));
        if ((await lake.shipments.trace(stepwise)).pass === before?.pass) extensions++;
      }
    }
    await fc.assert(fc.asyncProperty(cases, agrees), {
      seed: 20260105,
      numRuns,
      endOnFailure: true,
    });
    expect(extensions).toBeGreaterThan(24);
  },
  numRuns * 10_000,
);

it('stores nothing for a project that is deleted while it is traced', async () => {
  const state = { project: { id: 1_000_000 }, scopes: [] };
  await traceProject(lake, checkpoints, task, state);
  expect(await lake.shipments.trace(state.project.id)).toMatchObject({ deployments: 0 });

  const checkpoint = await checkpoints.find(state.project.id);

  await checkpoints.deleteProject(state.project.id);
  await checkpoints.save(state.project.id, checkpoint);

  await expect(traceProject(lake, checkpoints, task, state)).rejects.toThrow('The project has been deleted');
  expect([await lake.shipments.trace(state.project.id), await checkpoints.find(state.project.id)]).toEqual([
    undefined,
    undefined,
  ]);
});
