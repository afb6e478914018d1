import { change, deployment, HOUR, openResults } from '../results/results.fixture';

let system;
const MARCH = { from: '2026-03-02', to: '2026-03-30' };
const names = ({ projects }) => projects.map(({ name }) => name.split('-')[1]);

async function add(name, result, more = {}) {
  await Object.assign(system.addProject(), { name }, more).store(result);
}

/** One deployment in each period, with changes of these hours. */
const took = (before, now, more = {}) => ({
  deployments: [deployment('before', '2026-02-10'), deployment('now', '2026-03-10', more)],
  changes: [
    ...before.map((hours, n) => change(`b${n}`, 'before', hours)),
    ...now.map((hours, n) => change(`n${n}`, 'now', hours)),
  ],
});

beforeAll(async () => {
  system = await openResults();
  await add('own-big', took([100], [110, 110, 110], { failed: true, recoverySeconds: 60 }));
  await add('own-blind', { ...took([], []), evidence: { failureSignals: [] } });
  await add('own-better', took([8], [4]));
  await add('own-small', took([1], [3]));
});
afterAll(() => system.close());

it('totals the rows of all matching projects, whatever the page', async () => {
  const { count, totals, projects } = await system.overview({ ...MARCH, keyword: 'own', pageSize: 1, page: 4 });
  expect([count, projects[0].change.leadTime]).toEqual([
    4,
    { value: 3 * HOUR, previous: HOUR, difference: 2 * HOUR, relative: 2 },
  ]);
  expect(totals).toMatchObject({
    deploymentFrequency: { value: 1, previous: 1, rows: 4, projects: 4, better: 0, worse: 0 },
    // The median of the projects' medians would be 4 hours.
    leadTime: { value: 110 * HOUR, previous: 8 * HOUR, rows: 5, projects: 3, better: 1, worse: 2 },
    // The project that cannot see failures does not dilute the rate.
    changeFailureRate: { value: 1 / 3, previous: 0, difference: 1 / 3, relative: null, rows: 3, projects: 3, worse: 1 },
    recoveryTime: { value: 60, previous: null, difference: null, rows: 1 },
  });
});

it.each([
  ['leadTime', 'asc', ['small', 'better', 'big', 'blind']],
  ['leadTime', 'desc', ['big', 'better', 'small', 'blind']],
  ['leadTimeChange', 'desc', ['small', 'big', 'better', 'blind']],
  ['changeFailureRateChange', 'desc', ['big', 'better', 'small', 'blind']],
  ['name', 'desc', ['small', 'better', 'blind', 'big']],
])('sorts by %s %s across pages, with unknown values last', async (sort, order, expected) => {
  const query = { ...MARCH, keyword: 'own', sort, order };
  const whole = await system.overview(query);
  const pages = await Promise.all([1, 2].map((page) => system.overview({ ...query, page, pageSize: 3 })));
  expect(names(whole)).toEqual(expected);
  expect(pages.flatMap(({ projects }) => projects)).toEqual(whole.projects);
});

it('counts what two projects share once, and as failed if either says so', async () => {
  const scopes = [{ table: 'cicd_scopes', rowId: 'monorepo' }];
  await add('shared-api', took([], [2], { failed: true, recoverySeconds: 0 }), { scopes });
  const web = took([], [2, 6, 7]);
  await add('shared-web', { ...web, deployments: [...web.deployments, deployment('alone', '2026-03-10')] }, { scopes });

  expect((await system.overview({ ...MARCH, keyword: 'shared' })).totals).toMatchObject({
    deploymentFrequency: { rows: 2 },
    leadTime: { rows: 3, value: 6 * HOUR },
    changeFailureRate: { rows: 2, value: 0.5 },
    recoveryTime: { rows: 1, value: 0 },
  });
});

it('reaches the projects beyond one request to the project service', async () => {
  for (let n = 0; n < 260; n++) system.addProject().name = `many-${n}`;
  await add('many-last', took([1], [2]));
  const overview = await system.overview({ ...MARCH, keyword: 'many', sort: 'leadTime', pageSize: 1 });
  expect([overview.count, names(overview), overview.totals.leadTime.rows]).toEqual([261, ['last'], 1]);
});

it('has no values where nothing matches', async () => {
  const { totals } = await system.overview({ keyword: 'nothing' });
  expect(Object.values(totals).map(({ value }) => value)).toEqual(Array(5).fill(null));
});
