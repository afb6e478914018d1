import path from 'node:path';
import { PLUGINS } from '@leadline/cli';
import { eventually } from '@leadline/testing';
import { VIEWER_TOKEN } from '../support/api.fixture';
import { releasedRepository } from '../support/history.fixture';
import { probePlugin } from '../support/probe.fixture';
import { startSystem } from '../support/system.fixture';
import { axeFindings, describeInBrowser, launchBrowser } from './browser.fixture';
import { GIT, projectPages } from './project-pages.fixture';

describeInBrowser('projects in the browser', () => {
  const probe = probePlugin({ runAfter: ['dora'] });
  let system, api, browser, page, complaints, repository, repositoryName;
  let button,
    field,
    section,
    heading,
    openTab,
    projectNames,
    visit,
    save,
    paste,
    refusalBeside,
    addTool,
    create,
    expectNameToSurvive;

  beforeAll(async () => {
    [system, browser, repository] = await Promise.all([
      startSystem({ plugins: [...PLUGINS, probe.service] }),
      launchBrowser(),
      releasedRepository(),
    ]);
    api = system.api;
    repositoryName = path.basename(repository.path);
    ({ page, complaints } = await browser.open(api.url));
    ({
      button,
      field,
      section,
      heading,
      openTab,
      projectNames,
      visit,
      save,
      paste,
      refusalBeside,
      addTool,
      create,
      expectNameToSurvive,
    } = projectPages({ page, complaints }, api));
  });

  afterEach(() => {
    if (complaints.length > 0) throw new Error(complaints.splice(0).join('\n'));
  });

  afterAll(async () => {
    probe.held.clear();
    await browser.close();
    await Promise.all([system.stop(), repository.remove()]);
  });

  it('welcomes an empty install', async () => {
    await heading('Welcome to Leadline');

    expect(page.url()).toBe(`${api.url}/new`);
    await page.getByRole('button', { name: 'GitLab' }).waitFor();
    expect(await axeFindings(page)).toEqual([]);
  });

  it('says why an address is no repository, and leaves nothing behind', async () => {
    await paste('my repository');
    expect(await refusalBeside(field('Git URL or folder'), 400)).toMatch(/http, https, ssh or git URL/);
    expect(await api.get(GIT)).toEqual([]);

    await paste(path.join(repository.path, 'missing'));
    await page.getByRole('alert').getByText('there is no such folder').waitFor();
    expect(await api.get(GIT)).toEqual([]);
    expect(await projectNames()).toEqual([]);
  });

  it('goes from a pasted folder to its numbers, past a project that has its name', async () => {
    await api.post('/projects', { name: repositoryName });
    await paste(repository.path);
    await heading(`${repositoryName} (2)`);
    await page.getByText(/The last release was v1.2.0, on 2026-01-19/).waitFor();
    await section('Lead time').getByText('2 h', { exact: true }).waitFor();
    expect(page.url()).toContain('from=2025-01-20&to=2026-01-19');
    expect(await projectNames()).toEqual([repositoryName, `${repositoryName} (2)`]);
  });

  it('opens the same project when the folder is pasted again', async () => {
    await visit('/new');
    await paste(repository.path);
    await heading(`${repositoryName} (2)`);
    expect(await projectNames()).toHaveLength(2);
    expect(await api.get(GIT)).toHaveLength(1);
  });

  describe('from connected tools', () => {
    let webhook;
    const stored = () => api.get('/projects/shop');

    beforeAll(async () => {
      webhook = await api.post('/plugins/webhook/connections', { name: 'pager' });
      await page.goto('/new');
    });

    it('refuses a name that is taken, and turns every metric on', async () => {
      await addTool('Git', 'Git');
      await addTool('Webhook', 'pager');
      await create(repositoryName);
      expect(await refusalBeside(field('Project name'), 409)).toMatch(/^A project with this name already exists/);
      await create('shop');
      await heading('shop');

      const { metrics, blueprint } = await stored();
      expect(metrics.map(({ pluginName, enable }) => [pluginName, enable])).toEqual([
        ['dora', true],
        ['probe', true],
      ]);
      expect(blueprint.connections).toMatchObject([
        { pluginName: 'gitextractor', scopes: [{ scopeId: repositoryName }] },
        { pluginName: 'webhook', connectionId: webhook.id, scopes: [] },
      ]);
      expect((await api.get(`/blueprints/${blueprint.id}/pipelines?trigger=manual`)).count).toBe(1);
    });

    it('says in the plan why dora runs where it does', async () => {
      await openTab('Plan');
      const stages = page.getByRole('list', { name: 'Stages' }).getByRole('listitem');
      await stages.getByText('DORA metrics', { exact: true }).waitFor();
      expect((await stages.allInnerTexts()).slice(-2)).toEqual([
        expect.stringMatching(/DORA metrics.*runs after “Commits between.*before “Probe” can start/s),
        expect.stringMatching(/Probe.*runs after “DORA metrics”/s),
      ]);
    });

    it('saves filters, also of a webhook, and shows a bad pattern beside its field', async () => {
      await openTab('Settings');
      const [git, pager] = [repositoryName, 'pager'].map((name) => page.getByRole('group', { name, exact: true }));
      await button('Filter', git).click();
      await git.getByRole('combobox', { name: 'Paths' }).fill('services/a,b');
      await page.keyboard.press('Enter');
      await button('Filter', pager).click();
      await pager.getByRole('checkbox', { name: 'deployments' }).check();
      const pattern = pager.getByRole('textbox', { name: 'Deployments' });
      await pattern.fill('(shop');
      await button('Save', section('Scopes')).click();
      expect(await refusalBeside(pattern, 400)).toMatch(/missing closing/);
      expect(await axeFindings(page)).toEqual([]);

      await pattern.fill('^shop');
      await save(section('Scopes'));
      expect((await stored()).blueprint.connections.map(({ scopes }) => scopes)).toEqual([
        [{ scopeId: repositoryName, filter: { paths: ['services/a,b'] } }],
        [{ scopeId: 'all', entities: ['CICD'], filter: { deployments: '^shop' } }],
      ]);
    });

    it('saves a schedule, and keeps what is typed elsewhere while the page is fetched again', async () => {
      await field('Description').fill('Half a thought');
      await field('Cron expression, in UTC').fill('0 25 * * *');
      await page.getByText('This cannot be scheduled: the hour is "25", but must be 0 to 23.').waitFor();
      await button('Save', section('Schedule')).click();
      expect(await refusalBeside(field('Cron expression, in UTC'), 400)).toMatch(/not a cron line.*the hour is "25"/);
      await api.patch('/projects/shop', { description: 'By a colleague' });
      await field('How often').selectOption('Every Monday');
      await field('Collect history from').fill('2025-06-01');
      await save(section('Schedule'));

      await page.getByText('By a colleague').waitFor();
      expect(await field('Description').inputValue()).toBe('Half a thought');
      expect((await stored()).blueprint).toMatchObject({
        cronConfig: '0 0 * * 1',
        timeAfter: '2025-06-01T00:00:00.000Z',
      });
    });

    it('saves metric settings, also of a plugin that the UI has never heard of', async () => {
      await page.getByLabel('Hotfix branches').fill('[');
      await button('Save', section('DORA metrics')).click();
      expect(await refusalBeside(page.getByLabel('Hotfix branches'), 400)).toMatch(/missing closing/);
      await page.getByLabel('Hotfix branches').fill('^urgent/');
      await save(section('DORA metrics'));
      await section('Probe').getByLabel('Label').fill('fire');
      await save(section('Probe'));
      expect((await stored()).metrics.map(({ pluginOption }) => pluginOption)).toEqual([
        { hotfixPattern: '^urgent/' },
        { label: 'fire' },
      ]);
    });

    it('asks before an edit is left behind, and follows links to sections', async () => {
      await openTab('Runs');
      await button('Keep editing').click();
      await button('Sign out').click();
      await button('Keep editing').click();
      const leaving = page.waitForEvent('dialog');
      await page.evaluate('setTimeout(() => location.reload())');
      expect((await leaving).type()).toBe('beforeunload');
      await (await leaving).dismiss();
      expect(await field('Description').inputValue()).toBe('Half a thought');

      const settings = page.url();
      await openTab('Runs');
      await button('Discard', page.getByRole('dialog')).click();
      await page.waitForURL(/runs$/);
      for (const [id, name] of Object.entries({ metrics: 'DORA metrics', schedule: 'Schedule', scopes: 'Scopes' })) {
        await page.goto(`${settings}#${id}`);
        await section(name).and(page.locator(':focus')).waitFor();
        expect((await section(name).boundingBox()).y).toBeCloseTo(32, -1);
      }
    });

    it('follows a run, cancels it, and runs it again to its error', async () => {
      const runs = `/blueprints/${(await stored()).blueprint.id}/pipelines`;
      await eventually(async () => {
        expect(probe.stopped).toContain('fire');
        expect((await api.get(runs)).pipelines.filter(({ finishedAt }) => !finishedAt)).toEqual([]);
      });
      probe.held.add('fire');
      await button('Sync now').click();
      await openTab('Runs');
      await page
        .getByRole('row', { name: /^Sync #.*Running/ })
        .getByRole('link')
        .click();
      await page.getByText('work: 3 records').waitFor();
      expect(await page.getByRole('progressbar', { name: 'work' }).getAttribute('aria-valuenow')).toMatch(/^42\./);

      const status = page.getByRole('status', { name: 'Status of the run' });
      await button('Cancel the run').click();
      await status.getByText('Cancelled').waitFor();
      probe.held.clear();
      probe.failing.add('fire');
      await button('Run again').click();
      await page.getByRole('alert').getByText('fire broke').waitFor();
      await page.getByRole('note').getByText('fire is a drill').waitFor();
      expect(await axeFindings(page)).toEqual([]);
    });

    it('makes, renames and deletes a project whose name means something in a URL', async () => {
      await expectNameToSurvive('team/api / 50% a%2Fb?#支付');
    });

    it('sets up plain git and a new webhook on the same page', async () => {
      await visit('/new');
      await field('Project name').fill('depot');
      await addTool('Git', 'Git');
      const url = section('Git').getByLabel('Git URL or folder');
      await url.fill('my repository');
      await button('Add').click();
      expect(await refusalBeside(url, 400)).toMatch(/http, https, ssh or git URL/);
      await url.fill(path.join(repository.path, '.git'));
      await button('Add').click();
      await page.getByRole('button', { name: /^Webhook / }).click();
      await page.getByText('Connect Webhook, or remove it.').waitFor();
      await button('New connection').click();
      await button('Connect').click();
      await page.getByText(/^leadline_\w+$/).waitFor();
      await button('I have saved it').click();
      await page.getByRole('link', { name: 'Connections' }).click();
      await button('Keep editing').click();
      expect(await axeFindings(page)).toEqual([]);
      await button('Create and sync').click();
      await heading('depot');

      const { blueprint } = await api.get('/projects/depot');
      expect((await api.get(`/blueprints/${blueprint.id}/names`)).connections).toMatchObject([
        { name: 'Git', scopes: [{ name: `${repositoryName} (2)` }] },
        { pluginName: 'webhook', name: 'depot' },
      ]);
    });

    it('says that a sign-in link is no longer valid', async () => {
      const stale = await browser.open(api.url, { token: 'an-earlier-token' });
      await stale.page.getByRole('alert').getByText('This sign-in link has expired or is wrong').waitFor();
      expect(stale.page.url()).not.toContain('token');
      await stale.page.close();
    });

    it('signs a viewer in, who sees the runs and no way to change anything', async () => {
      const { id } = (await stored()).blueprint;
      await visit('/new');
      await field('Project name').waitFor();
      await button('Sign out').click();
      await page.getByLabel('Token').fill(VIEWER_TOKEN);
      await button('Sign in').click();
      await page.getByText('Your role cannot use this page').waitFor();
      // A request that crosses the sign-out is refused.
      expect(complaints.splice(0).filter((complaint) => !complaint.includes('status of 401'))).toEqual([]);
      await visit(`/projects/${id}/runs`);
      await page.getByRole('link', { name: 'Sync #' }).first().click();
      await page.getByRole('alert').getByText('fire broke').waitFor();
      expect(await page.getByRole('main').getByRole('button').count()).toBe(0);
      expect(await page.getByRole('link', { name: /Settings|Connections/ }).count()).toBe(0);
    });
  });
});
