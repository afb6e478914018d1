import { execFile } from 'node:child_process';
import { readFile } from 'node:fs/promises';
import { promisify } from 'node:util';
import { freePort } from '@leadline/embedded';
import { TOKEN } from '../support/api.fixture';
import { JANUARY, releasedRepository } from '../support/history.fixture';
import { spawnApp } from '../support/processes.fixture';
import { startSystem } from '../support/system.fixture';
import { launchBrowser } from '../web/browser.fixture';
import { documented, variablesIn } from './examples.fixture';
import { describeWithNginx, startNginx } from './nginx.fixture';

describeWithNginx('under a sub-path, behind the nginx of the docs', () => {
  let system, nginx, browser, repository, publicUrl, webhook;

  /** Whatever the page asks for outside the public address is a complaint. */
  const open = (path, options = {}) =>
    browser.open(publicUrl, { path: publicUrl + path, ignoreHTTPSErrors: true, ...options });

  beforeAll(async () => {
    const port = await freePort();
    const settings = documented('LEADLINE_TRUSTED_PROXIES=', { 'tools.example.com': `127.0.0.1:${port}` });
    const environment = variablesIn(settings);
    publicUrl = environment.LEADLINE_PUBLIC_URL;
    [system, browser, repository] = await Promise.all([
      startSystem({ environment }),
      launchBrowser(),
      releasedRepository(),
    ]);
    nginx = await startNginx(port, system.api.url);
    const source = await system.api.connect('gitextractor', {}, [{ name: 'shop', url: repository.path }]);
    await system.api.createProject('web/shop', [source]);
    await system.api.sync('web/shop');
    webhook = await system.api.post('/plugins/webhook/connections', { name: 'ci' });
  }, 180_000);

  afterAll(async () => {
    await Promise.all([browser.close(), nginx.stop()]);
    await Promise.all([system.stop(), repository.remove()]);
  });

  it('signs in, shows a dashboard, survives a reload and downloads a CSV', async () => {
    const { page, complaints } = await open('');
    await page.getByRole('link', { name: 'web/shop' }).first().click();
    await page.waitForURL(`${publicUrl}/projects/1*`);
    const response = await page.goto(`${publicUrl}/projects/1?${JANUARY}&tz=UTC&rows=changes`);
    const csv = page.getByRole('dialog').getByRole('link', { name: 'Download as CSV' });
    const [download] = await Promise.all([page.waitForEvent('download'), csv.click()]);

    expect(await readFile(await download.path(), 'utf8')).toContain('Round the total');
    expect(response.headers()['content-security-policy']).toContain("base-uri 'none'");
    expect(complaints).toEqual([]);
    await page.close();
  });

  it("shows a webhook's command with the public address, even on a page that did not come through the proxy", async () => {
    const path = `/connections/webhook/${webhook.id}`;
    const { page, complaints } = await browser.open(system.api.url, { path });
    const command = await page.locator('pre', { hasText: 'curl' }).textContent();
    const url = `${publicUrl}/api/plugins/webhook/connections/${webhook.id}/deployments`;
    const body = JSON.stringify({ id: 'one', startedDate: '2026-01-20T08:00Z', finishedDate: '2026-01-20T09:00Z' });
    const key = `Authorization: Bearer ${webhook.apiKey.apiKey}`;
    await promisify(execFile)('curl', [
      '--fail',
      '--noproxy',
      '*',
      '--cacert',
      nginx.certificate,
      '-H',
      key,
      '-d',
      body,
      url,
    ]);

    expect(command).toContain(`'${url}'`);
    expect(page.url()).toBe(`${system.api.url}/leadline${path}`);
    expect(complaints).toEqual([]);
    await page.close();
  });

  it('tries a route in Swagger', async () => {
    const { page, complaints } = await open('/api/swagger/index.html', { token: null });
    await page.locator('.opblock-tag[data-tag="gateway"]').click();
    await page.locator('[data-path="/api/health"]').click();
    await page.getByRole('button', { name: 'Try it out' }).click();
    const execute = page.getByRole('button', { name: 'Execute' });
    const [response] = await Promise.all([page.waitForResponse('**/api/health'), execute.click()]);

    expect([response.url(), response.status()]).toEqual([`${publicUrl}/api/health`, 200]);
    expect(complaints.filter((complaint) => complaint.startsWith('Fetched http'))).toEqual([]);
    await page.close();
  });

  it('serves the commands through the proxy and past it', async () => {
    const args = ['report', 'web/shop', '--from', '2026-01-01', '--to', '2026-02-01', '--json'];
    const report = (settings) => spawnApp('cli', { LEADLINE_TOKEN: TOKEN, ...settings }, args).exited;
    const [proxied, local] = await Promise.all([
      report({ LEADLINE_URL: `${publicUrl}/`, NODE_EXTRA_CA_CERTS: nginx.certificate }),
      report({ LEADLINE_PUBLIC_URL: publicUrl, PORT: new URL(system.api.url).port }),
    ]);

    expect(JSON.parse(proxied.stdout).leadTime).toMatchObject({ changes: 3, p50Seconds: 7200 });
    expect(local).toEqual(proxied);
  });

  it('answers a local health check, and keeps its connection for over a minute', async () => {
    const { status, headers } = await system.api.send('GET', '/health');

    expect([status, headers.get('keep-alive')]).toEqual([200, 'timeout=75']);
  });
});
