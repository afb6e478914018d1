import { encoded } from '../support/api.fixture';

export const GIT = '/plugins/gitextractor/connections';

/** What a person does on the pages that make and change projects. */
export function projectPages({ page, complaints }, api) {
  const button = (name, within = page) => within.getByRole('button', { name, exact: true });
  const field = (label, within = page) => within.getByLabel(label, { exact: true });
  const section = (name) => page.getByRole('region', { name, exact: true });
  const heading = (name) => page.getByRole('heading', { level: 1, name, exact: true }).waitFor();
  const openTab = (name) => page.getByRole('navigation', { name: 'Project' }).getByRole('link', { name }).click();
  const projectNames = async () => (await api.get('/projects')).projects.map(({ name }) => name);

  /** Goes to a page as the browser's history would, which spares loading the app again. */
  const visit = (to) =>
    page.evaluate(`history.pushState(null, '', ${JSON.stringify(to)}); dispatchEvent(new PopStateEvent('popstate'))`);

  async function save(part) {
    await button('Save', part).click();
    await part.getByText('Saved', { exact: true }).waitFor();
  }

  async function paste(url) {
    await field('Git URL or folder').fill(url);
    await button('Get a report').click();
  }

  /** Gives what the server says beside `input`. The browser logs each refused request, and that alone is expected. */
  async function refusalBeside(input, status) {
    await input.and(page.locator('[aria-invalid=true]')).waitFor();
    expect(complaints.splice(0)).toEqual([expect.stringContaining(`status of ${status}`)]);
    return input.evaluate((element) => element.ariaDescribedByElements.map((note) => note.textContent).join(' '));
  }

  /** Adds a tool to a new project, through one of its saved connections. */
  async function addTool(tool, connection) {
    await page.getByRole('button', { name: new RegExp(`^${tool} `) }).click();
    await button(`Use ${connection}`, section(tool)).click();
  }

  async function create(name) {
    await field('Project name').fill(name);
    await button('Create and sync').click();
  }

  /** Needs a webhook named `pager`. */
  async function expectNameToSurvive(name) {
    await visit('/new');
    await addTool('Webhook', 'pager');
    await create(name);
    await heading(name);
    await page.getByText(/No numbers yet|numbers are on their way/).waitFor();
    expect(complaints).toEqual([]);

    const renamed = `${name} ${name}`;
    await openTab('Settings');
    await field('Name').fill(renamed);
    await page.keyboard.press('Enter');
    await button('Rename').click();
    await heading(renamed);
    expect((await api.get(`/projects/${encoded(renamed)}`)).name).toBe(renamed);

    await button('Delete the project').click();
    await button('Delete the project', page.getByRole('dialog', { name: 'Delete' })).click();
    await heading('Projects');
    expect((await projectNames()).filter((kept) => kept.startsWith(name))).toEqual([]);
    // A poll that crosses the rename or the deletion asks for what has just gone.
    expect(complaints.splice(0).filter((complaint) => !complaint.includes('status of 404'))).toEqual([]);
  }

  return {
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
  };
}
