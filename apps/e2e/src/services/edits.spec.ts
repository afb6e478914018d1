import { randomBytes, randomUUID } from 'node:crypto';
import { gitlab } from '@leadline/gitlab';
import { eventually } from '@leadline/testing';
import { webhook } from '@leadline/webhook';
import { startSystem } from '../support/system.fixture';
import { actionsOn } from './services.fixture';

let system, api, actions, nats;

beforeAll(async () => {
  system = await startSystem({ plugins: [gitlab, webhook] });
  ({ api } = system);
  actions = actionsOn(system);
  nats = await actions.nats();
});
afterAll(async () => {
  await nats.close();
  await system.stop();
});

const range = (length) => Array.from({ length }, (_, index) => index + 1);
const connect = (count) =>
  api.connect(
    'gitlab',
    { endpoint: 'https://gitlab.example.com', token: 'secret' },
    range(count).map((gitlabId) => ({ gitlabId, pathWithNamespace: `team/app${gitlabId}` })),
  );
const pathOf = ({ pluginName, connectionId }) => `/plugins/${pluginName}/connections/${connectionId}`;
const create = (name, connections = []) => api.post('/projects', { name, blueprint: { isManual: true, connections } });
const connectionsOf = async (name) => (await api.get(`/projects/${name}`)).blueprint.connections;

describe('edits of different fields at once', () => {
  it.each([
    ['scope', async (path) => `${path}/scopes/1`, (n) => [{ name: `n${n}` }, { pathWithNamespace: `team/p${n}` }]],
    ['connection', async (path) => path, (n) => [{ name: `n${n}` }, { rateLimitPerHour: n }]],
    [
      'scope config',
      async (path) => `${path}/scope-configs/${(await api.get(`${path}/scope-configs`))[0].id}`,
      (n) => [{ deploymentPattern: `d${n}` }, { productionPattern: `p${n}` }],
    ],
    [
      'project',
      async () => `/projects/${(await create('busy')).name}`,
      (n) => [{ description: `d${n}` }, { blueprint: { cronConfig: `${n} 0 * * *` } }],
    ],
  ])('are both kept in a %s', async (_, locate, editsOf) => {
    const path = await locate(pathOf(await connect(1)));
    for (const round of range(20)) {
      await Promise.all(editsOf(round).map((edit) => api.patch(path, edit)));
      const stored = await api.get(path);
      expect(stored.scope ?? stored).toMatchObject(Object.assign({}, ...editsOf(round)));
    }
  });
});

describe('what is deleted while a project adds it', () => {
  it.each([
    ['connection', async () => connect(1), ''],
    ['scope', async () => connect(1), '/scopes/1'],
    ['webhook', async () => (await actions.webhook()).hook, ''],
  ])('is refused or dropped, for a %s', async (kind, make, below) => {
    for (const round of range(8)) {
      const [source, { name }] = await Promise.all([make(), create(`${kind}${round}`)]);
      await Promise.all([
        api.send('PATCH', `/projects/${name}`, { blueprint: { connections: [source] } }),
        new Promise((resolve) => setTimeout(resolve, round * 3)).then(() => api.send('DELETE', pathOf(source) + below)),
      ]);
      await eventually(async () => expect((await api.send('GET', `/projects/${name}/plan`)).status).toBe(200));
    }
  });

  it('is dropped when the deletion is saved after the edit', async () => {
    const source = await connect(2);
    await create('outrun', [source]);
    // As if the source had asked just before the edit was saved.
    await system.sql('delete from gitlab.scopes where connection_id = $1 and scope_id = $2', [
      source.connectionId,
      '1',
    ]);
    const data = { pluginName: 'gitlab', connectionId: source.connectionId, scopeId: '1' };
    await nats
      .jetstream()
      .publish('event.ScopesDeleted', JSON.stringify({ type: 'ScopesDeleted', data, correlationId: 'test' }));

    await eventually(async () =>
      expect(await connectionsOf('outrun')).toEqual([{ ...source, scopes: [{ scopeId: '2' }] }]),
    );
  });

  it('is dropped when the edit is saved after the deletion', async () => {
    const source = await connect(1);
    await create('overtaken');
    // The deletion comes once the edit has planned.
    await system.sql(`
      create function project.delete_meanwhile() returns trigger language plpgsql as
        $$ begin delete from gitlab.connections where id = ${source.connectionId}; return new; end $$;
      create trigger meanwhile before update on project.blueprints execute function project.delete_meanwhile()`);

    const saved = await api.patch('/projects/overtaken', { blueprint: { connections: [source] } });

    await system.sql('drop trigger meanwhile on project.blueprints');
    expect(saved.blueprint.connections).toEqual([]);
    expect((await api.get('/projects/overtaken/scopes')).count).toBe(0);
  });
});

describe('the outbox', () => {
  const eventsOf = async (name) =>
    (await system.messagesIn('EVENTS')).filter(({ data }) => data.project?.name === name);
  const unpublished = () => system.sql('select problem from project.outbox where published_to is null');
  const noise = (bytes) => randomBytes(bytes).toString('base64url');
  const store = (event) =>
    system.sql(`insert into project.outbox (id, event, correlation_id, created_at) values ($1, $2, 'test', now())`, [
      randomUUID(),
      event,
    ]);

  it('delivers the event of 10,000 scopes with six paths each, without its lists, and those after it', async () => {
    const source = await connect(10_000);
    const scopes = source.scopes.map((scope) => ({
      ...scope,
      filter: { paths: range(6).map(() => `src/${noise(6)}/**`) },
    }));

    await create('huge', [{ ...source, scopes }]);
    await api.patch('/projects/huge', { name: 'vast' });

    await eventually(async () => expect(await eventsOf('vast')).toMatchObject([{ type: 'ProjectRenamed' }]));
    expect(await eventsOf('huge')).toMatchObject([
      { type: 'ProjectScopesChanged', data: { truncated: true, scopes: [] } },
    ]);
    expect((await api.get('/projects/vast/scopes')).count).toBe(30_000);
  });

  it('clears an event that blocked the first release', async () => {
    const scopes = [{ table: 'repos', rowId: noise(2_000_000) }];
    const project = { id: 9999, name: 'blocking', revision: 2 };
    await store({ type: 'ProjectScopesChanged', data: { project, metrics: [], scopes, added: scopes, removed: [] } });

    await eventually(async () => expect(await eventsOf('blocking')).toMatchObject([{ data: { truncated: true } }]));
  });

  it('sets aside an event that can never be sent, says so, and goes on', async () => {
    const project = { id: 9999, name: 'unsendable', revision: 3 };
    await store({ type: 'ProjectRenamed', data: { project, previousName: noise(2_000_000) } });
    await create('after', [await connect(1)]);

    await eventually(async () => expect(await unpublished()).toEqual([{ problem: expect.stringContaining('1 MiB') }]));
    expect(await eventsOf('after')).toHaveLength(1);
    await eventually(async () =>
      expect((await api.get('/health')).warnings).toEqual(['project: 1 event cannot be sent; the log has the cause']),
    );
  });
});
