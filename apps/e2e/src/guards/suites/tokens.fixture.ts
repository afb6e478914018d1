import { TOKEN, VIEWER_TOKEN } from '../../support/api.fixture';
import { bearer, newClient, signIn } from '../stage/caller.fixture';
import { stage } from '../stage/stage.fixture';

const statusWith = async (headers) => (await newClient()('GET', '/projects', headers)).status;
const createToken = (name, more = {}) => stage.api.post('/tokens', { name, role: 'viewer', ...more });
const secretOf = ({ Cookie }) => /leadline_session_\w+/.exec(Cookie)[0];

async function storedByAccess() {
  const tables = ['tokens', 'sessions', 'sign_in_links', 'audit_log'];
  return JSON.stringify(await Promise.all(tables.map((table) => stage.system.sql(`select * from access.${table}`))));
}

describe('a named token', () => {
  it('is shown once, stored hashed, and ends at once with its sessions when it is revoked', async () => {
    const { id, token } = await createToken('revoked');
    const cookie = await signIn(newClient(), token);
    expect([await statusWith(bearer(token)), await statusWith(cookie)]).toEqual([200, 200]);
    const listed = await stage.api.get('/tokens');
    expect(listed.find((each) => each.id === id)).toMatchObject({
      createdBy: 'LEADLINE_TOKEN',
      lastUsedAt: expect.any(String),
    });
    const stored = JSON.stringify(listed) + (await storedByAccess());
    for (const secret of [token, secretOf(cookie)]) expect(stored).not.toContain(secret.slice(-64));

    await stage.api.delete(`/tokens/${id}`);

    expect([await statusWith(bearer(token)), await statusWith(cookie)]).toEqual([401, 401]);
  });

  it('ends at its expiry, which its sessions do not outlast', async () => {
    const expiresAt = new Date(Date.now() + 3_600_000).toISOString();
    const { id, token } = await createToken('expiring', { expiresAt });
    const cookie = await signIn(newClient(), token);
    expect((await stage.api.get('/sessions')).items[0]).toMatchObject({ name: 'token expiring', expiresAt });

    await stage.system.sql(`update access.tokens set expires_at = now() where id = $1`, [id]);
    await stage.system.sql(`update access.sessions set expires_at = now() where token_id = $1`, [id]);

    expect([await statusWith(bearer(token)), await statusWith(cookie)]).toEqual([401, 401]);
    expect((await newClient()('POST', '/session', {}, { token })).status).toBe(401);
  });

  it.each([
    [{ role: 'owner' }, 400, 'role: '],
    [{ projects: ['unheard of'] }, 400, 'projects: there is no project named "unheard of"'],
    [{ projects: [] }, 400, 'projects: must name a project'],
    [{ role: 'admin', projects: ['any'] }, 400, 'projects: cannot limit an admin'],
    [{ expiresAt: '2020-01-01' }, 400, 'expiresAt: is in the past'],
    [{ name: 'expiring' }, 409, 'name: a token with this name already exists'],
  ])('is refused with %j', async (fields, status, detail) => {
    const answer = await stage.api.send('POST', '/tokens', { name: 'wrong', role: 'viewer', ...fields });

    expect([answer.status, answer.body.detail]).toEqual([status, expect.stringContaining(detail)]);
  });
});

describe('a session', () => {
  it('ends for a copy of its cookie too, by signing out or when an admin ends it', async () => {
    const [kept, signedOut, ended] = [
      await signIn(newClient(), TOKEN),
      await signIn(newClient(), TOKEN),
      await signIn(newClient(), VIEWER_TOKEN),
    ];

    await stage.api.delete(`/sessions/${(await stage.api.get('/sessions')).items[0].id}`);
    await newClient()('DELETE', '/session', signedOut);

    expect(await Promise.all([kept, signedOut, ended].map(statusWith))).toEqual([200, 401, 401]);
  });

  it('is no bearer token, and a token is no cookie', async () => {
    const { token } = await createToken('no cookie');
    const secret = secretOf(await signIn(newClient(), token));

    expect(await statusWith(bearer(secret))).toBe(401);
    expect(await statusWith({ Cookie: `leadline_session=${token}` })).toBe(401);
    expect((await newClient()('POST', '/session', {}, { token: secret })).status).toBe(401);
  });
});

describe('a sign-in link', () => {
  it('signs in one of those who use it at once, and is no bearer token', async () => {
    const { token } = await stage.api.post('/sign-in-links');
    expect(await statusWith(bearer(token))).toBe(401);

    const answers = await Promise.all([1, 2, 3].map(() => newClient()('POST', '/session', {}, { token })));

    expect(answers.map(({ status }) => status).sort()).toEqual([200, 401, 401]);
    expect(answers.map(({ text }) => text)).toContain('{"role":"admin"}');
  });

  it('expires', async () => {
    const { token } = await stage.api.post('/sign-in-links');
    await stage.system.sql('update access.sign_in_links set expires_at = now()');

    expect((await newClient()('POST', '/session', {}, { token })).status).toBe(401);
  });
});

it('audits who changed what, without any value, and neither reads, checks nor refusals', async () => {
  const { token } = await createToken('auditor', { role: 'admin' });
  const send = (method, path, body?) => newClient()(method, path, bearer(token), body);
  const connection = { name: 'audited', endpoint: stage.home.url, token: 'a-secret-of-the-tool' };

  const { id } = JSON.parse((await send('POST', '/plugins/gitlab/connections', connection)).text);
  await send('POST', '/plugins/gitlab/check', { connection });
  await send('PATCH', `/plugins/gitlab/connections/${id}`, { name: '' });
  await send('PATCH', `/plugins/gitlab/connections/${id}`, { token: 'a-secret-that-is-new' });
  await send('GET', '/plugins/gitlab/connections');

  const who = { actor: 'token auditor', role: 'admin', target: 'audited' };
  expect((await stage.api.get('/audit?pageSize=3')).items).toMatchObject([
    { ...who, action: 'Change a connection', path: `/api/plugins/gitlab/connections/${id}`, fields: ['token'] },
    { ...who, method: 'POST', fields: ['name', 'endpoint', 'token'] },
    { actor: 'LEADLINE_TOKEN', action: 'Create an API token', target: 'auditor' },
  ]);
  expect(await storedByAccess()).not.toContain('a-secret');
});
