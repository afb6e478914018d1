import { PLUGINS } from '@leadline/cli';
import { eventually } from '@leadline/testing';
import { apiAt, VIEWER_TOKEN } from '../support/api.fixture';
import { startSystem } from '../support/system.fixture';

const CONNECTIONS = '/plugins/webhook/connections';
const TIME = '2026-01-05T09:00:00Z';
const ISSUE = { issueKey: 'INC-1', title: 'Down', status: 'TODO', createdDate: TIME };
const deployment = (fields = {}) => ({ id: 'd', startedDate: TIME, finishedDate: TIME, ...fields });

describe("a webhook's log of deliveries", () => {
  let system;
  beforeAll(async () => {
    system = await startSystem({
      plugins: PLUGINS.filter(({ name }) => ['webhook', 'refdiff', 'dora'].includes(name)),
    });
  });
  afterAll(() => system.stop());

  async function connect(name) {
    const {
      id,
      apiKey: { apiKey: key },
    } = await system.api.post(CONNECTIONS, { name });
    const [path, client] = [`${CONNECTIONS}/${id}`, apiAt(system.api.url, key)];
    return { id, path, client, key, deliver: (route, body) => client.post(`${path}/${route}`, body) };
  }

  const logOf = async ({ path }) => (await system.api.get(`${path}/deliveries`)).items;
  const stored = ({ id }) => system.sql('select * from webhook.delivery_log where connection_id = $1', [id]);

  it('says what became of each, by any path, and holds no key', async () => {
    const hook = await connect('logged');
    const { path, client, key, deliver } = hook;
    await system.api.createProject('logged', [{ pluginName: 'webhook', connectionId: hook.id }]);
    await deliver('deployments', deployment());
    await client.post(`${CONNECTIONS}/by-name/logged/issues`, { ...ISSUE, [key]: true });
    await client.send('POST', '/plugins/webhook/projects/logged/deployments', {
      id: `${key}\0`,
      startedDate: TIME,
    });
    await client.send('POST', `${path}/pull_requests`, `{"id": ${key}`);
    await client.send('DELETE', `${path}/issues/INC-2`);
    await apiAt(system.api.url, 'an-old-key').send('POST', `${path}/deployments`, deployment());

    const said = (text) => [expect.stringContaining(text)];
    expect(await logOf(hook)).toMatchObject([
      { outcome: 'wrongKey', recordId: null },
      { outcome: 'refused', action: 'Delete issue', recordId: 'INC-2', messages: said('has no issue "INC-2"') },
      { outcome: 'refused', action: 'Pull request', recordId: null, messages: said('is not a JSON object') },
      { outcome: 'refused', action: 'Deployment', messages: said('finishedDate') },
      { outcome: 'warned', action: 'Issue', recordId: 'INC-1', messages: said('leadline_… was ignored') },
      { outcome: 'accepted', action: 'Deployment', recordId: 'd', messages: [] },
    ]);
    expect(JSON.stringify(await stored(hook))).not.toMatch(new RegExp(`${key.slice(-32)}|an-old-key`));
    const statusFor = async (token) => (await apiAt(system.api.url, token).send('GET', `${path}/deliveries`)).status;
    expect([await statusFor(key), await statusFor(VIEWER_TOKEN)]).toEqual([401, 403]);
  });

  it('keeps the latest of each outcome, and goes with its connection', async () => {
    const hook = await connect('busy');
    const stranger = apiAt(system.api.url, 'an-old-key');
    await hook.client.send('POST', `${hook.path}/deployments`, { id: 'broken' });
    await eventually(async () => expect(await stored(hook)).toHaveLength(1));
    await hook.deliver('deployments', deployment({ id: 'oldest' }));
    await stranger.send('POST', `${hook.path}/deployments`, deployment());
    expect(await logOf(hook)).toHaveLength(3);
    for (let id = 1; id <= 55; id++) {
      await hook.deliver('deployments', deployment({ id }));
      await stranger.send('POST', `${hook.path}/deployments`, deployment());
    }

    const latest = Array.from({ length: 50 }, (_, index) => String(55 - index));
    expect((await logOf(hook)).map(({ recordId }) => recordId).filter(Boolean)).toEqual([...latest, 'broken']);
    expect(await stored(hook)).toHaveLength(52);
    await system.api.delete(hook.path);
    expect(await stored(hook)).toEqual([]);
    expect((await system.api.send('GET', `${hook.path}/deliveries`)).status).toBe(404);
  });
});
