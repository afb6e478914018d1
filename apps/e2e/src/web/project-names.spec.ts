import { startSystem } from '../support/system.fixture';
import { describeInBrowser, launchBrowser } from './browser.fixture';
import { projectPages } from './project-pages.fixture';

describeInBrowser('awkward projects in the browser', () => {
  let system, browser, tab, pages, expectNameToSurvive;

  beforeAll(async () => {
    [system, browser] = await Promise.all([startSystem(), launchBrowser()]);
    await system.api.post('/plugins/webhook/connections', { name: 'pager' });
    // Without any, the list would lead to the first run.
    await system.api.post('/projects', { name: 'other' });
    tab = await browser.open(system.api.url);
    pages = projectPages(tab, system.api);
    ({ expectNameToSurvive } = pages);
    await pages.heading('Projects');
  });

  afterAll(async () => {
    await browser.close();
    await system.stop();
  });

  it.each(['team/api', 'a / b', '50%', 'a%2Fb', 'a?b#c', '支付'])('makes, renames and deletes %s', async (name) => {
    await expectNameToSurvive(name);
  });

  it('searches more scopes than one request gives, and keeps the selection between searches', async () => {
    const { visit, button, field, addTool } = pages;
    const scopes = Array.from({ length: 1100 }, (_, n) => ({ name: `library-${n}`, url: `/repositories/${n}` }));
    await system.api.connect('gitextractor', { name: 'mirror' }, scopes);
    await visit('/new');
    await addTool('Git', 'mirror');
    await button('Select all 1,100').waitFor();
    expect(await tab.page.getByRole('checkbox').count()).toBe(50);
    await field('Search repositories').fill('library-99');
    await button('Select all 11').click();
    await field('Search repositories').fill('1099');
    await tab.page.getByRole('checkbox', { name: 'library-1099' }).check();
    await tab.page.getByText(/^12 selected/).waitFor();

    await visit('/projects/1/settings');
    await button('Select all 1,101').waitFor();
    await field('Search scopes').fill('GIT library-99');
    await button('Select all 11').click();
    await field('Search scopes').fill('webhook');
    await tab.page.getByRole('checkbox', { name: 'pager' }).check();
    expect(await tab.page.getByText(/ selected$/).innerText()).toBe('12 selected');
    expect(tab.complaints).toEqual([]);
  });
});
