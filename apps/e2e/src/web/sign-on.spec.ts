import { freePort } from '@leadline/embedded';
import { eventually } from '@leadline/testing';
import { apiAt } from '../support/api.fixture';
import { GITEA_PASSWORD, hasGitea, startGitea } from '../support/gitea.fixture';
import { spawnApp } from '../support/processes.fixture';
import { startInfrastructure } from '../support/system.fixture';
import { axeFindings, describeInBrowser, launchBrowser } from './browser.fixture';

const ROLES = [
  { group: 'acme:owners', role: 'admin' },
  { group: 'acme:shop', role: 'editor', projects: ['shop'] },
  { group: 'acme:shop', role: 'viewer', projects: ['search', 'gone'] },
];

jest.setTimeout(180_000);

(hasGitea ? describeInBrowser : describe.skip)('single sign-on with Gitea, under a sub-path', () => {
  let gitea, infrastructure, environment, leadline, browser, api, home, shop, search;
  let admin, editor;

  /** As a process, since jest cannot load the client library, which is an ES module. */
  async function start(changes = {}) {
    leadline = spawnApp('cli', { ...environment, ...changes }, ['up']);
    await eventually(() => api.get('/ping'), 90_000);
  }

  async function addUser(username, team?) {
    const user = { username, password: GITEA_PASSWORD, email: `${username}@example.com`, must_change_password: false };
    await gitea.send('POST', '/admin/users', user);
    if (team) await gitea.send('PUT', `/teams/${team.id}/members/${username}`);
  }

  beforeAll(async () => {
    const port = await freePort();
    home = `http://127.0.0.1:${port}/leadline`;
    api = apiAt(home);
    [gitea, infrastructure, browser] = await Promise.all([startGitea(), startInfrastructure(), launchBrowser()]);
    await gitea.send('POST', '/orgs', { username: 'acme' });
    const team = await gitea.send('POST', '/orgs/acme/teams', {
      name: 'shop',
      permission: 'read',
      units: ['repo.code'],
    });
    await addUser('editor', team);
    await addUser('stranger');
    const application = { name: 'Leadline', redirect_uris: [`${home}/api/oidc/callback`], confidential_client: true };
    const client = await gitea.send('POST', '/user/applications/oauth2', application);
    environment = {
      ...infrastructure.environment,
      PORT: String(port),
      LEADLINE_LOG_LEVEL: 'debug',
      LEADLINE_PUBLIC_URL: home,
      LEADLINE_OIDC_ISSUER: gitea.url,
      LEADLINE_OIDC_CLIENT_ID: client.client_id,
      LEADLINE_OIDC_CLIENT_SECRET: client.client_secret,
      LEADLINE_OIDC_ROLES: JSON.stringify(ROLES),
    };
    await start();
    [shop, search] = await Promise.all(['shop', 'search', 'payroll'].map((name) => api.createProject(name, [])));
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), leadline?.stop(), gitea?.stop()]);
    await infrastructure?.stop();
  });

  const press = (page, name) => page.getByRole('button', { name, exact: true }).click();
  const link = (page, name) => page.getByRole('link', { name, exact: true });
  const statusIn = (page, method, path) =>
    page.evaluate(
      ([url, method]) => fetch(url, { method }).then(({ status }) => status),
      [`${home}/api${path}`, method],
    );

  /** Leaves the page at Gitea's question whether to let Leadline in. */
  async function logIn(username, path = '/projects') {
    const { page } = await browser.open(home, { token: null, path: home + path });
    const authorization = page.waitForRequest(/\/login\/oauth\/authorize/);
    await link(page, 'Use single sign-on').click();
    expect(new URL((await authorization).url()).searchParams.get('code_challenge_method')).toBe('S256');
    await page.getByLabel('Username or Email').fill(username);
    await page.getByLabel('Password').fill(GITEA_PASSWORD);
    await press(page, 'Sign In');
    return page;
  }

  it('gives an editor their own projects, each with its role, and returns to the page that was asked for', async () => {
    editor = await logIn('editor', `/projects/${shop.blueprint.id}/settings`);
    await press(editor, 'Authorize Application');
    await editor.getByLabel('Description').fill('Edited after a sign-on');
    await press(editor.getByRole('region', { name: 'General' }), 'Save');
    await editor.getByText('Saved', { exact: true }).waitFor();
    expect((await api.get('/projects/shop')).description).toMatch(/^Edited/);
    expect(await editor.getByLabel('Name', { exact: true }).isDisabled()).toBe(true);

    await link(editor, 'Projects').click();
    await link(editor, 'search').click();
    await editor.getByRole('heading', { level: 1, name: 'search' }).waitFor();
    expect(await editor.getByRole('main').innerText()).not.toMatch(/Sync now|Settings/);
    expect(await editor.getByRole('banner').innerText()).toMatch(/editor@example\.com/);
    expect(await statusIn(editor, 'POST', `/blueprints/${search.blueprint.id}/trigger`)).toBe(403);
    expect(await statusIn(editor, 'GET', '/projects/payroll')).toBe(404);
    expect(await statusIn(editor, 'GET', '/tokens')).toBe(403);
    expect(leadline.output.stderr).toMatch(/"projects":\["gone"\].*do not exist/);
  });

  it('gives nothing to a user without a mapped group, or to one who cancels, and logs why', async () => {
    const page = await logIn('stranger');
    await press(page, 'Cancel');
    await page.getByText('The sign-in was cancelled or refused').waitFor();

    await link(page, 'Use single sign-on').click();
    await press(page, 'Authorize Application');

    await page.getByText('None of your groups has a role').waitFor();
    expect(await statusIn(page, 'GET', '/projects')).toBe(401);
    expect(await axeFindings(page)).toEqual([]);
    expect(leadline.output.stderr).toMatch(/LEADLINE_OIDC_ROLES gives stranger@example\.com \(\d+\) no role/);
  });

  it("refuses a provider's answer that was meant for another attempt", async () => {
    admin = await logIn('keeper', '/access');
    const callback = admin.waitForRequest(/\/api\/oidc\/callback/);
    await press(admin, 'Authorize Application');
    const answer = (await callback).url();
    await admin.getByRole('heading', { level: 1, name: 'Access' }).waitFor();

    const begun = await fetch(`${home}/api/oidc/login?next=@example.com`, { redirect: 'manual' });
    const Cookie = begun.headers.get('set-cookie').split(';')[0];
    expect(decodeURIComponent(Cookie)).toMatch(/&next=%2F$/);
    for (const [headers, problem] of [
      [{}, 'expired'],
      [{ Cookie }, 'refused'],
    ]) {
      const refusal = await fetch(answer, { headers, redirect: 'manual' });
      expect(refusal.headers.get('location')).toBe(`${home}/#signOn=${problem}`);
      expect(refusal.headers.get('set-cookie') ?? '').not.toContain('leadline_session');
    }
  });

  it("lets an admin make and revoke a token, read the audit log, and end a user's session", async () => {
    const row = (section, name) => admin.getByRole('region', { name: section }).getByRole('listitem', { name });
    await press(admin, 'New token');
    await admin.getByRole('dialog').getByLabel('Name').fill('wallboard');
    await admin.getByPlaceholder('All projects').click();
    await admin.getByRole('option', { name: 'search' }).click();
    await admin.getByRole('dialog').getByLabel('Name').click();
    await press(admin, 'Create');
    const wallboard = apiAt(home, await admin.getByText(/^leadline_token_/).innerText());
    await press(admin, 'I have saved it');
    expect((await wallboard.get('/projects')).projects.map(({ name }) => name)).toEqual(['search']);
    expect(await row('Audit log', 'Change or rename a project: shop').innerText()).toMatch(
      /editor@example.*description/,
    );
    expect(await axeFindings(admin)).toEqual([]);

    for (const [section, name, action] of [
      ['API tokens', 'wallboard', 'Revoke'],
      ['Sessions', 'editor@', 'End'],
    ]) {
      await press(row(section, name), action);
      await press(admin.getByRole('dialog'), action);
      await row(section, name).waitFor({ state: 'detached' });
    }

    expect((await wallboard.send('GET', '/projects')).status).toBe(401);
    // The page fetches its data again when its tab comes back.
    await editor.evaluate(`document.dispatchEvent(new Event('visibilitychange', { bubbles: true }))`);
    await link(editor, 'Use single sign-on').waitFor();
  });

  it('logs no secret, and ends the sessions when the roles change', async () => {
    expect(await statusIn(admin, 'GET', '/projects')).toBe(200);
    const { stderr } = await leadline.stop();
    expect(stderr).not.toContain(environment.LEADLINE_OIDC_CLIENT_SECRET);
    expect(stderr).not.toMatch(/leadline_(session|token)_|eyJ|[?&]code=/);

    await start({ LEADLINE_OIDC_ROLES: JSON.stringify(ROLES.slice(1)) });

    expect(await statusIn(admin, 'GET', '/projects')).toBe(401);
  });
});
