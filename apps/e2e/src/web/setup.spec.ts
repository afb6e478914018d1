import { readableDuration, readableRate } from '@leadline/contracts';
import { startSimulation } from '@leadline/simulator';
import { eventually, temporaryFolder } from '@leadline/testing';
import { startSystem } from '../support/system.fixture';
import { axeFindings, describeInBrowser, launchBrowser } from './browser.fixture';

const END = new Date('2026-03-11T14:00:00Z');
const HALF_YEAR = { from: new Date('2025-07-01T00:00:00Z'), to: new Date('2026-01-01T00:00:00Z') };
const MAX_CLICKS = 15;
/** No scope is named like it, so the name ticks nothing. */
const PROJECT = 'Blue team';

jest.setTimeout(240_000);

/** Runs in the page, so that a click or a field counts whichever step of the test caused it. */
const COUNTER = `
  addEventListener('pointerdown', () => noteClick(), true);
  addEventListener('input', ({ target }) => {
    if (target.type !== 'checkbox') noteField(target.labels[0]?.textContent.replace(' *', '') ?? target.ariaLabel,
      target.closest('section').ariaLabel);
  }, true);`;

describeInBrowser('from an empty install to the true numbers', () => {
  let folder, simulation, team, system, browser, page, complaints;
  let clicks = 0;
  const fields = new Set();

  const region = (name) => page.getByRole('region', { name, exact: true });
  const press = (name, within = page) => within.getByRole('button', { name, exact: true }).click();
  const expectText = (locator, pattern) =>
    eventually(async () => expect((await locator.innerText()).replace(/\s+/g, ' ')).toMatch(pattern));

  /** Types where the page has put the focus, and goes from field to field with Tab. */
  async function connect(tool, keys) {
    const { connection } = team.sources.find(({ plugin }) => plugin === tool.toLowerCase());
    await page.getByRole('button', { name: new RegExp(`^${tool} `) }).click();
    await region(tool).locator('input:focus').waitFor();
    for (const key of keys) {
      await page.keyboard.insertText(connection[key]);
      await page.keyboard.press('Tab');
    }
    await press('Connect', region(tool));
    await region(tool).getByRole('checkbox').first().waitFor();
  }

  /** Ticks by hand whatever is not ticked yet. Gives how many were ticked in advance. */
  async function choose(tool, names) {
    const inAdvance = await region(tool).getByRole('checkbox', { checked: true }).count();
    for (const name of names) await region(tool).getByRole('checkbox', { name }).check();
    await region(tool).getByText(`${names.length} selected`).waitFor();
    return inAdvance;
  }

  const runsHaveEnded = () =>
    eventually(async () => {
      const { pipelines } = await system.api.get('/pipelines');
      expect(new Set(pipelines.map(({ status }) => status))).toEqual(new Set(['TASK_COMPLETED']));
    }, 150_000);

  beforeAll(async () => {
    folder = await temporaryFolder();
    [system, browser, simulation] = await Promise.all([
      startSystem(),
      launchBrowser(),
      startSimulation({ seed: 37, end: END, folder: folder.path, only: 'checkout' }),
    ]);
    [team] = simulation.teams;
    ({ page, complaints } = await browser.open(system.api.url));
    await page.exposeFunction('noteClick', () => clicks++);
    await page.exposeFunction('noteField', (label, section) => void fields.add(`${section}: ${label}`));
    await page.addInitScript(COUNTER);
    await page.evaluate(COUNTER);
  });
  afterEach(() => {
    if (complaints.length > 0) throw new Error(complaints.splice(0).join('\n'));
  });
  afterAll(async () => {
    await Promise.all([browser?.close(), system?.stop(), simulation?.stop()]);
    await folder?.remove();
  });

  let tickedInAdvance = 0;

  it('connects GitLab, Jenkins and Jira on one page, and creates the project', async () => {
    await page.getByLabel('Project name').click();
    await page.keyboard.insertText(PROJECT);
    await connect('GitLab', ['endpoint', 'token']);
    expect(await choose('GitLab', ['shop/checkout'])).toBe(0);
    await connect('Jenkins', ['endpoint', 'username', 'password']);
    await region('Jenkins').getByText('selected by name').waitFor();
    tickedInAdvance += await choose('Jenkins', ['deploy-staging', 'smoke-test', 'deploy-production']);
    await connect('Jira', ['endpoint', 'username', 'password']);
    await region('Jira').getByText('selected by name').waitFor();
    tickedInAdvance += await choose('Jira', ['checkout board']);
    expect(await axeFindings(page)).toEqual([]);
    await press('Create and sync');
    await page.getByRole('heading', { level: 1, name: PROJECT }).waitFor();

    expect([clicks, tickedInAdvance]).toEqual([9, 4]);
    const [gitlab] = await system.api.get('/plugins/gitlab/connections');
    expect(gitlab.name).toBe(new URL(gitlab.endpoint).host);
  });

  it("shows the simulator's true numbers once the suggestions are accepted", async () => {
    const suggestions = async () => (await system.api.get(`/projects/${PROJECT}/suggestions`)).suggestions;
    await runsHaveEnded();
    for (let [first] = await suggestions(); first && clicks <= MAX_CLICKS; [first] = await suggestions()) {
      await region('Suggestions').getByText(first.title).waitFor();
      const accepted = page.waitForResponse(/\/accept$/);
      await region('Suggestions').getByRole('button', { name: 'Accept' }).first().click();
      await accepted;
      await runsHaveEnded();
    }
    // The simulated year is in the past, where a team's own would be in the default range.
    await page.goto(`${page.url().split('?')[0]}?from=2025-07-01&to=2025-12-31`);

    const { deploymentFrequency, leadTime, changeFailureRate, recoveryTime, reworkRate } = team.truth(HALF_YEAR);
    const { deployments, deploymentDays } = deploymentFrequency;
    const { failedDeployments, rate } = changeFailureRate;
    const cards = {
      'Deployment frequency': ['a week', `${deployments} deployments on ${deploymentDays} days`],
      'Lead time': [readableDuration(leadTime.p50Seconds), `median of ${leadTime.changes} changes`],
      'Change failure rate': [readableRate(rate), `${failedDeployments} of ${deployments} `],
      'Recovery time': [readableDuration(recoveryTime.p50Seconds), `median of ${recoveryTime.recovered} recovered`],
      'Rework rate': [readableRate(reworkRate.rate), `${reworkRate.reworkDeployments} of ${deployments} `],
    };
    for (const [title, texts] of Object.entries(cards)) {
      for (const text of texts) await expectText(region(title), ` ${text}`);
    }
    expect(await axeFindings(page)).toEqual([]);
  });

  it('takes at most 15 clicks, even had every scope been ticked by hand', () => {
    expect(clicks + tickedInAdvance).toBeLessThanOrEqual(MAX_CLICKS);
  });

  it('asks for no more than addresses, credentials and a name', () => {
    expect([...fields]).toEqual([
      'Build a project from your tools: Project name',
      ...['GitLab: Endpoint', 'GitLab: Access token'],
      ...['Jenkins: Endpoint', 'Jenkins: User', 'Jenkins: API token'],
      ...['Jira: Endpoint', 'Jira: User', 'Jira: API token or password'],
    ]);
  });
});
