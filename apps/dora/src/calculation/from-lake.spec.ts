import fc from 'fast-check';
import { openResults } from '../results/results.fixture';
import { doraSettings } from '../settings';
import { calculate } from './calculate';
import { ms, request } from './facts.fixture';
import { calculateFromLake, readDescribedReverts, readBaseFacts } from './from-lake';

let lake;
let system;
beforeAll(async () => ({ lake } = system = await openResults()));
afterAll(() => system.close());

const numRuns = Number(process.env.LEADLINE_RANDOM_HISTORIES ?? 16);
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
  /** Its title says that it reverts the request with this number. */
  revertsInWords: oneIn(8, fc.nat(REQUESTS + 3)),
});
const cases = fc.noBias(
  fc.record({
    changes: fc.constantFrom('auto', 'auto', 'commits', 'pullRequests'),
    deploymentUnit: fc.constantFrom('run', 'commit'),
    commits: exactly(
      COMMITS,
      fc.record({
        shippedBy: fc.nat(DEPLOYMENTS),
        reverts: oneIn(6, anyCommit),
        picks: oneIn(12, anyCommit),
        copies: oneIn(8, fc.nat(COMMITS - 1)),
        revertsInWords: oneIn(12, anyCommit),
        isBot: oneIn(4, fc.constant(true)),
        arrivesAt: oneIn(6, fc.nat(DEPLOYMENTS)),
      }),
    ),
    requests: exactly(REQUESTS, anyRequest),
    steps: exactly(
      DEPLOYMENTS,
      fc.record({
        deploys: fc.constantFrom('0', '0', '3', 'head'),
        head: fc.nat(REQUESTS - 1),
        environment: fc.constantFrom('eu', 'us', 'asia'),
        incidentNames: oneIn(2, anyCommit),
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
  const tables = ['deployments', 'changes', 'months', 'incidents', 'unshipped', 'waiting'];
  return Object.fromEntries(await Promise.all(tables.map(async (table) => [table, await select(table)])));
}

/** With every commit and every pull request in hand. */
async function calculateFromAll({ project, scopes }, repoIds, settings) {
  const commits = new Map();
  await lake.history.eachProjectCommit(project.id, repoIds, (commit) => commits.set(commit.sha, commit));
  const pullRequests = await lake.activity.mergedPullRequests(scopes);
  const describedReverts = await readDescribedReverts(lake, repoIds);
  const base = await readBaseFacts(lake, { project, scopes });
  const result = await calculate({ ...base, commits, pullRequests, describedReverts }, settings);
  const subjects = await lake.history.subjects([...commits.keys()]);
  return { ...result, changes: result.changes.map((it) => ({ ...it, title: subjects.get(it.id) ?? it.title })) };
}

it(
  'stores, one deployment after another, what the rules make of the whole history',
  async () => {
    let extensions = 0;
    async function agrees({ changes, deploymentUnit, commits, requests, steps }) {
      const [project, whole] = [system.addProject(), system.addProject()];
      const [shop, tools, ci] = ['shop', 'tools', 'ci'].map((name) => `${name}${project.id}`);
      const scopes = [shop, tools]
        .map((rowId) => ({ table: 'repos', rowId }))
        .concat({ table: 'cicd_scopes', rowId: ci }, { table: 'boards', rowId: ci });
      const sha = (n) => `${(project.id * 100 + n).toString(16).padStart(7, '0')}ab`;
      const named = (n) => (n === undefined ? [] : [sha(n).slice(0, n % 3 === 0 ? 7 : 9)]);
      const rows = commits.map(({ reverts, picks, revertsInWords, isBot }, n) => ({
        message: revertsInWords === undefined ? `Work ${n}` : `Revert "Work ${revertsInWords}"`,
        ...{ sha: sha(n), authorName: isBot ? 'release-bot' : 'Ada', authorEmail: '', paths: [], parentShas: [] },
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
      const merged = ({ landing, lists, dated, headRef, reverts, revertsInWords }, key) => ({
        ...request(key, { opened: 0, merged: key % 5, mergeCommitSha: sha(landing), headRef }),
        ...{
          headCommitSha: sha(50 + (key % 11)),
          title: revertsInWords === undefined ? 'Work' : `Revert #${revertsInWords}`,
        },
        ...{ id: `${shop}:${key}`, baseRepoId: shop, status: 'MERGED', revertedKey: reverts?.toString() },
        commits: lists.map((n) => ({ commitSha: sha(n), commitAuthoredDate: dated ? new Date(ms(-50 - n)) : null })),
      });
      await addCommits(undefined);
      await lake.reviews.save(requests.map(merged));

      let settings = doraSettings.parse({ changes, deploymentUnit });
      for (const [index, { saved, removed, other, deploys, head, environment, incidentNames }] of steps.entries()) {
        const id = `${ci}:${index}`;
        const deployment = {
          id,
          cicdScopeId: ci,
          name: id,
          deploymentKey: id,
          origin: 'RECORD',
          originalEnvironment: environment,
        };
        const deployed = [{ commitSha: sha(deploys === 'head' ? 50 + head : Number(deploys)) }];
        const end = { result: 'SUCCESS', environment: 'PRODUCTION', finishedDate: new Date(ms(10 + index)) };
        await lake.cicd.saveDeployments([{ ...deployment, ...end, commits: deployed }]);
        if (incidentNames !== undefined) {
          const incident = { id, issueKey: id, title: id, type: 'INCIDENT', status: 'TODO', originalStatus: 'open' };
          const details = { labels: [], components: [], createdDate: end.finishedDate, commitSha: sha(incidentNames) };
          await lake.tickets.save(ci, [{ ...incident, ...details }]);
        }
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
          const hasArrived = (n) => (commits[n].arrivesAt ?? 0) <= index;
          const copies = commits.flatMap(({ copies: other = 0 }, n) =>
            other > n && hasArrived(n) && hasArrived(other) ? [[sha(n), sha(other)]] : [],
          );
          const revision = await lake.revisions.of([shop, tools]);
          const trace = { pass: 'one', revision, deployments: index + 1 };
          await lake.shipments.replace(
            project.id,
            { commits: shipped, rollbacks: [], copies, trace },
            async () => undefined,
          );
        }

        const result = await calculateFromLake(
          lake,
          { project, scopes },
          settings,
          await system.results.checkpoint(project),
        );
        await project.store(result);
        await whole.store(await calculateFromAll({ project, scopes }, [shop, tools], settings));
        expect(await rowsOf(project)).toEqual(await rowsOf(whole));
        if (result.reused) extensions++;
      }
    }
    await fc.assert(fc.asyncProperty(cases, agrees), {
      seed: 20260105,
      numRuns,
      endOnFailure: true,
    });
    expect(extensions).toBeGreaterThan(30);
  },
  numRuns * 10_000,
);

it('traces a revert to an old commit when git gets the commit that the revert landed as', async () => {
  const project = system.addProject();
  const [shop, hook] = ['shop', 'hook'].map((name) => `${name}${project.id}`);
  const state = { project, scopes: [shop, hook].map((rowId) => ({ table: 'repos', rowId })) };
  const commit = (sha, message) => ({
    ...{
      sha,
      message,
      authorName: 'Ada',
      authorEmail: '',
      paths: [],
      parentShas: [],
      revertedShas: [],
      pickedShas: [],
    },
    ...{ authoredDate: new Date(ms(0)), committedDate: new Date(ms(0)) },
  });
  async function revertedShas() {
    const trace = { pass: 'one', revision: await lake.revisions.of([shop, hook]), deployments: 0 };
    const shipments = { commits: [], rollbacks: [], copies: [], trace };
    await lake.shipments.replace(project.id, shipments, async () => undefined);
    const result = await calculateFromLake(
      lake,
      state,
      doraSettings.parse({}),
      await system.results.checkpoint(project),
    );
    await project.store(result);
    return result.checkpoint.revertedShas;
  }
  await lake.code.addCommits(shop, [commit('aaaaaaa', 'Add coupons'), commit('bbbbbbb', 'Add search')]);
  const merged = (key, title, mergeCommitSha) => ({
    ...request(key, { opened: 1, merged: 2, title, mergeCommitSha }),
    ...{ id: `${hook}:${key}`, baseRepoId: hook, status: 'MERGED' },
  });
  await lake.reviews.save([merged(11, 'Add search', 'bbbbbbb'), merged(12, 'Revert "Add coupons"', 'ccccccc')]);
  expect(await revertedShas()).toEqual([]);

  await lake.code.addCommits(shop, [commit('ccccccc', 'Merge the branch')]);
  expect(await revertedShas()).toEqual(['aaaaaaa']);
});
