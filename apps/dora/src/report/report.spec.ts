import { change, deployment, EVIDENCE, HOUR, incident, openResults } from '../results/results.fixture';

let system;
let shop;

const stages = {
  codingSeconds: 600,
  waitingForReviewSeconds: 900,
  reviewSeconds: 0,
  waitingForDeploymentSeconds: 2100,
};
const cause = { signal: 'incidents', key: 'late', title: 'Down', url: null, clearedAt: null };
const keysOf = ({ items }) => items.map(({ key }) => key);

async function projectWith(result) {
  const project = system.addProject();
  await project.store(result);
  return project;
}

beforeAll(async () => {
  system = await openResults();
  shop = await projectWith({
    deployments: [
      deployment('d0', '2026-02-20', { baseline: true }),
      deployment('d1', '2026-03-02', { failed: true, recoverySeconds: 1800 }),
      deployment('d2', '2026-03-03', { rework: true }),
      deployment('d3', '2026-03-17', { failed: true, causes: [cause] }),
      deployment('d4', '2026-03-17T12:00Z'),
      deployment('d5', '2026-03-30'),
    ],
    changes: [
      change('#1', 'd1', 1, { kind: 'pullRequest', stages }),
      change('b', 'd1', 1),
      change('c', 'd1', 1),
      change('d', 'd2', 10),
      change('e', 'd3', 20),
      change('f', 'd5', 99),
    ],
    incidents: [
      incident('of-earlier', '2026-03-02', 'd0'),
      incident('late', '2026-04-02', 'd3'),
      incident('loose', '2026-03-10'),
      incident('loose-outside', '2026-03-30'),
    ],
  });
});
afterAll(() => system.close());

describe('the report', () => {
  it('takes percentiles over the rows of [from, to), not over buckets', async () => {
    expect(await shop.ask('getReport', { interval: 'day' })).toMatchObject({
      window: { from: '2026-03-02T00:00:00.000Z', to: '2026-03-30T00:00:00.000Z', tz: 'UTC' },
      deploymentFrequency: { deployments: 4, deploymentDays: 3, perWeek: 1, band: 'medium', reason: null },
      leadTime: { changes: 5, p50Seconds: HOUR, p90Seconds: 20 * HOUR, stages, band: 'elite', reason: null },
      changeFailureRate: { failedDeployments: 2, rate: 0.5, band: 'low', reason: null },
      recoveryTime: {
        recovered: 1,
        untimed: 0,
        open: 1,
        p50Seconds: 1800,
        p90Seconds: 1800,
        band: 'elite',
        reason: null,
      },
      reworkRate: { reworkDeployments: 1, rate: 0.25, reason: null },
      computedAt: expect.any(String),
    });
  });

  it('has the period before, and a series with its empty weeks', async () => {
    const { previous, series } = await shop.ask('getReport');
    expect(previous).toMatchObject({
      window: { from: '2026-02-02T00:00:00.000Z', to: '2026-03-02T00:00:00.000Z' },
      deploymentFrequency: { deployments: 1 },
      leadTime: { p50Seconds: null, band: null, reason: expect.stringContaining('only the baseline') },
    });
    expect(series).toMatchObject([
      { date: '2026-03-02', deployments: 2, changes: 4, leadTimeP50Seconds: HOUR, changeFailureRate: 0.5 },
      { date: '2026-03-09', deployments: 0, changes: 0, leadTimeP50Seconds: null, changeFailureRate: null },
      { date: '2026-03-16', deployments: 2, deploymentDays: 1, recoveryP50Seconds: null, reworkRate: 0 },
      { date: '2026-03-23', deployments: 0 },
    ]);
  });

  it('counts 23:30 UTC on 31 January as 1 February at UTC+2', async () => {
    const project = await projectWith({
      deployments: [deployment('night', '2025-01-31T23:30Z'), deployment('noon', '2025-02-01T12:00Z')],
    });
    const { series } = await project.ask('getReport', {
      from: '2025-01-01',
      to: '2025-03-01',
      tz: 'Europe/Athens',
      interval: 'month',
    });
    expect(series).toMatchObject([
      { date: '2025-01-01', deployments: 0 },
      { date: '2025-02-01', deployments: 2, deploymentDays: 1 },
    ]);
  });

  it('follows a deployment that moves to another month, to the millisecond', async () => {
    const shippedAt = (time) => ({ deployments: [deployment('d', time)], changes: [change('a', 'd', 1)] });
    const project = await projectWith(shippedAt('2025-01-31T23:59:59.999Z'));
    const changesByMonth = async () => {
      const { series } = await project.ask('getReport', { from: '2025-01-01', to: '2025-03-01', interval: 'month' });
      return series.map(({ changes }) => changes);
    };
    expect(await changesByMonth()).toEqual([1, 0]);
    await project.store(shippedAt('2025-02-01T00:00Z'));
    expect(await changesByMonth()).toEqual([0, 1]);
  });

  it('covers all history by week', async () => {
    const { series, deploymentFrequency } = await shop.ask('getReport', { from: '1970-01-01', to: '2070-01-01' });
    expect(series).toHaveLength(5219);
    expect(deploymentFrequency.deployments).toBe(6);
  });

  it.each([
    [{ tz: 'Mars/Olympus' }, 'tz: must be an IANA'],
    [{ tz: '+02:00' }, 'tz: must be an IANA'],
    [{ tz: 'PST' }, 'tz: must be an IANA'],
    [{ from: '2026-02-30' }, 'from: must be an ISO 8601'],
    [{ from: '2026-03-30' }, 'from: must be before'],
    [{ from: '1800-01-01' }, 'limit of 150 years'],
    [{ from: '1970-01-01', interval: 'day' }, 'limit of 8000 buckets'],
    [{ name: 'unknown' }, 'No such project'],
  ])('refuses %j', async (query, message) => {
    await expect(shop.ask('getReport', query)).rejects.toThrow(message);
  });
});

describe('a number that cannot be known', () => {
  const once = [deployment('d', '2026-03-03')];
  const unknown = (reason) => ({ band: null, reason: expect.stringContaining(reason) });

  it.each([
    ['deploymentFrequency', 'no CI/CD scope', [], { hasCicdScopes: false }, { deployments: 0, perWeek: null }],
    ['deploymentFrequency', 'last one was at 2026-01-05', [deployment('d', '2026-01-05')], {}, { perWeek: 0 }],
    ['deploymentFrequency', 'first one was at 2026-05-05', [deployment('d', '2026-05-05')], {}, { perWeek: null }],
    ['leadTime', 'No deployments to production', [], {}, { p50Seconds: null, stages: null }],
    ['leadTime', 'no repository', once, { hasRepositories: false }, { p50Seconds: null }],
    ['leadTime', 'shipped no change', once, {}, { p50Seconds: null }],
    ['changeFailureRate', 'switched off', once, { failureSignals: [] }, { rate: null }],
    ['changeFailureRate', 'need a board', once, { failureSignals: ['incidents'], hasBoards: false }, { rate: null }],
    ['recoveryTime', 'No deployment failed', once, {}, { p50Seconds: null }],
    ['recoveryTime', 'recovered yet', [deployment('d', '2026-03-03', { failed: true })], {}, { open: 1 }],
  ])('%s says "%s"', async (block, reason, deployments, evidence, values) => {
    const project = await projectWith({ deployments, evidence: { ...EVIDENCE, ...evidence } });
    expect((await project.ask('getReport'))[block]).toMatchObject({ ...values, ...unknown(reason) });
  });

  it('says that nothing is computed yet', async () => {
    expect(await system.addProject().ask('getReport')).toMatchObject({
      computedAt: null,
      changeFailureRate: { rate: null, ...unknown('not been computed') },
    });
  });

  it.each([[[]], [[{ pluginName: 'dora', enable: false }]]])('is not served stale with metrics %j', async (metrics) => {
    const project = Object.assign(await projectWith({ deployments: once }), { metrics });
    expect((await project.ask('getReport')).deploymentFrequency).toMatchObject({
      deployments: 0,
      ...unknown('not enabled'),
    });
    expect(await project.ask('listDeployments')).toEqual({ count: 0, items: [] });
  });
});

describe('the rows', () => {
  it.each([
    ['listDeployments', {}, 4, ['d4', 'd3', 'd2', 'd1']],
    ['listDeployments', { page: '2', pageSize: '3' }, 4, ['d1']],
    ['listDeployments', { page: '9' }, 4, []],
    ['listDeployments', { failed: 'true' }, 2, ['d3', 'd1']],
    ['listDeployments', { failed: 'false', rework: 'true' }, 1, ['d2']],
    ['listChanges', {}, 5, ['e', 'd', 'c', 'b', '#1']],
    ['listChanges', { sort: 'slowest', pageSize: 2 }, 5, ['e', 'd']],
    ['listChanges', { sort: 'fastest', pageSize: 2 }, 5, ['#1', 'b']],
    ['listChanges', { deploymentKey: 'd1' }, 3, ['c', 'b', '#1']],
    ['listChanges', { deploymentKey: 'd5' }, 0, []],
    ['listIncidents', {}, 2, ['late', 'loose']],
  ])('%s %j', async (method, query, count, keys) => {
    const rows = await shop.ask(method, query);
    expect([rows.count, keysOf(rows)]).toEqual([count, keys]);
  });

  it('tie changes and causes to their deployments', async () => {
    expect((await shop.ask('listChanges')).items.at(-1)).toMatchObject({ deploymentKey: 'd1', stages });
    expect((await shop.ask('listDeployments')).items[1]).toMatchObject({ changes: 1, causes: [cause] });
    expect((await shop.ask('listIncidents')).items).toMatchObject([{ deploymentKey: 'd3' }, { deploymentKey: null }]);
  });
});

describe('CSV', () => {
  const deployments = [deployment('d', '2026-03-03')];

  it.each(['=1+1', '+1', '-1', '@SUM(A1)', '\t=1'])('keeps the title %j text', async (title) => {
    const project = await projectWith({ deployments, changes: [change('#1', 'd', 1, { title, stages })] });
    const { attachment } = await project.ask('listChanges', { format: 'csv' });
    expect(attachment.content).toContain(`,"'${title}",`);
    expect(attachment.content).toContain(',3600,600,900,0,2100,"sha","#1",,\r\n');
  });

  it('gives every row once, in parts, and refuses to mix two computations', async () => {
    const changes = Array.from({ length: 2001 }, (_, index) => change(`c${index}`, 'd', 1));
    const project = await projectWith({ deployments, changes });
    const download = async (part) => (await project.ask('listChanges', { format: 'csv', part })).attachment;
    const first = await download();
    const second = await download(first.nextPart);
    const lines = (first.content + second.content).trimEnd().split('\r\n');

    expect([lines.length, new Set(lines).size, second.nextPart]).toEqual([2002, 2002, undefined]);
    await project.store({ deployments });
    await expect(download(first.nextPart)).rejects.toThrow('computed anew');
  });
});
