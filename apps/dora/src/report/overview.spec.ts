import { headlinesOf } from '@leadline/contracts';
import { Client } from 'pg';
import { change, deployment, EVIDENCE, incident, openResults } from '../results/results.fixture';

const MARCH = { from: '2026-03-02', to: '2026-03-30' };
const METRICS = ['deploymentFrequency', 'leadTime', 'changeFailureRate', 'recoveryTime', 'reworkRate'];
const stages = { codingSeconds: 1, waitingForReviewSeconds: 2, reviewSeconds: 3, waitingForDeploymentSeconds: 4 };
const SYNC = {
  ...{
    id: 1,
    name: 'sync',
    projectName: null,
    trigger: 'manual',
    message: '',
    stage: 1,
    totalTasks: 1,
    finishedTasks: 1,
  },
  ...{ skipOnFail: false, skipCollectors: false, fullSync: false },
  ...{ createdAt: '2026-03-11T00:00:00.000Z', beganAt: null, finishedAt: null },
};

let system;
const projects = [];

async function addProject(result) {
  const project = system.addProject();
  if (result) await project.store(result);
  projects.push(project);
  return project;
}

function history(start, count, hoursApart) {
  const deployments = Array.from({ length: count }, (_, index) =>
    deployment(`d${index}`, Date.parse(start) + index * hoursApart * 3_600_000, {
      failed: index % 5 === 0,
      recoverySeconds: index % 10 === 0 ? index * hoursApart : null,
      rework: index % 7 === 0,
    }),
  );
  const changes = deployments.map(({ id }, index) => change(id, id, index + hoursApart, index % 2 ? { stages } : {}));
  return { deployments, changes };
}

beforeAll(async () => {
  system = await openResults();
  await addProject(history('2026-01-10', 200, 13));
  await addProject(null);
  await addProject(history('2026-03-01T23:30Z', 12, 168));
  await addProject(history('2025-01-01', 3, 24));
  await addProject({ evidence: { ...EVIDENCE, hasCicdScopes: false } });
  (await addProject(history('2026-03-03', 9, 24))).metrics = [];
});
afterAll(() => system.close());

it.each([
  MARCH,
  { from: '2026-01-01', to: '2026-04-15', tz: 'Europe/Berlin' },
  { from: '2026-03-04T12:00:00Z', to: '2026-03-10', tz: 'America/Los_Angeles' },
])("gives each project's own report for %j", async (query) => {
  const overview = await system.overview(query);

  for (const [index, project] of projects.entries()) {
    const report = await project.ask('getReport', query);
    expect(overview.window).toEqual(report.window);
    expect(overview.projects[index]).toEqual({
      name: project.name,
      description: '',
      blueprintId: project.id,
      metrics: Object.fromEntries(METRICS.map((metric) => [metric, report[metric]])),
      change: Object.fromEntries(
        headlinesOf(report).map(({ metric, value }, at) => [
          metric,
          expect.objectContaining({ value, previous: headlinesOf(report.previous)[at].value }),
        ]),
      ),
      caveats: report.caveats,
      series: report.series.map(({ date, deployments }) => ({ date, deployments })),
      lastSync: null,
    });
  }
});

it('gives each project the caveats of its own report, and no band that the report withholds', async () => {
  const day = '2026-03-10T12:00:00Z';
  const deployments = [deployment('d', day)];
  const possibleFailures = [{ key: '#2', title: 'Revert the colours', url: null }];
  const add = async (result, edit) => Object.assign(await addProject({ deployments, ...result }), edit);
  const noticed = await add();
  const notice = { scopeId: noticed.scopes[0].rowId, text: 'Of one scope.', untilDate: null };
  await system.lake.notices.save(['incompleteHistory', 'releaseTags'].map((code) => ({ ...notice, code })));
  const failedSync = await add();
  failedSync.lastSync = { ...SYNC, blueprintId: failedSync.id, status: 'TASK_FAILED' };
  const withoutBoards = await add({ evidence: { hasBoards: false } });
  const cases = [
    [await add(), []],
    [noticed, ['incompleteHistory', 'releaseTags']],
    [failedSync, ['staleData']],
    [withoutBoards, ['noIncidentSource']],
    [await add({}, { scopes: [] }), ['staleData']],
    [await add({}, { metrics: [{ pluginName: 'dora', enable: true, pluginOption: { changes: 1 } }] }), ['staleData']],
    [await add({ evidence: { hasBoards: false } }, { metrics: [] }), []],
    [await add({ deployments: [deployment('d', day, { linkedBy: [] })] }), ['untracedDeployments']],
    [await add({ deployments: [deployment('d', '2026-02-01', { linkedBy: [] })] }), []],
    [await add({ deployments: [deployment('d', day, { possibleFailures })] }), ['possibleFailures']],
    [await add({ incidents: [{ ...incident('i', day), unknownCause: 'abc1234' }] }), ['untracedIncidents']],
    [
      await add({
        repositories: [{ id: 'app', name: 'app', deployedUpTo: new Date(day) }],
        unshipped: [{ id: 'u', sha: 'u', repoId: 'app', mergedAt: new Date('2026-03-09') }],
      }),
      ['unshippedChanges'],
    ],
  ];

  const overview = await system.overview(MARCH);

  const listed = ({ id }) => overview.projects.find(({ blueprintId }) => blueprintId === id);
  for (const [project, codes] of cases) {
    const { caveats } = listed(project);
    expect([...new Set(caveats.map(({ code }) => code))]).toEqual(codes);
    expect(caveats).toEqual((await project.ask('getReport', MARCH)).caveats);
  }
  expect(listed(withoutBoards).metrics.changeFailureRate).toMatchObject({ rate: 0, band: null });
});

it('asks as many queries for more projects', async () => {
  const query = jest.spyOn(Client.prototype, 'query');
  async function queriesOfOverview() {
    query.mockClear();
    await system.overview(MARCH);
    return query.mock.calls.length;
  }
  const before = await queriesOfOverview();
  for (const hoursApart of [5, 50, 500]) await addProject(history('2026-03-01', 5, hoursApart));

  expect(before).toBeGreaterThan(0);
  expect(await queriesOfOverview()).toBe(before);
  query.mockRestore();
});

it('refuses more weeks than fit an answer', async () => {
  while (projects.length < 20) await addProject(null);
  await expect(system.overview({ from: '1920-01-01', to: '2026-01-01' })).rejects.toThrow('limit of 100000');
});
