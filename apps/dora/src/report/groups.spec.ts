import { change, deployment, HOUR, incident, openResults } from '../results/results.fixture';

let system, shop;

const staged = (codingSeconds, reviewSeconds) => ({
  codingSeconds,
  waitingForReviewSeconds: 0,
  reviewSeconds,
  waitingForDeploymentSeconds: 0,
});
const RESULT = {
  deployments: [
    deployment('before', '2026-02-20', { environments: ['retired'], repositories: ['api'] }),
    deployment('both', '2026-03-03', {
      environments: ['eu', 'us'],
      repositories: ['api'],
      failed: true,
      recoverySeconds: 60,
    }),
    deployment('web', '2026-04-10', { environments: ['eu'], repositories: ['__proto__'] }),
    deployment('untraced', '2026-04-11', { environments: [], repositories: [] }),
  ],
  changes: [
    change('old', 'before', 50, { repository: 'api' }),
    change('a', 'both', 1, { repository: 'api', stages: staged(30, 1) }),
    change('b', 'both', 5, { repository: '__proto__', stages: staged(20, 3) }),
    change('left-out', 'both', 99, { repository: 'other', excluded: true }),
    change('c', 'web', 9, { repository: '__proto__' }),
  ],
  incidents: [incident('down', '2026-03-04', 'both')],
};
const ask = (method, query) => shop.ask(method, { to: '2026-05-01', ...query });
const keys = async (method, query) => (await ask(method, query)).items.map(({ key }) => key);
const summary = ({ key, deploymentFrequency, leadTime, changeFailureRate }) => [
  key,
  deploymentFrequency.deployments,
  leadTime.changes,
  leadTime.p90Seconds / HOUR,
  changeFailureRate.rate,
];

beforeAll(async () => {
  system = await openResults();
  shop = system.addProject();
  await shop.store(RESULT);
});
afterAll(() => system.close());

it.each([
  [
    'repository',
    [
      ['__proto__', 2, 2, 9, 0.5],
      ['api', 1, 1, 1, 1],
      [null, 1, 0, 0, 0],
    ],
  ],
  [
    'environment',
    [
      ['eu', 2, 3, 9, 0.5],
      ['us', 1, 2, 5, 1],
      [null, 1, 0, 0, 0],
    ],
  ],
])('gives the numbers of each %s of the window, and the rows behind them', async (groupBy, expected) => {
  const { groups, ...report } = await ask('getReport', { groupBy });
  expect(groups.map(summary)).toEqual(expected);
  expect(report).toEqual(await ask('getReport'));
  for (const { key, deploymentFrequency, leadTime, changeFailureRate } of groups) {
    const counts = ['listDeployments', 'listChanges', 'listIncidents'].map(
      async (method) => (await ask(method, { [groupBy]: key ?? '' })).count,
    );
    expect(await Promise.all(counts)).toEqual([
      deploymentFrequency.deployments,
      leadTime.changes,
      changeFailureRate.failedDeployments,
    ]);
  }
});

it('has the stages of each bucket, and lists the slowest changes of a stage', async () => {
  expect((await ask('getReport', { interval: 'month' })).series.map(({ stages }) => stages)).toEqual([
    staged(20, 1),
    null,
  ]);
  expect(await keys('listChanges', { sort: 'slowestCoding' })).toEqual(['a', 'b', 'c']);
  expect(await keys('listChanges', { sort: 'slowestReview' })).toEqual(['b', 'a', 'c']);
});

it('keeps the repositories that a deployment shipped when only its outcome changes', async () => {
  await shop.store({ ...RESULT, deployments: RESULT.deployments.map((one) => ({ ...one, rework: true })) });
  expect(await keys('listDeployments', { repository: '__proto__', rework: true })).toEqual(['web', 'both']);
});

it('refuses another grouping', async () => {
  await expect(ask('getReport', { groupBy: 'author' })).rejects.toThrow(/groupBy: .*repository/);
});
