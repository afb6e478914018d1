import { Settings, sourcePlugin } from '@leadline/contracts';
import { gitlab } from '@leadline/gitlab';
import { jenkins } from '@leadline/jenkins';
import { Bus } from '@leadline/messaging';
import { startSystem } from './support/system.fixture';

const endpoint = 'https://gitlab.example.com';
const BASE = '/plugins/gitlab/connections/1';
const access = { repoId: 'gitlab:GitlabProject:1:37', url: `${endpoint}/team/app.git` };

let system, api, bus, plugin, connection;

const gitAccess = (request) => bus.call(sourcePlugin('gitlab'), 'gitAccess', request);

beforeAll(async () => {
  system = await startSystem({ plugins: [jenkins] });
  api = system.api;
  plugin = await gitlab.start(system.settings);
  bus = await Bus.connect(system.environment.NATS_URL, 'test');
  const fields = { name: 'main', endpoint, token: 'first', proxy: 'http://user:hidden@proxy.example.com:3128' };
  connection = await api.connect('gitlab', fields, [{ gitlabId: 37, pathWithNamespace: 'team/app' }]);
});

afterAll(async () => {
  await Promise.all([bus.close(), plugin.stop()]);
  await system.stop();
});

it('shows a connection without its secrets, and keeps them when it is sent back', async () => {
  const shown = await api.get(BASE);
  await api.patch(BASE, { ...shown, token: '', rateLimitPerHour: 900 });

  expect(Object.keys(shown).sort()).toEqual(['createdAt', 'endpoint', 'id', 'name', 'proxy', 'updatedAt']);
  expect(shown.proxy).toBe('http://proxy.example.com:3128');
  expect(await gitAccess(access)).toMatchObject({
    credentials: { password: 'first' },
    proxy: expect.stringContaining('hidden'),
  });
});

it("gives git credentials only for the connection's own host", async () => {
  expect(await gitAccess({ ...access, url: 'https://gitlab.example.com.example.org/app.git' })).not.toHaveProperty(
    'credentials',
  );
  expect(await gitAccess({ ...access, url: 'http://gitlab.example.com/team/app.git' })).not.toHaveProperty(
    'credentials',
  );
});

it.each([
  ['PATCH', BASE, { endpoint: 'https://other.example.com' }, 400, 'token: must be entered again when endpoint changes'],
  ['PATCH', BASE, { proxy: 'http://other.example.com' }, 400, 'token: must be entered again when proxy changes'],
  ['POST', '/plugins/gitlab/connections', { name: 'main', endpoint, token: 't' }, 409, 'name'],
  [
    'POST',
    '/plugins/gitlab/connections',
    { name: 'other', endpoint: 'gitlab.example.com', token: 't' },
    400,
    'endpoint',
  ],
  ['POST', '/plugins/gitlab/connections', { name: 'other', endpoint }, 400, 'token: is required'],
  ['GET', '/plugins/gitlab/connections/2', undefined, 404, 'no connection 2'],
  ['POST', `${BASE}/scope-configs`, { name: 'bad', deploymentPattern: '(' }, 400, 'deploymentPattern'],
  ['POST', `${BASE}/scope-configs`, { name: 'bad', deployPattern: 'x' }, 400, 'deployPattern: is not a known field'],
  [
    'PUT',
    `${BASE}/scopes`,
    { data: [{ gitlabId: 1, pathWithNamespace: 'a/b' }, { name: 'x' }] },
    400,
    'data[1].gitlabId',
  ],
  [
    'PUT',
    `${BASE}/scopes`,
    { data: [{ gitlabId: 1, pathWithNamespace: 'a/b', scopeConfigId: 9 }] },
    400,
    'scopeConfigId',
  ],
  ['PATCH', `${BASE}/scopes/37`, { gitlabId: 38 }, 400, 'gitlabId'],
  ['DELETE', `${BASE}/scope-configs/1`, undefined, 409, 'still in use'],
])('refuses %s %s with %j, and changes nothing', async (method, path, body, status, cause) => {
  const state = () =>
    Promise.all(
      ['/plugins/gitlab/connections', `${BASE}/scopes`, `${BASE}/scope-configs`].map((route) => api.get(route)),
    );
  const before = await state();

  expect((await api.send(method, path, body)).body).toMatchObject({ status, detail: expect.stringContaining(cause) });

  expect(await state()).toEqual(before);
});

it('finds a scope whose id holds slashes, encoded or not', async () => {
  await api.connect('jenkins', { endpoint, username: 'ci', password: 'secret' }, [{ fullName: 'a/b c/deploy' }]);

  for (const path of ['a%2Fb%20c%2Fdeploy', 'a/b%20c/deploy']) {
    expect((await api.get(`/plugins/jenkins/connections/1/scopes/${path}`)).scopeId).toBe('a/b c/deploy');
  }
});

it('refuses a plan request of another version', async () => {
  const syncPolicy = { version: '2.0.0', skipOnFail: false, createdDateAfter: null };

  await expect(bus.call(sourcePlugin('gitlab'), 'plan', { connectionId: 1, scopes: [], syncPolicy })).rejects.toThrow(
    'syncPolicy.version',
  );
});

it('names a plugin that is down, and lets only edits that need it fail', async () => {
  await api.post('/projects', { name: 'shop', blueprint: { connections: [connection] } });
  await plugin.stop();

  const narrowed = { ...connection, scopes: [{ scopeId: '37', entities: ['CICD'] }] };
  const answer = await api.send('PATCH', '/projects/shop', { blueprint: { connections: [narrowed] } });

  expect(answer.body).toMatchObject({ status: 503, detail: 'gitlab is not running' });
  expect((await api.get('/projects/shop/scopes')).count).toBe(3);
  expect(await api.get('/plugins')).toMatchObject([{ plugin: 'gitlab', available: false }, { available: true }]);
  expect((await api.send('GET', '/health')).body).toMatchObject({ status: 503, detail: 'Not ready: gitlab' });
  expect((await api.patch('/projects/shop', { name: 'store' })).name).toBe('store');
});

it('explains a wrong encryption key, and takes the secret again', async () => {
  plugin = await gitlab.start(new Settings({ ...system.environment, LEADLINE_ENCRYPTION_KEY: 'another' }));

  await expect(gitAccess(access)).rejects.toThrow('another LEADLINE_ENCRYPTION_KEY');
  await api.patch(BASE, { token: 'second' });
  expect((await gitAccess(access)).credentials.password).toBe('second');
});

it('deletes a scope or a connection only once no project uses it, and with it the commits that only it holds', async () => {
  for (const path of [BASE, `${BASE}/scopes/37`]) {
    expect((await api.send('DELETE', path)).body).toMatchObject({
      status: 409,
      detail: expect.stringContaining('"store"'),
    });
  }
  await api.delete('/projects/store');
  await system.sql(
    `insert into lake.commits select sha, '', 'Ada', sha || '@example.com', now(), now(), '{}', '{}', '{}'
     from unnest('{own,shared}'::text[]) sha;
     insert into lake.repo_commits values ('${access.repoId}', 'own'), ('${access.repoId}', 'shared'), ('mirror', 'shared')`,
  );

  await api.delete(BASE);

  expect(await system.sql('select author_email from lake.commits')).toEqual([{ author_email: 'shared@example.com' }]);
  expect(await api.get('/plugins/gitlab/connections')).toEqual([]);
});
