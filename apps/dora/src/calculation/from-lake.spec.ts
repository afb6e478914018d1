import { Lake } from '@leadline/lake';
import { createDatabase } from '@leadline/testing';
import fc from 'fast-check';
import { openResults } from '../results/results.fixture';
import { doraSettings } from '../settings';
import { calculate } from './calculate';
import { ms, request } from './facts.fixture';
import { calculateFromLake } from './from-lake';

let lake;
let system;
beforeAll(async () => ([lake, system] = await Promise.all([createDatabase().then(Lake.open), openResults()])));
afterAll(() => Promise.all([lake.close(), system.database.close()]));

const COMMITS = 40;
const DEPLOYMENTS = 6;
const exactly = (length, item) => fc.array(item, { minLength: length, maxLength: length });
const oneIn = (odds, value) => fc.tuple(fc.nat(odds - 1), value).map(([roll, it]) => (roll === 0 ? it : undefined));
// The last few are of no repository.
const anyCommit = fc.nat(COMMITS + 3);
const REQUESTS = 14;
const anyRequest = fc.record({
  landing: fc.nat(COMMITS / 2 + 3).map((n) => 2 * n),
  lists: fc.uniqueArray(anyCommit, { maxLength: 2 }),
  dated: fc.boolean(),
  headRef: fc.constantFrom('topic', 'topic', 'hotfix/cart'),
  reverts: oneIn(5, fc.nat(REQUESTS - 1)),
});
const cases = fc.noBias(
  fc.record({
    changes: fc.constantFrom('auto', 'auto', 'commits', 'pullRequests'),
    commits: exactly(
      COMMITS,
      fc.record({
        shippedBy: fc.nat(DEPLOYMENTS),
        reverts: oneIn(6, anyCommit),
        picks: oneIn(12, anyCommit),
        arrivesAt: oneIn(6, fc.nat(DEPLOYMENTS)),
      }),
    ),
    requests: exactly(REQUESTS, anyRequest),
    steps: exactly(
      DEPLOYMENTS,
      fc.record({
        saved: oneIn(2, fc.tuple(anyRequest, fc.nat(REQUESTS + 1))),
        removed: oneIn(3, fc.nat(REQUESTS - 1)),
        other: fc.constantFrom(...Array(9).fill('none'), 'untraced', 'settings', 'reviewed', 'unreviewed'),
      }),
    ),
  }),
);

async function rowsOf({ id }) {
  const select = (table) =>
    system.database.query(`select to_jsonb(t) - 'project_id' as row from ${table} t where project_id = $1 order by 1`, [
      id,
    ]);
  return { deployments: await select('deployments'), changes: await select('changes'), months: await select('months') };
}

/** With every commit and every pull request in hand. */
async function calculateFromAll({ project, scopes }, repoIds, settings) {
  const commits = new Map();
  await lake.history.eachProjectCommit(project.id, repoIds, (commit) => commits.set(commit.sha, commit));
  const [deployments, pullRequests] = [
    await lake.activity.deployments(scopes),
    await lake.activity.mergedPullRequests(scopes),
  ];
  return calculate({ repos: new Map(), deployments, commits, pullRequests, incidents: [], rollbacks: [] }, settings);
}

it('stores, one deployment after another, what the rules make of the whole history', async () => {
  let extensions = 0;
  async function agrees({ changes, commits, requests, steps }) {
    const [project, whole] = [system.addProject(), system.addProject()];
    const [shop, tools, ci] = ['shop', 'tools', 'ci'].map((name) => `${name}${project.id}`);
    const scopes = [shop, tools]
      .map((rowId) => ({ table: 'repos', rowId }))
      .concat({ table: 'cicd_scopes', rowId: ci });
    const sha = (n) => `${(project.id * 100 + n).toString(16).padStart(7, '0')}ab`;
    const named = (n) => (n === undefined ? [] : [sha(n).slice(0, n % 3 === 0 ? 7 : 9)]);
    const rows = commits.map(({ reverts, picks }, n) => ({
      ...{ sha: sha(n), message: '', authorName: 'Ada', authorEmail: '', paths: [], parentShas: [] },
      ...{ authoredDate: new Date(ms(-n)), committedDate: new Date(0) },
      ...{ revertedShas: named(reverts), pickedShas: named(picks) },
    }));
    // Pull requests land as even commits, and so not in the second repository.
    async function addCommits(step) {
      const arriving = (isOfTools) =>
        rows.filter((_, n) => commits[n].arrivesAt === step && (n % 4 === 3) === isOfTools);
      await lake.code.addCommits(shop, arriving(false));
      await lake.code.addCommits(tools, arriving(true));
    }
    const merged = ({ landing, lists, dated, headRef, reverts }, key) => ({
      ...request(key, { opened: 0, merged: key % 5, mergeCommitSha: sha(landing), headRef }),
      ...{ id: `${shop}:${key}`, baseRepoId: shop, status: 'MERGED', revertedKey: reverts?.toString() },
      commits: lists.map((n) => ({ commitSha: sha(n), commitAuthoredDate: dated ? new Date(ms(-50 - n)) : null })),
    });
    await addCommits(undefined);
    await lake.reviews.save(requests.map(merged));

    let settings = doraSettings.parse({ changes });
    for (const [index, { saved, removed, other }] of steps.entries()) {
      const id = `${ci}:${index}`;
      const deployment = { id, cicdScopeId: ci, name: id, deploymentKey: id, origin: 'RECORD', commits: [] };
      const end = { result: 'SUCCESS', environment: 'PRODUCTION', finishedDate: new Date(ms(10 + index)) };
      await lake.cicd.saveDeployments([{ ...deployment, ...end }]);
      await addCommits(index);
      if (saved) await lake.reviews.save([merged(...saved)]);
      if (removed !== undefined) await lake.reviews.remove([`${shop}:${removed}`]);
      if (other === 'reviewed') await lake.reviews.save([merged({ ...requests[0], landing: 3 }, 99)]);
      if (other === 'unreviewed') await lake.reviews.remove([`${shop}:99`]);
      if (other === 'settings') settings = { ...settings, hotfixPattern: '^topic' };
      if (other !== 'untraced') {
        const shipped = commits.flatMap(({ shippedBy }, n) =>
          shippedBy <= index
            ? { commitSha: sha(n), deploymentId: `${ci}:${shippedBy}`, inBaseline: shippedBy === 0 }
            : [],
        );
        const trace = { pass: 'one', revision: [], deployments: index + 1, digest: '', deployedRepoIds: [] };
        await lake.shipments.replace(project.id, { commits: shipped, rollbacks: [], trace }, async () => undefined);
      }

      const result = await calculateFromLake(lake, { project, scopes }, settings, await system.results.basis(project));
      await project.store(result);
      await whole.store(await calculateFromAll({ project, scopes }, [shop, tools], settings));
      expect(await rowsOf(project)).toEqual(await rowsOf(whole));
      if (result.settled) extensions++;
    }
  }
  await fc.assert(fc.asyncProperty(cases, agrees), { seed: 20260105, numRuns: 12, endOnFailure: true });
  expect(extensions).toBeGreaterThan(36);
}, 120_000);
