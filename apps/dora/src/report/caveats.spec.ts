import { Readiness } from '../readiness/readiness';
import { change, deployment, incident, openResults } from '../results/results.fixture';

let system;
beforeAll(async () => (system = await openResults()));
afterAll(() => system.close());

const DAY = '2026-03-10T12:00:00Z';
const repository = (id, deployedUpTo) => ({ id, name: id, deployedUpTo: deployedUpTo && new Date(deployedUpTo) });
const unshipped = (id, repoId, mergedAt) => ({ id, sha: id, repoId, mergedAt: new Date(mergedAt) });

async function projectWith(result) {
  const project = system.addProject();
  await project.store({ deployments: [deployment('d', DAY)], ...result });
  return project;
}

async function caveatsOf(project, query) {
  const { caveats } = await project.ask('getReport', query);
  return Object.fromEntries(caveats.map(({ code, text }) => [code, text]));
}

it('has none, and gives 0% a band, where all is seen', async () => {
  const project = await projectWith({ repositories: [repository('app', DAY)] });
  expect(await project.ask('getReport')).toMatchObject({ caveats: [], changeFailureRate: { rate: 0, band: 'elite' } });
});

it.each([
  [false, null],
  [true, 'low'],
])('without a source of incidents, gives a rate with failed=%s the band %s', async (failed, band) => {
  const project = await projectWith({
    evidence: { hasBoards: false },
    deployments: [deployment('d', DAY, { failed })],
  });
  expect(await project.ask('getReport')).toMatchObject({
    changeFailureRate: { rate: Number(failed), band },
    caveats: ['changeFailureRate', 'recoveryTime'].map((metric) => ({ metric, code: 'noIncidentSource' })),
  });
});

it('counts what was not traced, within the window', async () => {
  const possibleFailures = [{ key: '#2', title: 'Revert the colours', url: null }];
  const project = await projectWith({
    deployments: [deployment('d', DAY, { possibleFailures }), deployment('e', DAY, { linkedBy: [] })],
    incidents: [{ ...incident('i', DAY), unknownCause: 'abc1234' }],
  });
  expect(await caveatsOf(project)).toEqual({
    untracedDeployments: expect.stringMatching(/^1 of 2 deployments names no commit/),
    untracedIncidents: expect.stringMatching(/^1 incident named a cause/),
    possibleFailures: expect.stringMatching(/^1 revert could not be traced/),
  });
  expect(await caveatsOf(project, { from: '2026-03-11' })).toEqual({});
});

it('counts the work that deployments passed by, not that which is waiting, and names what is never deployed', async () => {
  const project = await projectWith({
    repositories: [repository('app', DAY), repository('library', null)],
    unshipped: [
      unshipped('passed', 'app', '2026-03-09'),
      unshipped('waiting', 'app', '2026-03-11'),
      unshipped('unknown', 'webhook:1', '2026-03-09'),
      unshipped('never', 'library', '2026-03-12'),
    ],
  });
  expect((await caveatsOf(project)).unshippedChanges).toMatch(/^3 changes .* The repository library is never deployed/);
});

it('says when the last sync failed, and when settings or scopes have changed', async () => {
  const project = await projectWith({});
  const { metrics, scopes } = project;
  const staleAfter = async (edit) => (await caveatsOf(Object.assign(project, { metrics, scopes }, edit))).staleData;
  expect(await staleAfter({ metrics: [{ ...metrics[0], pluginOption: { includeBots: true } }] })).toMatch(/changed/);
  expect(await staleAfter({ scopes: [] })).toMatch(/changed/);
  expect(await staleAfter({ lastSync: { status: 'TASK_FAILED' } })).toMatch(/sync failed/);
  expect(await staleAfter({ lastSync: { status: 'TASK_PARTIAL' } })).toMatch(/sync was partial/);
  expect(await staleAfter({ lastSync: { status: 'TASK_COMPLETED' } })).toBeUndefined();
});

it("passes on its own scopes' notices, for the time that they concern", async () => {
  const project = await projectWith({});
  const notice = { code: 'incompleteHistory', text: 'Old builds are gone.', untilDate: new Date('2026-03-05') };
  await system.lake.notices.save([
    { ...notice, scopeId: project.scopes[0].rowId },
    { ...notice, scopeId: 'other', text: 'Of another project.' },
  ]);
  expect(await caveatsOf(project)).toEqual({ incompleteHistory: 'Old builds are gone.' });
  expect(await caveatsOf(project, { from: '2026-03-05' })).toEqual({});
});

it.each([
  [0, { ok: true }],
  [1, { ok: false, optional: true }],
  [2, { ok: false, optional: false }],
])('with one change shipped lately and %d unshipped, finds for readiness %j', async (count, expected) => {
  const yesterday = Date.now() - 86_400_000;
  const { id } = await projectWith({
    deployments: [deployment('d', yesterday)],
    changes: [change('c', 'd', 1)],
    repositories: [repository('app', yesterday)],
    unshipped: Array.from({ length: count }, (_, n) => unshipped(`u${n}`, 'app', yesterday - 1000)),
  });
  const readiness = new Readiness(system.database, system.lake, undefined, { list: async () => [] });
  const checks = await readiness.check({ projectId: id, scopes: [] });
  expect(checks.find(({ check }) => check === 'shippedChanges')).toMatchObject(expected);
});
