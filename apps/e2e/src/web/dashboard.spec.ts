import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { aCompany, aJob, aRun, serveJenkins } from '@leadline/simulator';
import { eventually, GitRepository } from '@leadline/testing';
import { TOKEN, VIEWER_TOKEN } from '../support/api.fixture';
import { startSystem } from '../support/system.fixture';
import { axeFindings, describeInBrowser, launchBrowser } from './browser.fixture';

const MARKUP = '<img src=x onerror=alert(1)>';
const FORTNIGHT = 'from=2026-01-12&to=2026-01-25';

describeInBrowser('the dashboard', () => {
  let system, browser, repository, page, complaints, shop;

  const region = (name) => page.getByRole('region', { name, exact: true });
  const link = (name, within = page) => within.getByRole('link', { name, exact: true });
  const drawer = () => page.getByRole('dialog', { name: 'Behind the numbers' });
  const closeDrawer = () => page.keyboard.press('Escape').then(() => drawer().waitFor({ state: 'hidden' }));
  const parameters = () => Object.fromEntries(new URL(page.url()).searchParams);
  const expectText = (locator, pattern) =>
    eventually(async () => expect((await locator.innerText()).replace(/\s+/g, ' ')).toMatch(pattern));
  const expectRows = (...patterns) =>
    eventually(async () =>
      expect(await drawer().getByRole('listitem').allTextContents()).toEqual(
        patterns.map((pattern) => expect.stringMatching(pattern)),
      ),
    );

  /** Before the fortnight: a baseline, and a change of 1 hour. In it: 24 deployments, with changes of 2, 4 and 6 hours. */
  async function createShop({ api }) {
    const commit = (message, time) => repository.commit({ message, date: `2026-01-${time}:00Z` });
    const history = [
      [await commit('Begin', '02T08:00'), '02T09:00'],
      [await commit('Add a cart', '05T08:00'), '05T09:00'],
    ];
    await commit('Add a total', '13T17:30');
    history.push([await commit(MARKUP, '13T21:30'), '13T23:30']);
    const head = await commit('Round the total', '20T06:00');
    for (let minute = 0; minute < 23; minute++) history.push([head, `20T10:${String(minute).padStart(2, '0')}`]);

    const git = await api.connect('gitextractor', {}, [{ name: 'app', url: repository.path }], { entities: ['CODE'] });
    const { id } = await api.post('/plugins/webhook/connections', { name: 'ci' });
    const hook = `/plugins/webhook/connections/${id}`;
    for (const [index, [commitSha, time]] of history.entries()) {
      const finishedDate = `2026-01-${time}:00Z`;
      await api.post(`${hook}/deployments`, {
        ...{ id: index, name: 'Deploy', url: `https://ci.example.com/${index}` },
        ...{ startedDate: finishedDate, finishedDate },
        deploymentCommits: [{ repoUrl: 'https://git.example.com/app.git', commitSha }],
      });
    }
    await api.post(`${hook}/issues`, {
      ...{ issueKey: 'OPS-1', title: `${MARKUP} is down`, url: 'https://pager.example.com/1' },
      ...{ status: 'DONE', originalStatus: 'Done' },
      ...{ createdDate: '2026-01-13T23:40:00Z', resolutionDate: '2026-01-14T00:15:00Z' },
    });
    const webhook = { pluginName: 'webhook', connectionId: id };
    const { blueprint } = await api.createProject('shop', [git, webhook]);
    const bare = await api.createProject('without-code', [webhook]);
    await api.post('/projects', { name: 'blank' });
    await api.sync('shop');
    for (const name of ['shop', 'without-code']) {
      await eventually(async () => {
        const { recoveryTime, deploymentFrequency } = await api.get(`/projects/${name}/dora?${FORTNIGHT}`);
        expect([recoveryTime.recovered, deploymentFrequency.deployments]).toEqual([1, 24]);
      });
    }
    return { path: `/projects/${blueprint.id}`, withoutCode: `/projects/${bare.blueprint.id}` };
  }

  beforeAll(async () => {
    [system, browser, repository] = await Promise.all([startSystem(), launchBrowser(), GitRepository.create()]);
    ({ page, complaints } = await browser.open(system.api.url, { token: VIEWER_TOKEN }));
  }, 120_000);
  afterEach(() => {
    if (complaints.length > 0) throw new Error(complaints.splice(0).join('\n'));
  });
  afterAll(() => Promise.all([browser.close(), system.stop(), repository.remove()]));

  it("trades the link's token for a cookie that scripts and other sites cannot use", async () => {
    await expectText(page.getByRole('main'), /No projects yet/);
    expect(page.url()).toBe(`${system.api.url}/projects`);
    const cookies = await page.context().cookies();
    expect(cookies).toMatchObject([{ httpOnly: true, sameSite: 'Strict' }]);
    expect(cookies[0].value).not.toContain(VIEWER_TOKEN);
  });

  it('shows the five numbers against the period before', async () => {
    shop = await createShop(system);
    await page.goto(`${shop.path}?${FORTNIGHT}`);
    await expectText(
      region('Deployment frequency'),
      /12 a week High performance 24 deployments on 2 days Better than 1 a week/,
    );
    await expectText(region('Lead time'), /4 h Elite performance median of 3 changes, 90% within 6 h Worse than 1 h/);
    await expectText(region('Change failure rate'), /4\.2% Elite performance 1 of 24 deployments failed Worse than 0%/);
    await expectText(region('Recovery time'), /45 min Elite performance .* No earlier value/);
    await expectText(region('Rework rate'), /0% 0 of 24 .* Same as before/);
    await expectText(region('Lead time by stage'), /only pull requests have stages/);
    expect(await axeFindings(page)).toEqual([]);
  }, 120_000);

  it("opens with the API's own default window, as the project list does", async () => {
    const { page: other } = await browser.open(system.api.url, { token: VIEWER_TOKEN });
    await other.getByRole('region', { name: 'shop', exact: true }).waitFor();
    for (const [path, route] of [
      ['/projects', '/dora/overview?'],
      [shop.path, '/shop/dora?'],
    ]) {
      const [request] = await Promise.all([
        other.waitForRequest((sent) => sent.url().includes(route)),
        other.goto(path),
      ]);
      expect(request.url()).not.toMatch(/[?&](from|to)=/);
    }
    await other.close();
  });

  it('names a caveat beside its number, also among the projects, and says in a row what could not be found', async () => {
    const { api } = system;
    const { id } = await api.post('/plugins/webhook/connections', { name: 'charts' });
    const git = await api.connect('gitextractor', {}, [{ name: 'app', url: repository.path }], { entities: ['CODE'] });
    const { blueprint } = await api.createProject('charts', [git, { pluginName: 'webhook', connectionId: id }]);
    const [hook, time] = [`/plugins/webhook/connections/${id}`, '2026-01-13T10:00:00Z'];
    await api.post(`${hook}/deployments`, { id: 1, startedDate: time, finishedDate: time, commitSha: '3.1.7' });
    await api.post(`${hook}/issues`, {
      issueKey: 'OPS-2',
      title: 'Slow',
      status: 'TODO',
      createdDate: time,
      deploymentId: 'gone',
    });
    await eventually(async () => expect(await system.sql('select from webhook.records where pending')).toEqual([]));
    await api.sync('charts');

    await page.goto(`/projects/${blueprint.id}?${FORTNIGHT}`);
    await region('Lead time').getByRole('button', { name: 'Untraced deployments' }).click();
    await expectText(page.locator(':focus'), /^Caveats .*Untraced deployments: /);
    expect(await axeFindings(page)).toEqual([]);
    await page.goto(`/projects/${blueprint.id}?${FORTNIGHT}&rows=deployments`);
    await expectRows(/not found in the project's repositories: 3\.1\.7/);
    await drawer().getByText('Incidents', { exact: true }).click();
    await expectRows(/names gone as its cause, which matches no deployment/);

    const { projects } = await api.get(`/dora/overview?${FORTNIGHT}`);
    for (const { name, caveats } of projects) {
      expect(caveats).toEqual((await api.get(`/projects/${name}/dora?${FORTNIGHT}`)).caveats);
    }
    await page.goto(`/projects?${FORTNIGHT}`);
    const mark = region('charts').getByRole('button', { name: /caveats? on lead time/ });
    await mark.press('Enter');
    await expectText(page.getByRole('dialog').locator(':focus'), /^Untraced deployments: 1 of 1 deployment names no/);
    expect(await axeFindings(page)).toEqual([]);
    await page.keyboard.press('Escape');
    await expectText(page.locator('button:focus'), /caveat/);
    expect(
      await region('shop')
        .getByRole('button', { name: /caveat/ })
        .count(),
    ).toBe(0);

    await api.delete('/projects/charts');
    await page.goto(`${shop.path}?${FORTNIGHT}`);
    await region('Lead time trend').locator('.recharts-line-dot').first().waitFor();
  });

  it('draws a point only on days that have a value, and marks the day that failed', async () => {
    expect(await region('Lead time trend').locator('.recharts-line-dot').count()).toBe(2);
    const mark = region('Deployments, day by day').locator('.recharts-surface').locator('.lucide-x');
    await mark.hover({ force: true });
    await expectText(region('Deployments, day by day'), /13 Jan 2026 1 deployment, 1 failed/);
    await mark.click({ force: true });
    await expectRows(/^Deploy 2Failed/);
  });

  it("goes from a failure to its cause and its changes, and keeps users' text as text", async () => {
    await closeDrawer();
    await link('4.2%', region('Change failure rate')).click();
    await expectText(drawer(), /1 failed deployment .* Incident OPS-1.* Recovered in 45 min/);
    expect(await link('Deploy 2').getAttribute('href')).toBe('https://ci.example.com/2');
    expect(await link(`${MARKUP} is down`).getAttribute('href')).toBe('https://pager.example.com/1');
    await link('2 changes').click();
    await expectRows(/^<img src=x onerror=alert\(1\)>2 h/, /^Add a total6 h/);
    expect(await drawer().locator('img').count()).toBe(0);
  });

  it('sorts, downloads and pages the rows', async () => {
    await link('Show the whole range').click();
    await expectText(drawer(), /3 changes/);
    await drawer().getByLabel('Order').selectOption('slowest');
    await expectRows(/6 h/, /4 h/, /2 h/);
    const [download] = await Promise.all([page.waitForEvent('download'), link('Download as CSV', drawer()).click()]);
    expect(await readFile(await download.path(), 'utf8')).toMatch(/Add a total.*\s+.*Round the total.*\s+.*<img/);
    await drawer().getByText('Deployments', { exact: true }).click();
    await drawer().getByRole('button', { name: '2', exact: true }).click();
    await expectRows(/^Deploy 5/, /^Deploy 4/, /^Deploy 3/, /^Deploy 2.*13 Jan 2026, 23:30/);
    await closeDrawer();
  });

  it('keeps dates, zone, interval and drawer across a reload, and tells times in that zone', async () => {
    await page.emulateMedia({ colorScheme: 'dark' });
    await page.getByRole('combobox', { name: 'Time zone' }).fill('Tokyo');
    await page.getByRole('option', { name: 'Asia/Tokyo' }).click();
    await page.getByLabel('Interval').selectOption('week');
    await page.getByRole('button', { name: '12 Jan 2026 – 25 Jan 2026' }).click();
    await page.getByLabel('First day').fill('2026-01-14');
    await page.getByLabel('Last day').fill('2026-01-14');
    await page.getByRole('button', { name: 'Apply' }).click();
    await link('100%', region('Change failure rate')).click();
    await drawer().waitFor();
    await page.reload();
    expect(parameters()).toEqual({
      from: '2026-01-14',
      to: '2026-01-14',
      tz: 'Asia/Tokyo',
      interval: 'week',
      rows: 'failed',
    });
    await expectRows(/^Deploy 2.*14 Jan 2026, 08:30.*cleared 14 Jan 2026, 09:15/);
    await expectText(region('Lead time trend'), /Median by week/);
    expect(await axeFindings(page)).toEqual([]);
  });

  it('reads and opens the points of a chart by keyboard, and by touch', async () => {
    await page.goto(`${shop.path}?${FORTNIGHT}`);
    const points = region('Lead time trend').getByRole('slider');
    await points.press('Home');
    await points.press('ArrowRight');
    expect(await points.getAttribute('aria-valuetext')).toBe('13 Jan 2026: 2 h over 2 changes');
    await points.press('Enter');
    await expectRows(/2 h/, /6 h/);

    const options = {
      token: VIEWER_TOKEN,
      path: `${shop.path}?${FORTNIGHT}`,
      hasTouch: true,
      viewport: { width: 390, height: 800 },
    };
    const { page: phone } = await browser.open(system.api.url, options);
    const chart = phone.getByRole('region', { name: 'Lead time trend', exact: true });
    const { width } = await chart.getByRole('slider').boundingBox();
    await chart.getByRole('slider').tap({ position: { x: (width * 8.5) / 14, y: 100 } });
    await expectText(chart, /20 Jan 2026 4 h over 1 change/);
    await link('Show its rows', chart).tap();
    await expectText(phone.getByRole('dialog'), /1 change .*Round the total/);
    await phone.close();
  });

  it("opens a group's own rows", async () => {
    await closeDrawer();
    await expectText(region('By repository'), /app 12 a week 4 h 4\.2% 45 min 0%/);
    await link('4 h', region('By repository')).click();
    await expectRows(/6 h/, /4 h/, /2 h/);
    expect(parameters()).toMatchObject({ repository: 'app' });
  });

  it('totals the projects of a range, sorts them by who got worse, and passes the range on', async () => {
    await page.goto(`/projects?${FORTNIGHT}`);
    await expectText(
      region('Totals'),
      /All 3 projects .* 12 a week 24 deployments .* 4 h median of 3 changes Worse than 1 h/,
    );
    await link('1 of 1 got worse').click();
    await eventually(async () =>
      expect(await page.getByRole('heading', { level: 2 }).allInnerTexts()).toEqual([
        'All 3 projects',
        'shop',
        'blank',
        'without-code',
      ]),
    );
    await link('shop').click();
    await expectText(region('Lead time'), /4 h Elite performance/);
  });

  it('lets an admin reassign an incident with a reason, shows that to a viewer, and undoes it', async () => {
    const { page: admin } = await browser.open(system.api.url, { path: `${shop.path}?${FORTNIGHT}&rows=incidents` });
    const panel = (name) => admin.getByRole('region', { name, exact: true });
    await admin.getByRole('button', { name: 'Reassign…' }).click();
    await admin.getByLabel('Reason').fill(MARKUP);
    await admin.keyboard.press('Escape');
    await admin.getByRole('button', { name: 'Keep editing' }).click();
    expect(await admin.getByLabel('Reason').inputValue()).toBe(MARKUP);
    await admin.getByLabel('Deployment that caused it').selectOption({ label: '5 Jan 2026, 09:00 · Deploy 1' });
    expect(await axeFindings(admin)).toEqual([]);
    await admin.getByRole('button', { name: 'Reassign', exact: true }).click();
    await expectText(panel('Change failure rate'), /0 of 24 deployments failed/);

    await page.reload();
    await expectText(
      region('Corrections'),
      /is down Incident Reassigned: <img src=x onerror=alert\(1\)> .*OPS-1.*to Deploy 1$/,
    );
    await admin.keyboard.press('Escape');
    await panel('Corrections').getByRole('button', { name: 'Undo' }).click();
    await expectText(panel('Change failure rate'), /1 of 24 deployments failed/);
    await admin.close();
  });

  it('lists what is waiting, and finds an excluded change again', async () => {
    await repository.commit({ message: 'Add a coupon', date: '2026-01-21T08:00:00Z' });
    await system.api.sync('shop');
    const { page: admin } = await browser.open(system.api.url, { path: shop.path + `?${FORTNIGHT}` });
    const waiting = admin.getByRole('region', { name: 'Waiting to ship' });
    await expectText(waiting, /1 change not in production .*Add a coupon Committed [\d,]+ days/);
    await waiting.getByRole('button', { name: 'Exclude…' }).click();
    await waiting.getByLabel('Reason').fill('Behind a flag');
    await admin.keyboard.press('Enter');
    await expectText(waiting, /No change is waiting/);
    await waiting.getByLabel('Only excluded').check();
    await expectText(waiting, /Add a coupon .*Excluded: Behind a flag/);
    await admin.close();
  });

  it('explains an empty number, and shows a viewer no control of an admin', async () => {
    await page.goto(`${shop.withoutCode}?${FORTNIGHT}`);
    await expectText(region('Lead time'), /No value The project has no repository with commits/);
    await expectText(region('Set-up problems'), /Lead time, Rework rate: No commits have been collected\. Make sure/);
    const controls = page.getByText(/^(Sync now|Sync the project|Settings|Change the scopes|Connections|New project)$/);
    expect(await controls.count()).toBe(0);
    await link('Projects').click();
    await region('shop').waitFor();
    expect(await controls.count()).toBe(0);
  });

  it('says so when signing out fails', async () => {
    await page.route('**/api/session', (route) =>
      route.request().method() === 'DELETE' ? route.abort() : route.fallback(),
    );
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByText('Could not sign out').waitFor();
    await page.unrouteAll();
    await page.getByRole('alert').getByRole('button').click();
    expect(complaints.splice(0)).toEqual([expect.stringContaining('ERR_FAILED')]);
  });

  it('signs out, and in again by the form', async () => {
    await page.getByRole('button', { name: 'Sign out' }).click();
    await page.getByRole('textbox', { name: 'Token' }).fill(TOKEN);
    expect(await page.context().cookies()).toEqual([]);
    await page.getByRole('button', { name: 'Sign in' }).click();
    await link('New project').waitFor();
    await expectText(region('shop'), /Synced .* Deployment frequency/);
    expect(await axeFindings(page)).toEqual([]);
  });

  it('finds a project that has only a name, which says what it lacks', async () => {
    await page.getByRole('searchbox').fill('bla');
    await region('shop').waitFor({ state: 'detached' });
    expect(parameters()).toEqual({ q: 'bla' });
    await link('blank').click();
    await expectText(region('Set-up problems'), /The project has no scopes\. Add a repository/);
    expect(await link('Change the scopes').first().getAttribute('href')).toBe(
      `${new URL(page.url()).pathname}/settings#scopes`,
    );
  });

  it("asks which stage deploys where no name tells, and links the finding to the rule's field", async () => {
    const staged = (number) => aRun(number, { jobs: ['Ash', 'Elm'].map((name, at) => aJob(number, at, { name })) });
    const job = {
      fullName: 'wood',
      kind: 'pipeline',
      repositoryUrl: 'ssh://git.invalid/-',
      builds: [1, 2, 3].map(staged),
    };
    const jenkins = await serveJenkins(aCompany({ jenkins: [job] }), {});
    const { url: endpoint, username, password } = jenkins;
    const back = page.url();
    try {
      const source = await system.api.connect('jenkins', { endpoint, username, password }, [{ fullName: 'wood' }]);
      const { blueprint } = await system.api.createProject('wood', [source]);
      await system.api.sync('wood');
      await page.goto(`/projects/${blueprint.id}?from=2024-01-01&to=2026-01-25`);
      await link('Set “Deployment jobs” for Jenkins').first().click();
      await page.getByRole('dialog').getByLabel('Deployment jobs').and(page.locator(':focus')).waitFor();
      await page.goBack();

      const accept = region('Suggestions').getByRole('button', { name: 'Accept' });
      expect(await accept.isDisabled()).toBe(true);
      await region('Suggestions').getByRole('checkbox', { name: 'Elm' }).check();
      await accept.click();
      await expectText(region('Deployment frequency'), / 3 deployments on /);
    } finally {
      await jenkins.stop();
      await page.goto(back);
    }
  });

  it('says that a first sync is under way, and then why it failed', async () => {
    let release;
    const released = new Promise((resolve) => (release = resolve));
    const remote = createServer((_, response) => released.then(() => response.writeHead(404).end()));
    await once(remote.listen(0, '127.0.0.1'), 'listening');
    try {
      const url = `http://127.0.0.1:${remote.address()['port']}/app.git`;
      const git = await system.api.connect('gitextractor', {}, [{ name: 'slow', url }]);
      await system.api.patch('/projects/blank', { blueprint: { connections: [git] } });
      await page.getByRole('button', { name: 'Sync now' }).click();
      await expectText(page.getByRole('main'), /The first numbers are on their way Sync in progress/);
      release();
      await expectText(region('Set-up problems'), /The last sync (failed|was partial) \(run \d+, at \d+ \w{3} \d{4}, /);
    } finally {
      remote.close().closeAllConnections();
    }
  });
});
