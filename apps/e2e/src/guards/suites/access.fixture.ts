import { VIEWER_TOKEN } from '../../support/api.fixture';
import { bearer, newClient } from '../stage/caller.fixture';
import { operations, stage } from '../stage/stage.fixture';

// Written out, and not read from the routes' own `access`, so that opening a route takes a change here too.
const ANYONE = ['GET /health', 'GET /ping', 'GET /session', 'POST /session', 'DELETE /session'];
const VIEWER = [
  ...['/plugins', '/projects', '/blueprints', '/pipelines', '/dora/overview'],
  ...['', '/scopes', '/plan', '/readiness', '/suggestions', '/metrics', '/metrics/{pluginName}'].map(
    (end) => `/projects/{name}${end}`,
  ),
  ...['', '/deployments', '/changes', '/incidents', '/waiting', '/corrections'].map(
    (end) => `/projects/{name}/dora${end}`,
  ),
  ...['', '/names', '/pipelines'].map((end) => `/blueprints/{id}${end}`),
  ...['/pipelines/{id}', '/pipelines/{id}/tasks'],
].map((path) => `GET ${path}`);
const EDITOR = [
  ...['PATCH /projects/{name}', 'PATCH /blueprints/{id}', 'POST /blueprints/{id}/trigger'],
  ...['POST /projects/{name}/metrics', 'PATCH /projects/{name}/metrics/{pluginName}'],
  ...['DELETE /projects/{name}/metrics/{pluginName}', 'DELETE /pipelines/{id}'],
  ...['POST /projects/{name}/dora/corrections', 'DELETE /projects/{name}/dora/corrections/{id}'],
];
const KEY = [
  ...['POST /deployments', 'POST /issues', 'POST /issue/{issueKey}/close', 'POST /pull_requests'],
  ...['DELETE /deployments/{id}', 'DELETE /issues/{issueKey}', 'DELETE /pull_requests/{id}'],
].flatMap((route) =>
  ['connections/{connectionId}', 'connections/by-name/{connectionName}', '{connectionId}'].map((address) =>
    route.replace(' ', ` /plugins/webhook/${address}`),
  ),
);

/** The gateway's own routes are not served below `/rest`. */
const withRestForms = (routes) =>
  routes.flatMap((route) => (route === 'GET /plugins' ? route : [route, route.replace(' ', ' /rest')]));

describe('every route, alias and /api/rest form', () => {
  let routes, hook, otherHook;

  async function named(role, projects?) {
    return bearer((await stage.api.post('/tokens', { name: crypto.randomUUID(), role, projects })).token);
  }

  beforeAll(async () => {
    hook = await stage.api.post('/plugins/webhook/connections', { name: 'walked' });
    otherHook = await stage.api.post('/plugins/webhook/connections', { name: 'not walked' });
    await stage.api.createProject('walked', []);
    routes = (await operations()).flatMap(({ method, path, description = '' }) => {
      const aliases = [...description.matchAll(/`\/api(.+?)`/g)].map(([, alias]) => alias);
      return [path, ...aliases].flatMap((form) => [`${method} ${form}`, `${method} /rest${form}`]);
    });
  });

  async function reachedWith(headers) {
    const send = newClient();
    const values = { connectionId: hook.id, connectionName: hook.name };
    const reached = [];
    for (const route of routes) {
      const [method, path] = route.replace(/\{(\w+)\}/g, (_, name) => values[name] ?? 999).split(' ');
      const { status, text } = await send(method, path, headers);
      if (status !== 401 && status !== 403 && !text.includes('There is no route')) reached.push(route);
    }
    return reached.sort();
  }

  it.each([
    ['no token', () => ({}), []],
    ['the viewer token', () => bearer(VIEWER_TOKEN), VIEWER],
    ["a viewer's named token", () => named('viewer'), VIEWER],
    ['a viewer of one project', () => named('viewer', ['walked']), VIEWER],
    ['an editor', () => named('editor'), [...VIEWER, ...EDITOR]],
    ['an editor of one project', () => named('editor', ['walked']), [...VIEWER, ...EDITOR]],
    ["a webhook's key", () => bearer(hook.apiKey.apiKey), KEY],
  ])('is closed to %s, but for those listed', async (_, credentials, allowed) => {
    expect(routes.length).toBeGreaterThan(250);
    expect(await reachedWith(await credentials())).toEqual([...ANYONE, ...withRestForms(allowed)].sort());
  });

  it("is open to an admin's named token, but for sign-in links", async () => {
    const [send, admin, refused] = [newClient(), await named('admin'), []];
    for (const route of routes) {
      const [method, path] = route.replace(/\{\w+\}/g, '999').split(' ');
      if ([401, 403].includes((await send(method, path, admin)).status)) refused.push(route);
    }
    expect(refused).toEqual(withRestForms(['POST /sign-in-links']));
  });

  it.each(['0', '99999999999', 'connections/by-name/%00'])('of the webhook %s is closed to a key', async (address) => {
    const answer = await newClient()('POST', `/plugins/webhook/${address}/issues`, bearer(hook.apiKey.apiKey));

    expect(answer.status).toBe(401);
  });

  it("of one webhook is closed to another's key", async () => {
    routes = withRestForms(KEY);
    expect(await reachedWith(bearer(otherHook.apiKey.apiKey))).toEqual([]);
  });
});
