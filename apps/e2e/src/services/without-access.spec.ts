import { access } from '@leadline/access';
import { Settings } from '@leadline/contracts';
import { gateway } from '@leadline/gateway';
import { planner } from '@leadline/planner';
import { project } from '@leadline/project';
import { runner } from '@leadline/runner';
import { eventually } from '@leadline/testing';
import { apiAt, TOKEN } from '../support/api.fixture';
import { startInfrastructure } from '../support/system.fixture';

let infrastructure, settings, services, api;

beforeAll(async () => {
  infrastructure = await startInfrastructure();
  settings = new Settings(infrastructure.environment);
  services = await Promise.all([gateway, project, planner, runner].map((service) => service.start(settings)));
  api = apiAt(services[0].url);
});
afterAll(async () => {
  await Promise.all(services.map((service) => service.stop()));
  await infrastructure.stop();
});

it('lets the tokens in the settings work and sign in without the access service, which audits their changes later', async () => {
  expect(await api.get('/health')).toEqual({ status: 'ok' });
  await api.post('/projects', { name: 'early' });
  const { headers } = await api.send('POST', '/session', { token: TOKEN });
  const session = await fetch(`${api.url}/api/session`, {
    headers: { Cookie: headers.get('set-cookie').split(';')[0] },
  });
  expect(await session.json()).toEqual({ role: 'admin' });

  const running = await access.start(settings);
  let token;
  try {
    const actions = async () => (await api.get('/audit')).items.map(({ action }) => action);
    await eventually(async () => expect(await actions()).toEqual(['Sign in', 'Create a project']));
    ({ token } = await api.post('/tokens', { name: 'script', role: 'viewer' }));
    await api.get('/health');
  } finally {
    await running.stop();
  }

  expect((await api.get('/health')).warnings).toEqual([expect.stringContaining('access: not ready')]);
  expect(await apiAt(api.url, token).send('GET', '/projects')).toMatchObject({
    status: 503,
    body: { detail: 'access is not running' },
  });
});

it.each([
  [{ LEADLINE_OIDC_CLIENT_ID: 'leadline' }, 'LEADLINE_OIDC_ISSUER must be set'],
  [{ LEADLINE_OIDC_ISSUER: 'https://login.example.com' }, 'LEADLINE_OIDC_CLIENT_ID must be set'],
  [{ LEADLINE_OIDC_ISSUER: 'http://localhost.example.com' }, 'LEADLINE_OIDC_ISSUER: must begin with https://'],
  [{ LEADLINE_OIDC_ROLES: 'leads=admin' }, 'LEADLINE_OIDC_ROLES: must be JSON'],
  [{ LEADLINE_OIDC_ROLES: '[{"group": "leads", "role": "boss"}]' }, 'LEADLINE_OIDC_ROLES[0].role: '],
  [{ LEADLINE_OIDC_ROLES: '[{"group": "a", "role": "viewer", "project": "b"}]' }, '[0].project: is not a known field'],
])('does not start with %j', async (changes, message) => {
  const start = async () => access.start(new Settings({ ...infrastructure.environment, ...changes }));

  await expect(start()).rejects.toThrow(message);
});
