import { createHmac } from 'node:crypto';
import { Settings } from '@leadline/contracts';
import { gateway } from '@leadline/gateway';
import { TOKEN, VIEWER_TOKEN } from '../../support/api.fixture';
import { bearer, newClient, signIn } from '../stage/caller.fixture';
import { stage } from '../stage/stage.fixture';

const wrong = (count) => Array.from({ length: count }, (_, index) => `wrong-${index}`);
const statusOf = async (send, headers, path = '/projects') => (await send('GET', path, headers)).status;
const guessAll = (send, count) => Promise.all(wrong(count).map((token) => statusOf(send, bearer(token))));

function cookieSignedBy(token, role, endsAt = Date.now() + 3_600_000) {
  const signature = createHmac('sha256', token).update(`${role} ${endsAt}`).digest('base64url');
  return { Cookie: `leadline_session=${endsAt}.${signature}` };
}

async function withGateway(changes, work) {
  const second = await gateway.start(new Settings({ ...stage.system.environment, ...changes }));
  await work(second.url).finally(() => second.stop());
}

describe('a cookie', () => {
  it('is refused from another origin', async () => {
    const send = newClient();
    const cookie = await signIn(send, TOKEN);
    const { url } = stage.other;

    expect(await statusOf(send, { ...cookie, Origin: stage.api.url })).toBe(200);
    for (const page of [{ Origin: url }, { Origin: 'null' }, { 'Sec-Fetch-Site': 'same-site' }]) {
      expect((await send('POST', '/projects', { ...cookie, ...page }, { name: 'forged' })).status).toBe(403);
      expect((await send('POST', '/session', page, { token: TOKEN })).status).toBe(403);
    }
  });

  it('cannot outlast its time or raise its role', async () => {
    const send = newClient();
    const viewer = await signIn(send, VIEWER_TOKEN);

    expect(await statusOf(send, cookieSignedBy(TOKEN, 'admin'))).toBe(200);
    expect(await statusOf(send, cookieSignedBy(TOKEN, 'admin', Date.now() - 1))).toBe(401);
    const extended = cookieSignedBy(VIEWER_TOKEN, 'viewer').Cookie.replace('=1', '=2');
    for (const Cookie of [extended, viewer.Cookie.split('.')[0]]) expect(await statusOf(send, { Cookie })).toBe(401);
    expect(await statusOf(send, cookieSignedBy(VIEWER_TOKEN, 'admin'))).toBe(401);
    expect(await statusOf(send, viewer, '/plugins/gitlab/connections')).toBe(403);
  });

  it("ends when its role's token changes", async () => {
    const [admin, viewer] = [await signIn(newClient(), TOKEN), await signIn(newClient(), VIEWER_TOKEN)];

    await withGateway({ LEADLINE_TOKEN: 'another-admin-token' }, async (url) => {
      expect([await statusOf(newClient(url), admin), await statusOf(newClient(url), viewer)]).toEqual([401, 200]);
    });
  });
});

describe('wrong tokens', () => {
  it('are throttled after 20, by form and by bearer, and a right guess then looks the same', async () => {
    const send = newClient();
    for (const token of wrong(10)) await send('POST', '/session', {}, { token: `form-${token}` });

    const statuses = await guessAll(send, 30);

    expect(statuses.sort()).toEqual([...Array(10).fill(401), ...Array(20).fill(429)]);
    for (const token of [TOKEN, 'wrong again']) {
      const answers = [await send('GET', '/session', bearer(token)), await send('POST', '/session', {}, { token })];
      for (const { status, headers, text } of answers) {
        expect([status, headers.get('set-cookie')]).toEqual([429, null]);
        expect(text).toContain(`Try again in ${headers.get('retry-after')} s`);
      }
    }
    expect(await statusOf(newClient(), bearer(TOKEN))).toBe(200);
  });

  it('lock out no cookie, and no token or key that the address has used', async () => {
    const send = newClient();
    const { id, apiKey } = await stage.api.post('/plugins/webhook/connections', { name: 'busy' });
    const deliver = () => send('POST', `/plugins/webhook/${id}/issue/1/close`, bearer(apiKey.apiKey));
    await Promise.all([deliver(), statusOf(send, bearer(VIEWER_TOKEN))]);

    expect(await guessAll(send, 21)).toContain(429);

    expect((await deliver()).status).toBe(200);
    expect(await statusOf(send, bearer(VIEWER_TOKEN))).toBe(200);
    expect(await statusOf(send, await signIn(newClient(), TOKEN))).toBe(200);
  });

  it('count once when a job repeats a stale key', async () => {
    const send = newClient();
    for (let run = 0; run < 25; run++) expect(await statusOf(send, bearer('stale'))).toBe(401);

    expect(await statusOf(send, bearer(TOKEN))).toBe(200);
  });

  it('cannot be tried as cookies instead', async () => {
    const send = newClient();
    for (const token of wrong(20)) await statusOf(send, cookieSignedBy(token, 'admin'));

    expect(await statusOf(send, cookieSignedBy(TOKEN, 'admin'))).toBe(401);
    expect(await statusOf(send, await signIn(send, TOKEN))).toBe(200);
  });

  it('are not spread over addresses by a header, unless a trusted proxy sent it', async () => {
    await withGateway({ LEADLINE_TRUSTED_PROXIES: '' }, async (url) => {
      await guessAll(newClient(url), 20);

      expect(await statusOf(newClient(url), bearer(TOKEN))).toBe(429);
    });
    expect(() => new Settings({ LEADLINE_TRUSTED_PROXIES: 'all' })).toThrow('must list addresses or subnets');
  });
});
