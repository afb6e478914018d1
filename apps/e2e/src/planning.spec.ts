import { sourcePlugin } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { eventually } from '@leadline/testing';
import { Client } from 'pg';
import { startProcesses } from './support/processes.fixture';
import { startSystem } from './support/system.fixture';

const SECRET = 'marker-3f9a1c';
const GITLAB = 'gitlab:GitlabProject:1:37';
const refdiff = { tagsPattern: '^v\\d', tagsLimit: 10, tagsOrder: 'reverse semver' };

describe.each([
  ['in one process', startSystem],
  ['with a process per service', startProcesses],
])('a project of GitLab, Jira and Jenkins, %s', (_, start) => {
  let system, api, connections, project;

  /** The scope events, once the outbox has published all that it holds. */
  const scopeEvents = async () => {
    await eventually(async () =>
      expect(await system.sql('select from project.outbox where published_to is null')).toEqual([]),
    );
    return (await system.messagesIn('EVENTS'))
      .filter(({ type }) => type === 'ProjectScopesChanged')
      .map(({ data }) => data);
  };

  beforeAll(async () => {
    system = await start();
    api = system.api;
    const app = {
      gitlabId: 37,
      name: 'app',
      pathWithNamespace: 'team/app',
      httpUrlToRepo: 'http://127.0.0.1:9/team/app.git',
    };
    const endpoint = 'http://127.0.0.1:9';
    connections = [
      await api.connect('gitlab', { endpoint, token: SECRET }, [app], {
        entities: ['CODE', 'TICKET', 'CICD'],
        refdiff,
      }),
      await api.connect('jira', { endpoint, username: 'ops', password: SECRET }, [{ boardId: 8, name: 'Ops' }]),
      await api.connect('jenkins', { endpoint, username: 'ci', password: SECRET }, [{ fullName: 'shop/deploy' }]),
    ];
    project = await api.createProject('checkout', connections);
  }, 120_000);

  afterAll(() => system.stop());

  it('plans the sources side by side, then refdiff, then dora', async () => {
    const { plan } = await api.get('/projects/checkout/plan');

    expect(plan.map((stage) => stage.map(({ plugin, options }) => [plugin, options]))).toEqual([
      [
        ['gitlab', { connectionId: 1, projectId: 37 }],
        ['gitextractor', { repoId: GITLAB, url: 'http://127.0.0.1:9/team/app.git', proxy: '' }],
        ['jira', { connectionId: 1, boardId: 8 }],
        ['jenkins', { connectionId: 1, fullName: 'shop/deploy' }],
      ],
      [['refdiff', { repoId: GITLAB, ...refdiff }]],
      [['refdiff', { projectName: 'checkout' }]],
      [['dora', { projectName: 'checkout' }]],
    ]);
    expect(plan[0][0].subtasks).toEqual(
      expect.arrayContaining(['convertProject', 'collectIssues', 'collectPipelines']),
    );
    expect(plan[0][0].subtasks).not.toContain('collectMergeRequests');
  });

  it('maps each scope to its domain scopes', async () => {
    expect(await api.get('/projects/checkout/scopes')).toEqual({
      count: 5,
      scopes: [
        { table: 'boards', rowId: GITLAB },
        { table: 'boards', rowId: 'jira:JiraBoard:1:8' },
        { table: 'cicd_scopes', rowId: GITLAB },
        { table: 'cicd_scopes', rowId: 'jenkins:JenkinsJob:1:shop/deploy' },
        { table: 'repos', rowId: GITLAB },
      ],
    });
  });

  it('sends exactly one event per real change of the mapping', async () => {
    await api.patch('/projects/checkout', await api.get('/projects/checkout'));
    await api.patch('/projects/checkout', {
      description: 'Pays',
      blueprint: { connections: connections.toReversed() },
    });
    expect(await scopeEvents()).toHaveLength(1);

    await api.patch(`/blueprints/${project.blueprint.id}`, { connections: connections.slice(0, 2) });

    const [first, second, ...others] = await scopeEvents();
    expect(others).toEqual([]);
    expect(first.added).toHaveLength(5);
    expect(second).toMatchObject({ added: [], removed: [{ rowId: 'jenkins:JenkinsJob:1:shop/deploy' }] });
    expect(second.project.revision).toBeGreaterThan(first.project.revision);
  });

  it('recomputes after a change, with metric plugins alone', async () => {
    const { pipelines } = await eventually(async () => {
      const list = await api.get(`/blueprints/${project.blueprint.id}/pipelines`);
      expect(list.pipelines.map(({ status }) => status)).toEqual(['TASK_COMPLETED', 'TASK_COMPLETED']);
      return list;
    });

    const { trigger, plan } = await api.get(`/pipelines/${pipelines[0].id}`);
    expect(trigger).toBe('change');
    expect(plan.flat().map(({ plugin }) => plugin)).toEqual(['refdiff', 'dora']);
  });

  it('fails the tasks of tools that cannot be reached, and lets the secret out nowhere', async () => {
    const { id, status } = await api.sync('checkout');

    const { tasks } = await api.get(`/pipelines/${id}/tasks`);
    expect(status).toBe('TASK_PARTIAL');
    expect(tasks.filter((task) => task.pipelineRow === 1).map((task) => task.status)).toEqual(
      Array(3).fill('TASK_FAILED'),
    );
    const tables = await system.sql(
      `select query_to_xml(format('select * from %I.%I', schemaname, tablename), true, false, '') as rows
       from pg_tables where schemaname not in ('pg_catalog', 'information_schema')`,
    );
    const everything = [tasks, tables, await system.messagesIn('EVENTS'), await api.get('/plugins/gitlab/connections')];
    expect(JSON.stringify(everything)).toContain('team/app');
    expect(JSON.stringify(everything)).not.toContain(SECRET);
  });
});

describe('a project of 1,000 scopes', () => {
  let system;

  beforeAll(async () => {
    system = await startSystem();
    const scopes = Array.from({ length: 500 }, (_, index) => ({
      gitlabId: index + 1,
      pathWithNamespace: `team/service-${index}`,
    }));
    const connect = () => system.api.connect('gitlab', { endpoint: 'http://127.0.0.1:9', token: SECRET }, scopes);
    await system.api.createProject('wide', [await connect(), await connect()]);
  }, 120_000);

  afterEach(() => jest.restoreAllMocks());
  afterAll(() => system.stop());

  it('is planned with one request per connection and no query per scope', async () => {
    const calls = jest.spyOn(Bus.prototype, 'call');
    const queries = jest.spyOn(Client.prototype, 'query');

    const { plan } = await system.api.get('/projects/wide/plan');

    const toSource = calls.mock.calls.filter(([service]) => service.name === sourcePlugin('gitlab').name);
    expect(plan.flat().filter(({ plugin }) => plugin === 'gitlab')).toHaveLength(1000);
    expect(toSource.map(([, method, { connectionId }]) => [method, connectionId])).toEqual([
      ['plan', 1],
      ['plan', 2],
    ]);
    // The count includes whatever other services ask meanwhile, so it is bounded rather than exact.
    expect(queries.mock.calls.length).toBeGreaterThan(0);
    expect(queries.mock.calls.length).toBeLessThan(500);
  });
});
