import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { readableRate } from '@leadline/contracts';
import { startSimulation } from '@leadline/simulator';
import { eventually, temporaryFolder } from '@leadline/testing';
import { VIEWER_TOKEN } from '../support/api.fixture';
import { startSystem } from '../support/system.fixture';
import { axeFindings, describeInBrowser, launchBrowser } from './browser.fixture';

const END = new Date('2026-03-11T14:00:00Z');
const HALF_YEAR = { from: new Date('2025-07-01T00:00:00Z'), to: new Date('2026-01-01T00:00:00Z') };

jest.setTimeout(240_000);

describeInBrowser('connections in the browser', () => {
  let folder, simulation, team, system, browser, page, complaints;

  const dialog = () => page.getByRole('dialog');
  const region = (name) => page.getByRole('region', { name, exact: true });
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const follow = (name, within = page) => within.getByRole('link', { name, exact: true }).click();
  const field = (label) => dialog().getByLabel(new RegExp(`^${label}( \\*)?$`));
  const tick = (name) => page.getByRole('checkbox', { name, exact: true }).check();
  const accessTo = (tool) => team.sources.find(({ plugin }) => plugin === tool).connection;
  const expectText = (locator, pattern) =>
    eventually(async () => expect((await locator.innerText()).replace(/\s+/g, ' ')).toMatch(pattern));
  const expectFocus = (locator) => locator.and(page.locator(':focus')).waitFor();
  const question = () => page.getByRole('dialog', { name: 'Discard your changes?' });
  const expectAccessible = async () => expect(await axeFindings(page)).toEqual([]);
  /** A browser logs every refused request. */
  const expectRefusal = (status) =>
    expect(complaints.splice(0)).toEqual([expect.stringContaining(`status of ${status}`)]);

  async function fill(values) {
    for (const [label, value] of Object.entries<string>(values)) await field(label).fill(value);
  }

  async function submit(label) {
    await press(label, dialog());
    await dialog().waitFor({ state: 'detached' });
  }

  async function connect(tool, values) {
    await follow('Connect another tool');
    await dialog()
      .getByRole('button', { name: new RegExp(`^${tool} `) })
      .click();
    await fill(values);
  }

  async function openConnection(tool, name) {
    await follow('Connections');
    await region(tool).getByRole('link', { name }).click();
  }

  beforeAll(async () => {
    folder = await temporaryFolder();
    [system, browser, simulation] = await Promise.all([
      startSystem(),
      launchBrowser(),
      startSimulation({ seed: 37, end: END, folder: folder.path, only: 'checkout' }),
    ]);
    [team] = simulation.teams;
    ({ page, complaints } = await browser.open(system.api.url, { permissions: ['clipboard-read', 'clipboard-write'] }));
  });
  afterEach(() => {
    if (complaints.length > 0) throw new Error(complaints.splice(0).join('\n'));
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), system?.stop(), simulation?.stop()]);
    await folder?.remove();
  });

  it('saves no connection whose token the tool refuses', async () => {
    await follow('Connections');
    await follow('Connect a tool');
    await dialog().getByRole('button', { name: 'GitLab' }).waitFor();
    await expectAccessible();
    await dialog().getByRole('button', { name: 'GitLab' }).click();
    await fill({ Name: 'Code', Endpoint: accessTo('gitlab').endpoint, 'Access token': 'not-the-token' });
    await press('Test and save');
    await expectText(dialog().getByRole('alert'), /401/);
    expectRefusal(400);
    await dialog().getByRole('button', { name: 'Save anyway' }).waitFor();
    expect(await system.api.get('/plugins/gitlab/connections')).toEqual([]);
    await expectAccessible();
  });

  it('connects GitLab, and finds a repository by searching', async () => {
    await fill({ 'Access token': accessTo('gitlab').token });
    await submit('Test and save');
    await page.getByText(/^The connection works/).waitFor();
    await press('Add repositories');
    await dialog().getByRole('searchbox').fill('checkout');
    await tick('shop/checkout');
    await expectAccessible();
    await submit('Add 1');
    await expectText(region('Repositories'), /shop\/checkout/);
  });

  it('connects Jenkins, picks jobs by browsing, and gives them rules', async () => {
    const { endpoint, username, password } = accessTo('jenkins');
    await connect('Jenkins', { Name: 'CI', Endpoint: endpoint, User: username, 'API token': password });
    await submit('Test and save');
    await press('Add jobs');
    await press('shop');
    await press('checkout');
    await tick('All 3 listed');
    await submit('Add 3');
    await press('New rules');
    await expectText(region('Preview'), /Nothing to match yet/);
    await fill({ 'Deployment jobs': '(deploy' });
    await dialog()
      .getByText(/not an RE2 pattern/)
      .waitFor();
    expectRefusal(400);
    await fill({ 'Deployment jobs': 'deploy', 'Production jobs': 'production' });
    await expectText(region('Preview'), /Nothing to match yet/);
    await submit('Save');
    await expectText(region('Rules'), /Standard · used by 3 of the jobs/);
    await expectAccessible();
  });

  it('connects Jira, and maps an issue type', async () => {
    const { endpoint, username, password } = accessTo('jira');
    await connect('Jira', { Name: 'Tracker', Endpoint: endpoint, User: username, 'API token or password': password });
    await submit('Test and save');
    await press('Add boards and projects');
    await tick('checkout board');
    await submit('Add 1');
    await press('New rules');
    await press('Add a row');
    await fill({ 'Type in Jira': 'Incident', 'Counts as': 'INC' });
    await page.getByRole('option', { name: 'INCIDENT' }).click();
    await submit('Save');
    const { scopes } = await system.api.get('/plugins/jira/connections/1/scopes');
    expect(scopes).toMatchObject([{ scopeConfig: { typeMappings: { Incident: { standardType: 'INCIDENT' } } } }]);
  });

  it('makes a project of the connections that exist, and leaves their scopes their rules', async () => {
    await follow('Use in a project');
    await page.getByLabel('Project name').fill('checkout');
    for (const [tool, name, count] of [
      ['GitLab', 'Code', 1],
      ['Jenkins', 'CI', 3],
      ['Jira', 'Tracker', 1],
    ]) {
      await page.getByRole('button', { name: new RegExp(`^${tool} `) }).click();
      await region(tool)
        .getByRole('button', { name: `Use ${name}` })
        .click();
      await region(tool).getByText(`${count} selected by name`).waitFor();
    }
    await press('Create and sync');
    await page.getByText(/^Last run/).waitFor({ timeout: 150_000 });
    const { scopes } = await system.api.get('/plugins/jenkins/connections/1/scopes');
    expect(scopes.map(({ scopeConfig }) => scopeConfig.name)).toEqual(['Standard', 'Standard', 'Standard']);
  });

  it('opens the rows behind a number', async () => {
    await page.goto(`${page.url()}?from=2025-07-01&to=2025-12-31`);
    const { failedDeployments, rate } = team.truth(HALF_YEAR).changeFailureRate;
    await follow(readableRate(rate), region('Change failure rate'));
    await expectText(dialog(), ` ${failedDeployments} failed deployments`);
    expect(
      await dialog()
        .getByRole('link', { name: /deploy-production/ })
        .count(),
    ).toBeGreaterThanOrEqual(failedDeployments);
    await page.keyboard.press('Escape');
  });

  it('names connections and scopes in the plan and in a run, also for a viewer', async () => {
    const viewer = await browser.open(system.api.url, { token: VIEWER_TOKEN, path: '/projects/1/plan' });
    const stages = viewer.page.getByRole('list', { name: 'Stages' });
    const expectNames = async () => {
      await expectText(stages, /shop\/checkout\/deploy-production Connection: CI/);
      await expectText(stages, /checkout board Connection: Tracker/);
      expect((await stages.innerText()).match(/shop\/checkout\s+Connection: Code/g)).toHaveLength(2);
      expect(await stages.innerText()).not.toMatch(/connectionId|repoId/);
    };
    await expectNames();
    await follow('Runs', viewer.page);
    await viewer.page.getByRole('link', { name: 'Sync #' }).click();
    await viewer.page.getByRole('status', { name: 'Status of the run' }).waitFor();
    await expectNames();
    expect(viewer.complaints).toEqual([]);
    await viewer.page.close();
  });

  it('follows a link to a rule of a scope, and gives new rules to that scope alone', async () => {
    const api = '/plugins/gitlab/connections/1';
    const other = { gitlabId: 99_999, pathWithNamespace: 'shop/other' };
    const [{ scopeId }] = (await system.api.get(`${api}/scopes`)).scopes;
    await system.api.put(`${api}/scopes`, { data: [other] });
    await page.goto('/connections/gitlab/1?rules=envNamePattern');
    await expectFocus(region('Rules'));

    await page.goto(`/connections/gitlab/1?rules=envNamePattern&scope=${scopeId}`);
    await page.getByRole('dialog', { name: 'New rules for shop/checkout' }).waitFor();
    await expectFocus(field('Production environments'));
    await page.keyboard.type('^live$');
    await submit('Save');
    await expectText(region('Rules'), /shop\/checkout · used by 1 of the repositories/);
    expect(new URL(page.url()).search).toBe('');
    expect((await system.api.get(`${api}/scopes/${scopeId}`)).scopeConfig.envNamePattern).toBe('^live$');

    await page.goto('/connections/gitlab/1?rules=refdiff');
    await page.getByRole('dialog', { name: 'Edit shop/checkout' }).waitFor();
    await expectFocus(field('Compare tags').and(page.getByRole('checkbox')));
    await submit('Cancel');
  });

  it('shows what a rule matches as it is typed', async () => {
    await openConnection('Jenkins', 'CI');
    await press('Edit', region('Rules'));
    const job = (name) => dialog().getByRole('listitem').filter({ hasText: name });
    await expectText(job('deploy-production'), /Deploys to production/);
    await expectText(job('deploy-staging'), /Deploys elsewhere/);
    await expectText(job('smoke-test'), /smoke-test \d+$/);
    await fill({ 'Production jobs': 'staging' });
    await expectText(job('deploy-staging'), /Deploys to production/);
    await expectAccessible();
  });

  it('asks before a dialog drops an edit, however it is closed', async () => {
    for (const close of [
      () => page.keyboard.press('Escape'),
      () => press('Close'),
      () => page.evaluate('history.back()'),
    ]) {
      await close();
      await press('Keep editing', question());
      expect(await field('Production jobs').inputValue()).toBe('staging');
    }
    await press('Cancel');
    await press('Discard', question());
    await expectText(region('Rules'), /Production jobs production/);
    await eventually(async () => expect(await dialog().count()).toBe(0));
  });

  it('keeps a stored secret through a change, and a connection that a project uses', async () => {
    await page.getByRole('button', { name: 'Edit' }).first().click();
    await fill({ Name: 'Builds' });
    await submit('Test and save');
    await page.getByRole('heading', { name: 'Builds' }).waitFor();
    expect(await system.api.post('/plugins/jenkins/connections/1/test', {})).toMatchObject({ success: true });
    await press('Delete');
    await press('Delete', dialog());
    await expectText(dialog().getByRole('alert'), /checkout/);
    expectRefusal(409);
    await submit('Keep it');
  });

  it('takes a repository by its URL where there is nothing to browse, and removes it', async () => {
    await connect('Git', { Name: 'Mirror' });
    await submit('Save');
    await press('Add repositories');
    await fill({ Name: 'shop/app #1', 'Git URL or folder': 'nowhere' });
    await press('Add');
    await dialog().locator('[aria-invalid=true]').and(field('Git URL or folder')).waitFor();
    expectRefusal(400);
    await fill({ 'Git URL or folder': folder.path });
    await submit('Add');
    await press('Remove');
    await submit('Remove');
    await expectText(region('Repositories'), /None yet/);
    await press('Delete');
    await submit('Delete');
    await region('Jira').waitFor();
    expect(await system.api.get('/plugins/gitextractor/connections')).toEqual([]);
    await region('Jira').getByRole('link').click();
  });

  it('gives a key and commands that work in a shell, and copies them as on plain HTTP', async () => {
    const clipboard = await page.evaluateHandle('navigator.clipboard');
    await page.evaluate('delete Navigator.prototype.clipboard');
    const copy = async (label) => {
      await press(label);
      return clipboard.evaluate((real) => real.readText());
    };
    const title = `It's "down" $(id) \\`;
    const send = (command, key) => {
      const time = '2026-01-05T09:00:00Z';
      const env = {
        ...{ PATH: process.env.PATH, LEADLINE_KEY: key, TITLE: title, STARTED_AT: time, OPENED_AT: time },
        ...{ DEPLOYMENT_ID: '1', INCIDENT_ID: 'INC-1', PR_NUMBER: '1', COMMIT_SHA: 'a'.repeat(40) },
        ...{ REPO_URL: 'https://git.example.com/app', PR_URL: 'https://git.example.com/app/1' },
      };
      return promisify(execFile)('sh', ['-c', command], { env });
    };
    await connect('Webhook', { Name: 'Pager' });
    await press('Save');
    const key = await copy('Copy the key');
    await submit('I have saved it');
    let command;
    for (const name of ['Deployment', 'Incident', 'Resolved incident', 'Merged pull request']) {
      await page.getByRole('tab', { name, exact: true }).click();
      command = await copy('Copy the command');
      await send(command, key);
    }
    await eventually(async () =>
      expect(await system.sql(`select status from lake.issues where title = $1`, [title])).toEqual([
        { status: 'DONE' },
      ]),
    );
    await expectAccessible();

    await press('Replace the key');
    await press('Replace the key', dialog());
    await send(command, await copy('Copy the key'));
    await expect(send(command, key)).rejects.toThrow(/401/);
  });

  it('lists what was delivered, with its problems', async () => {
    await submit('I have saved it');
    await system.api.send('POST', '/plugins/webhook/connections/1/deployments', { id: '<b>7</b>' });
    const log = region('Latest deliveries');
    await expectText(log, /Deployment <b>7<\/b> Refused .* startedDate: .* Wrong key .* Pull request \S+ Stored/);
    await log.getByRole('switch', { name: 'Only problems' }).check();
    await eventually(async () => expect(await log.getByRole('listitem').count()).toBe(2));
    await expectAccessible();
  });
});
