import { schemaDrift } from '@leadline/testing';
import { calculateFromLake } from '../calculation/from-lake';
import { doraSettings } from '../settings';
import { Results } from './results';
import { change, deployment, EVIDENCE, incident, openResults } from './results.fixture';
import { doraSchema } from './tables';

let system;
beforeAll(async () => (system = await openResults()));
afterAll(() => system.close());

const result = {
  deployments: [deployment('d1', '2026-03-03'), deployment('d2', '2026-03-04')],
  changes: [change('a', 'd1', 1), change('b', 'd2', 2)],
  incidents: [incident('i', '2026-03-05')],
};

const rowsOf = (project, table, columns = 'id') =>
  system.database.query(
    `select ${columns} from ${table} where ${table === 'projects' ? 'id' : 'project_id'} = $1 order by id`,
    [project.id],
  );
async function allRowsOf(project) {
  const rows = ['projects', 'deployments', 'changes', 'incidents'].map((table) => rowsOf(project, table));
  return (await Promise.all([...rows, rowsOf(project, 'months', 'starts_at as id')])).flat();
}

async function storedProject() {
  const project = system.addProject();
  await project.store(result);
  return project;
}

it('has entities that match its migrations', async () => {
  expect(await schemaDrift(doraSchema)).toEqual([]);
});

it('replaces the rows of one project, and moves a change to its new deployment', async () => {
  const [project, other] = [await storedProject(), await storedProject()];
  await project.store({ deployments: [deployment('d2', '2026-03-04')], changes: [change('a', 'd2', 25)] });

  expect(await rowsOf(project, 'changes', 'id, deployment_id')).toEqual([{ id: 'a', deployment_id: 'd2' }]);
  expect(await rowsOf(project, 'deployments')).toEqual([{ id: 'd2' }]);
  expect(await rowsOf(project, 'incidents')).toEqual([]);
  expect(await allRowsOf(other)).toHaveLength(7);
});

it('writes only the changes of deployments that differ', async () => {
  const project = await storedProject();
  const before = await rowsOf(project, 'changes', 'xmin::text, deployed_at');
  await project.store({ ...result, deployments: [result.deployments[0], deployment('d2', '2026-03-09')] });

  expect(await rowsOf(project, 'changes', 'xmin::text, deployed_at')).toEqual([
    before[0],
    { xmin: expect.any(String), deployed_at: new Date('2026-03-09') },
  ]);
});

it('keeps the old rows when a write fails half way', async () => {
  const project = await storedProject();
  await expect(project.store({ incidents: [incident('i', 'no date')] })).rejects.toThrow('created_at');
  expect(await allRowsOf(project)).toHaveLength(7);
});

it('refuses a result that builds on another than the stored one', async () => {
  const project = await storedProject();
  const reused = { checkpoint: { deployments: 1, digest: 'other' }, deploymentIds: new Set(['d1']) };
  await expect(project.store({ ...result, reused })).rejects.toThrow('Another calculation');
});

it('leaves no row of a project that is deleted while it is computed', async () => {
  const project = await storedProject();
  const writing = project.store(result);
  project.deleted = true;
  await Promise.all([writing, system.results.drop(project), project.store(result)]);
  expect(await allRowsOf(project)).toEqual([]);
});

it.each([
  ['its first calculation', () => system.addProject()],
  ['a later calculation', storedProject],
])('keeps the name that a project is given during %s', async (_, makeProject) => {
  const project = await makeProject();
  const before = { ...project };
  Object.assign(project, { name: 'renamed', revision: 2 });

  await system.results.updateDetails(project);
  await project.store(result, before);

  expect(await rowsOf(project, 'projects', 'name')).toEqual([{ name: 'renamed' }]);
});

it('holds no transaction while it waits for the project service', async () => {
  const open = [];
  const call = async () => {
    const sql = `select query from pg_stat_activity where datname = current_database() and state = 'idle in transaction'`;
    open.push(await system.database.query(sql));
    return state;
  };
  const state = { project: system.addProject(), metrics: [] };
  const results = new Results(system.database, { call });

  await results.replace(state, {
    ...result,
    unshipped: [],
    waiting: [],
    repositories: [],
    corrections: [],
    evidence: EVIDENCE,
  });
  await results.updateDetails(state.project);

  expect(open).toEqual([[], []]);
});

it('clears the results of a project that has no scopes left', async () => {
  const project = await storedProject();
  const empty = await calculateFromLake(system.lake, { project, scopes: [] }, doraSettings.parse({}));

  await project.store(empty);

  expect(await project.ask('getReport')).toMatchObject({
    deploymentFrequency: { deployments: 0 },
    leadTime: { changes: 0 },
  });
  expect(await rowsOf(project, 'incidents')).toEqual([]);
});
