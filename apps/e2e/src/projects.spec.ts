import { eventually } from '@leadline/testing';
import { apiAt, encoded, VIEWER_TOKEN } from './support/api.fixture';
import { JANUARY, releasedRepository } from './support/history.fixture';
import { startSystem } from './support/system.fixture';

let system, api, repositories, git;

const only = (...names) => [{ ...git, scopes: names.map((scopeId) => ({ scopeId })) }];
const report = (name) => api.get(`/projects/${encoded(name)}/dora?${JANUARY}`);
const deployments = async (name) => (await report(name)).deploymentFrequency.deployments;

beforeAll(async () => {
  system = await startSystem();
  api = system.api;
  repositories = await Promise.all([releasedRepository(), releasedRepository()]);
  git = await api.connect(
    'gitextractor',
    {},
    repositories.map(({ path }, index) => ({ name: `s${index + 1}`, url: path })),
  );
});

afterAll(() => Promise.all([system.stop(), ...repositories.map((repository) => repository.remove())]));

describe('numbers', () => {
  it('come from a sync of release tags', async () => {
    await api.createProject('alpha', only('s1'));

    expect(await api.sync('alpha')).toMatchObject({ status: 'TASK_COMPLETED', projectName: 'alpha' });

    expect(await report('alpha')).toMatchObject({
      deploymentFrequency: { deployments: 3, deploymentDays: 3 },
      leadTime: { changes: 3, p50Seconds: 7200, p90Seconds: 14_400, band: 'elite' },
    });
    expect(await api.get(`/projects/alpha/dora/changes?${JANUARY}&format=csv`)).toContain('Round the total');
  });

  it('follow a rename, with the blueprint, the mapping and the runs', async () => {
    const [before, scopes] = [await api.get('/projects/alpha'), await api.get('/projects/alpha/scopes')];

    const renamed = await api.patch('/projects/alpha', { name: 'beta' });

    expect(renamed.blueprint).toEqual({ ...before.blueprint, projectName: 'beta' });
    expect(await api.get('/projects/beta/scopes')).toEqual(scopes);
    expect(await deployments('beta')).toBe(3);
    expect((await api.send('GET', '/projects/alpha')).status).toBe(404);
    expect((await api.send('GET', '/projects/alpha/dora')).status).toBe(404);
    await eventually(async () => {
      const { pipelines } = await api.get(`/blueprints/${before.blueprint.id}/pipelines`);
      expect(new Set(pipelines.map(({ projectName }) => projectName))).toEqual(new Set(['beta']));
    });
  });

  it('stay when a rename clashes', async () => {
    await api.post('/projects', { name: 'gamma' });
    const before = await api.get('/projects/beta');

    expect((await api.send('PATCH', '/projects/beta', { name: 'gamma', description: 'Lost' })).status).toBe(409);

    expect(await api.get('/projects/beta')).toEqual(before);
  });

  it('of one project do not move when another refreshes a shared scope', async () => {
    await api.createProject('both', only('s1', 's2'));
    await api.sync('both');
    const { leadTime } = await report('both');

    await api.sync('beta', { fullSync: true });
    await api.sync('both', { skipCollectors: true });

    expect(await report('both')).toMatchObject({ deploymentFrequency: { deployments: 6 }, leadTime });
  });

  it('follow the removal of scopes without a sync', async () => {
    await api.patch('/projects/both', { blueprint: { connections: only('s1') } });
    await eventually(async () => expect(await deployments('both')).toBe(3));

    await api.patch('/projects/both', { blueprint: { connections: [] } });
    await eventually(async () => expect(await deployments('both')).toBe(0));
  });

  it('follow a change of settings without a sync', async () => {
    await api.patch('/projects/beta/metrics/dora', { pluginOption: { excludeAuthors: '^Author$' } });

    await eventually(async () =>
      expect((await report('beta')).leadTime).toMatchObject({ changes: 0, p50Seconds: null }),
    );
  });

  it('fail with the cause when the database refuses a write, and the next run starts', async () => {
    await system.sql(`
      create function public.no_space() returns trigger language plpgsql as $$ begin raise 'No space left on device'; end $$;
      create trigger no_space before insert on lake.refs execute function public.no_space()`);
    const failed = await api.sync('beta', { fullSync: true });
    await system.sql('drop trigger no_space on lake.refs');

    expect(failed).toMatchObject({
      status: 'TASK_PARTIAL',
      message: expect.stringContaining('No space left on device'),
    });
    expect((await api.sync('beta')).status).toBe('TASK_COMPLETED');
  });
});

describe('a project', () => {
  it.each(['team/api', 'a / b', '50%', 'a%2Fb', 'a?b#c', '支付', "it's $1 \\ ?", '😀'.repeat(255)])(
    'named %s survives create, read, rename and delete',
    async (name) => {
      const path = `/projects/${encoded(name)}`;
      await api.post('/projects', { name });

      expect((await api.get(path)).name).toBe(name);
      expect((await api.get(`/projects?keyword=${encoded(name)}`)).projects).toMatchObject([{ name }]);
      await api.patch(path, { name: 'a/b' });
      expect((await api.send('GET', path)).status).toBe(404);
      await api.patch('/projects/a%2Fb', { name });
      await api.delete(path);
      expect((await api.send('GET', path)).status).toBe(404);
    },
  );

  it('with only a name opens empty, and can be deleted', async () => {
    expect(await api.get('/projects/gamma')).toMatchObject({ metrics: [], blueprint: { connections: [] } });
    expect(await api.get('/projects/gamma/plan')).toEqual({ plan: [] });
    expect((await report('gamma')).leadTime).toMatchObject({ p50Seconds: null, reason: expect.any(String) });
    expect((await api.send('DELETE', '/projects/gamma')).status).toBe(200);
  });

  it('keeps blueprint and mapping in agreement under concurrent edits', async () => {
    await api.post('/projects', { name: 'contested' });
    const edits = [['s1'], ['s2'], ['s1', 's2'], [], ['s2'], ['s1'], ['s1', 's2'], ['s2']];

    await Promise.all(
      edits.map((names) => api.patch('/projects/contested', { blueprint: { connections: only(...names) } })),
    );

    const { blueprint } = await api.get('/projects/contested');
    const { scopes } = await api.get('/projects/contested/scopes');
    expect(scopes.filter(({ table }) => table === 'repos').map(({ rowId }) => rowId.slice(-2))).toEqual(
      blueprint.connections[0].scopes.map(({ scopeId }) => scopeId),
    );
  });

  const source = (changes) => ({
    blueprint: { connections: [{ pluginName: 'gitextractor', connectionId: 1, ...changes }] },
  });

  it.each([
    [{ name: 'beta' }, 409, 'name'],
    [{ name: 'x'.repeat(256) }, 400, 'name: is longer than the limit of 255'],
    [{ name: ' ' }, 400, 'name: must not be blank'],
    [{ description: 'a\0b' }, 400, 'description'],
    [{ blueprint: { cronConfig: '61 * * * *' } }, 400, 'blueprint.cronConfig'],
    [{ blueprint: { cronConfig: '0 0 30 2 *' } }, 400, 'never comes due'],
    [{ blueprint: { cron: '0 0 * * *' } }, 400, 'blueprint.cron: is not a known field'],
    [{ blueprint: { timeAfter: '2026-02-30' } }, 400, 'blueprint.timeAfter'],
    [source({ pluginName: 'gitea' }), 400, 'no source plugin named "gitea"'],
    [source({ connectionId: 99 }), 400, 'gitextractor has no connection 99'],
    [source({ scopes: [{ scopeId: 's9' }] }), 400, 'has no scope "s9"'],
    [source({ scopes: [{ scopeId: 's1' }, { scopeId: 's1' }] }), 400, 'listed twice'],
    [source({ scopes: [{ scopeId: 's1', entities: ['TICKET'] }] }), 400, 'has none of TICKET'],
    [source({ scopes: [{ scopeId: 's1', filter: { deployments: '(?=a)' } }] }), 400, 'filter.deployments'],
    [{ metrics: [{ pluginName: 'space', enable: false }] }, 400, 'no metric plugin named "space"'],
    [{ metrics: [{ pluginName: 'refdiff' }] }, 400, 'refdiff is not a project metric'],
    [{ metrics: [{ pluginName: 'dora' }, { pluginName: 'refdiff', enable: false }] }, 400, 'switched off'],
    [{ metrics: [{ pluginName: 'dora', pluginOption: { changes: 'all' } }] }, 400, 'pluginOption.changes'],
  ])('refuses %j and changes nothing', async (body, status, cause) => {
    const before = await api.get('/projects');

    const created = await api.send('POST', '/projects', { name: 'refused', ...body });
    const changed = await api.send('PATCH', '/projects/both', { description: 'Refused', ...body });

    for (const answer of [created, changed])
      expect(answer.body).toMatchObject({ status, detail: expect.stringContaining(cause) });
    expect(await api.get('/projects')).toEqual(before);
  });

  it('holds 5,000 scopes, whose plan is past one NATS message', async () => {
    const many = Array.from({ length: 5000 }, (_, index) => ({
      gitlabId: index + 1,
      pathWithNamespace: `group/app-${index}`,
    }));
    const connection = await api.connect('gitlab', { endpoint: 'http://127.0.0.1:9', token: 'secret' }, many);

    await api.post('/projects', { name: 'large', blueprint: { connections: [connection] } });

    const { plan } = await api.get('/projects/large/plan');
    expect(plan[0]).toHaveLength(10_000);
    expect(JSON.stringify(plan).length).toBeGreaterThan(2 ** 20);
  });
});

describe('the gateway', () => {
  it('wants a token, and lets a viewer only read', async () => {
    const viewer = apiAt(api.url, VIEWER_TOKEN);

    expect((await apiAt(api.url, '').send('GET', '/health')).status).toBe(200);
    expect((await apiAt(api.url, '').send('GET', '/projects')).status).toBe(401);
    expect((await apiAt(api.url, 'wrong').send('GET', '/plugins')).status).toBe(401);
    expect((await viewer.send('GET', '/projects/beta/dora')).status).toBe(200);
    expect((await viewer.send('DELETE', '/projects/beta')).status).toBe(403);
    expect((await viewer.send('GET', '/plugins/gitlab/connections')).status).toBe(403);
  });

  it.each([
    ['POST', '/projects', '{"name": ', 400, 'body: is not a JSON object'],
    ['POST', '/projects', { name: 'x'.repeat(6e6) }, 413, 'limit of 5 MiB'],
    ['GET', '/projects/50%', undefined, 400, 'URL-encoded'],
    ['GET', '/projects?pageSize=1001', undefined, 400, 'pageSize'],
    ['GET', '/blueprints/first', undefined, 400, 'id'],
    ['GET', '/plugins/gitea/connections', undefined, 404, 'no plugin named "gitea"'],
  ])('answers %s %s with problem details', async (method, path, body, status, cause) => {
    const answer = await api.send(method, path, body);

    expect(answer.headers.get('content-type')).toContain('application/problem+json');
    expect(answer.body).toMatchObject({ status, detail: expect.stringContaining(cause) });
  });

  it('documents the routes of core services and of plugins', async () => {
    const { paths } = await api.get('/swagger/doc.json');

    expect(paths['/api/projects'].post.requestBody.content['application/json'].schema.required).toEqual(['name']);
    expect(paths).toHaveProperty(['/api/plugins/jira/connections/{connectionId}/scopes', 'put']);
    expect(await api.get('/swagger/swagger-ui-bundle.js')).toContain('SwaggerUIBundle');
  });
});
