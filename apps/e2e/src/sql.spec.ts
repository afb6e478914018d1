import { readFileSync } from 'node:fs';
import { PLUGINS } from '@leadline/cli';
import { Settings } from '@leadline/contracts';
import { readerUrl } from '@leadline/database';
import { project } from '@leadline/project';
import { eventually, runSql } from '@leadline/testing';
import { apiAt, VIEWER_TOKEN } from './support/api.fixture';
import { JANUARY, releasedRepository } from './support/history.fixture';
import { startInfrastructure, startSystem } from './support/system.fixture';

const PAGE = readFileSync('docs/sql.md', 'utf8');
const PASSWORD = 'password-of-the-reader';
const NEEDED = ['webhook', 'gitextractor', 'refdiff', 'dora'];

const blocksOf = (language) =>
  [...PAGE.matchAll(new RegExp(`\`\`\`${language}\n(.*?)\`\`\``, 'gs'))].map(([, sql]) => sql);
const read = (sql, values?) => runSql(readerUrl(system.environment.DATABASE_URL, PASSWORD), sql, values);
const report = (path) => system.api.get(`/projects/checkout/dora${path}`);
const lakeHoldsIncidents = (count) =>
  eventually(async () => expect(await read('select from lake.incidents')).toHaveLength(count));

let system, repository, lastSync;

beforeAll(async () => {
  const plugins = PLUGINS.filter(({ name }) => NEEDED.includes(name));
  [system, repository] = await Promise.all([
    startSystem({ plugins, environment: { LEADLINE_SQL_PASSWORD: PASSWORD } }),
    releasedRepository(),
  ]);
  const { api } = system;
  const { id } = await api.post('/plugins/webhook/connections', { name: 'pager' });
  for (const [issueKey, createdDate, resolutionDate] of [
    ['INC-1', '2026-01-12T11:00:00Z', '2026-01-12T13:00:00Z'],
    ['INC-2', '2026-01-19T11:00:00Z', null],
  ]) {
    const status = resolutionDate ? 'DONE' : 'TODO';
    const incident = {
      issueKey,
      title: `${issueKey} is down`,
      status,
      originalStatus: status,
      createdDate,
      resolutionDate,
    };
    await api.post(`/plugins/webhook/connections/${id}/issues`, incident);
  }
  await lakeHoldsIncidents(2);
  const git = await api.connect('gitextractor', {}, [{ name: 'shop', url: repository.path }]);
  await api.createProject('checkout', [git, { pluginName: 'webhook', connectionId: id }]);
  await api.post('/projects', { name: 'Bare', description: 'Has no metrics' });
  lastSync = await api.sync('checkout');
});
afterAll(() => Promise.all([system.stop(), repository.remove()]));

it('answers the examples of the manual as the HTTP report does', async () => {
  const [whole, weekly, deployments, incidents] = await Promise.all(
    [`?${JANUARY}`, `?${JANUARY}&tz=Europe/Berlin`, `/deployments?${JANUARY}`, `/incidents?${JANUARY}`].map(report),
  );
  const answers = await Promise.all(blocksOf('sql').map((sql) => read(sql)));
  // The driver gives bigint and numeric as text.
  const parsed = JSON.parse(JSON.stringify(answers), (_, value) =>
    /^\d+(\.\d+)?$/.test(value) && typeof value === 'string' ? Number(value) : value,
  );

  expect(answers.map((rows) => rows.length)).toEqual([1, 2, 2, 1, 1]);
  expect(parsed).toEqual([
    [
      {
        project: 'checkout',
        deployments: whole.deploymentFrequency.deployments,
        change_failure_rate: expect.closeTo(whole.changeFailureRate.rate, 10),
        rework_rate: whole.reworkRate.rate,
        recovery_p50_seconds: whole.recoveryTime.p50Seconds,
      },
    ],
    weekly.series
      .filter(({ changes }) => changes > 0)
      .map(({ date, changes, leadTimeP50Seconds }) => ({ week: date, changes, p50_seconds: leadTimeP50Seconds })),
    deployments.items.flatMap(({ key, causes }) =>
      causes.map(({ signal, title, clearedAt }) => ({ deployment: key, signal, title, cleared_at: clearedAt })),
    ),
    incidents.items.filter(({ resolvedAt }) => !resolvedAt).map(({ key, title }) => ({ key, title })),
    [{ scope: 'shop', deployments: deployments.count }],
  ]);
});

it('lets the role read the columns that the manual lists, and no others', async () => {
  const namesIn = (text) => [...text.matchAll(/`([\w.]+)`/g)].map(([, name]) => name);
  const documented = PAGE.split(/^### /m).flatMap((section) => {
    const columns = [...section.matchAll(/^\|(.*?)\|/gm)].flatMap(([, cell]) => namesIn(cell));
    return namesIn(section.split('\n')[0]).flatMap((table) => columns.map((column) => `${table}.${column}`));
  });
  const columns = (condition) =>
    read(`select nspname || '.' || relname || '.' || attname as name
      from pg_attribute join pg_class class on class.oid = attrelid join pg_namespace on pg_namespace.oid = relnamespace
      where attnum > 0 and not attisdropped and relkind in ('r', 'v', 'p', 'm') and nspname !~ '^(pg_|information_schema)' and ${condition}`);
  const sorted = (rows) => rows.map(({ name }) => name).sort();

  expect(sorted(await columns(`nspname in ('lake', 'reports')`))).toEqual(documented.sort());
  expect(sorted(await columns(`has_column_privilege(class.oid, attnum, 'select')`))).toEqual(documented);
});

it.each([
  'select * from gitextractor.connections',
  'select * from webhook.records',
  'select * from project.blueprints',
  'select * from dora.changes',
  'select * from pg_authid',
  `insert into lake.repos values ('id', 'name')`,
  'update reports.project_scopes set filter = null',
  'delete from lake.commits',
  'truncate lake.commits',
  'create table lake.mine ()',
  'create table public.mine ()',
  'create view reports.mine as select 1',
  'create temporary table mine ()',
  'create schema mine',
  'create role mine',
  'select lo_create(0)',
])('refuses the role: %s', async (sql) => {
  await expect(read(sql)).rejects.toThrow('permission denied');
});

it('gives a viewer the overview, with syncs but not recomputations', async () => {
  const { api } = system;
  await api.patch('/projects/checkout/metrics/dora', { pluginOption: { includeBots: true } });
  const runs = (trigger) => api.get(`/blueprints/${lastSync.blueprintId}/pipelines?trigger=${trigger}`);
  await eventually(async () => expect((await runs('change')).pipelines[0].id).toBeGreaterThan(lastSync.id));
  const overview = (query) => apiAt(api.url, VIEWER_TOKEN).get(`/dora/overview?${JANUARY}&${query}`);
  const summary = { id: lastSync.id, trigger: 'manual', status: 'TASK_COMPLETED' };
  const { leadTime, changeFailureRate } = await report(`?${JANUARY}`);

  expect(await runs('manual')).toMatchObject({ count: 1, pipelines: [summary] });
  expect((await overview('')).projects).toMatchObject([
    {
      description: 'Has no metrics',
      lastSync: null,
      metrics: { leadTime: { reason: expect.stringContaining('not enabled') } },
    },
    { name: 'checkout', lastSync: summary, metrics: { leadTime, changeFailureRate } },
  ]);
  expect(await overview('page=2&pageSize=1')).toMatchObject({ count: 2, projects: [{ name: 'checkout' }] });
  expect(await overview('keyword=bAR')).toMatchObject({ count: 1, projects: [{ name: 'Bare' }] });
  expect(await overview('keyword=none')).toMatchObject({ count: 0, projects: [] });
});

it('has views that follow a rename, a switch and a deletion', async () => {
  const views = ['project_scopes', 'deployments', 'changes', 'incidents', 'failure_causes'];
  const names = views.map((view) => `(select string_agg(distinct project, ',') from reports.${view})`);
  const holds = (expected) =>
    eventually(async () => expect(await read(`select array[${names.join()}] as names`)).toEqual([{ names: expected }]));

  await system.api.patch('/projects/checkout', { name: 'till' });
  await holds(views.map(() => 'till'));
  await system.api.patch('/projects/till/metrics/dora', { enable: false });
  await holds(['till', null, null, null, null]);
  await system.api.patch('/projects/till/metrics/dora', { enable: true });
  await holds(views.map(() => 'till'));
  await system.api.delete('/projects/till');
  await holds(views.map(() => null));
});

it('starts with one warning where it may not create roles, and admits the role that the manual has an administrator make', async () => {
  const { environment, sql, stop } = await startInfrastructure();
  const url = new URL(environment.DATABASE_URL);
  const name = url.pathname.slice(1);
  await sql(`create role ${name} login password 'owner'; alter database ${name} owner to ${name}`);
  const DATABASE_URL = Object.assign(url, { username: name, password: 'owner' }).href;
  const startWith = async (more) =>
    (await project.start(new Settings({ ...environment, DATABASE_URL, LEADLINE_LOG_LEVEL: 'warn', ...more }))).stop();
  const write = jest.spyOn(process.stderr, 'write').mockReturnValue(true);
  try {
    await startWith({ LEADLINE_SQL_PASSWORD: PASSWORD });
    await sql(blocksOf('pgsql')[0].replace('metrics', name));
    await startWith({});

    expect(write.mock.calls.flat().filter((line) => line.includes('docs/sql.md'))).toEqual([
      expect.stringContaining('permission denied to create role'),
    ]);
    expect(await runSql(readerUrl(DATABASE_URL, 'a-password'), 'table reports.projects')).toEqual([]);
  } finally {
    write.mockRestore();
    await stop();
  }
});
