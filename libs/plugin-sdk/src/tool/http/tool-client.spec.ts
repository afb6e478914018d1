import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer, request as forward } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { connect } from 'node:net';
import { Database } from '@leadline/database';
import { createDatabase, temporaryFolder } from '@leadline/testing';
import { z } from 'zod';
import { sourceSchema } from '../../source/tables';
import { createCollectionTables } from '../collections/tables';
import { toolKey } from '../values';
import { Budget } from './budget';
import { openClient } from './open-client';
import { backoffMs, escalatedWaitMs, requestedWaitMs } from './retry-after';
import { ToolError } from './tool-error';

const item = z.object({ id: toolKey });
const cleanups = [];
let database;

beforeAll(async () => {
  database = await Database.open(await createDatabase(), sourceSchema('tool', [createCollectionTables]));
});
afterEach(() => Promise.all(cleanups.splice(0).map((cleanup) => cleanup())));
afterAll(() => database.close());

async function listen(server, scheme = 'http') {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  cleanups.push(() => server.close().closeAllConnections());
  return `${scheme}://127.0.0.1:${server.address().port}`;
}

/** A tool that gives these answers in turn, and the last from then on. */
async function tool(answers, tls?) {
  const requests = [];
  const handle = (request, response) => {
    const answer = answers[Math.min(requests.length, answers.length - 1)];
    requests.push({ url: request.url, authorization: request.headers.authorization, at: performance.now() });
    if (typeof answer === 'function') return answer(response);
    const { status = 200, headers, body = [] } = answer;
    response.writeHead(status, headers).end(typeof body === 'string' ? body : JSON.stringify(body));
  };
  return { requests, url: await listen(tls ? createTlsServer(tls, handle) : createServer(handle), tls && 'https') };
}

async function newBudget(perHour?) {
  const [{ id }] = await database.query(
    `insert into connections values (default, gen_random_uuid(), '{}', null, now(), now()) returning id`,
  );
  return () => new Budget(database, id, perHour);
}

async function clientOf(
  endpoint,
  { connection = {}, signIn = () => ({ Authorization: 'secret' }), throttleMs, ...use } = {},
) {
  const { api, close } = openClient(
    { root: () => endpoint, signIn, throttleMs, permissions: () => 'read_api' },
    { endpoint, ...connection },
    {
      signal: new AbortController().signal,
      timeoutMs: 20_000,
      attempts: 2,
      budget: (await newBudget())(),
      onUnreadableRecord: () => undefined,
      ...use,
    },
  );
  cleanups.push(close);
  return api;
}

const ids = (count, first = 0) => Array.from({ length: count }, (_, index) => ({ id: first + index }));

describe('lists', () => {
  it('continues past a short page, and takes only the query of a link to another host', async () => {
    const other = await tool([{}]);
    const { url, requests } = await tool([
      { body: ids(100), headers: { Link: `<${other.url}/else?page=2>; rel="next"` } },
      { body: ids(97, 100), headers: { 'X-Next-Page': '3' } },
      { body: ids(40, 197), headers: { 'X-Next-Page': '' } },
    ]);
    expect(await (await clientOf(`${url}/sub/`)).all('/list', item)).toHaveLength(237);
    expect(requests.map((request) => request.url)).toEqual(['/sub/list', '/sub/list?page=2', '/sub/list?page=3']);
    expect(other.requests).toEqual([]);
  });

  it('keeps large ids exact, and reports an invalid record without losing its page', async () => {
    const { url } = await tool([{ body: '[{"id":9007199254740993,"t":": 9007199254740993"},{"id":null},{"id":7}]' }]);
    const odd = [];
    const api = await clientOf(url, { onUnreadableRecord: (problem) => odd.push(problem) });
    expect(await api.all('/list', item.loose())).toEqual([
      { id: '9007199254740993', t: ': 9007199254740993' },
      { id: '7' },
    ]);
    expect(odd).toEqual([expect.stringContaining('/list: id:')]);
  });

  it('gives up on a page that is its own next', async () => {
    const { url } = await tool([{ headers: { 'X-Next-Page': '2' } }]);
    await expect((await clientOf(url)).all('/list', item)).rejects.toThrow('same page');
  });
});

describe('failures', () => {
  it.each([
    ['a 502', { status: 502 }],
    ['a dropped connection', (response) => response.destroy()],
    [
      'half a body',
      (response) => response.writeHead(200, { 'Content-Length': 99 }).write('[', () => response.destroy()),
    ],
  ])('tries again after %s', async (_, fault) => {
    const { url } = await tool([fault, { body: ids(1) }]);
    expect(await (await clientOf(url)).all('/list', item)).toEqual([{ id: '0' }]);
  });

  it.each([
    [401, 'credentials', 'credentials were refused', 1],
    [403, 'permission', 'permission is missing: read_api', 1],
    [404, 'notFound', 'cannot see it', 1],
    [410, 'refused', 'answered 410', 1],
    [500, 'unavailable', 'answered 500', 2],
  ])('explains a %i', async (status, problem, words, tries) => {
    const { url, requests } = await tool([{ status }]);
    const message = expect.stringContaining(words);
    await expect((await clientOf(url)).send('/')).rejects.toMatchObject({ problem, message });
    expect(requests).toHaveLength(tries);
  });

  it('times out, and stops at once when cancelled', async () => {
    const cancellation = new AbortController();
    const [silent, cancelling] = [await tool([() => undefined]), await tool([() => cancellation.abort()])];
    await expect((await clientOf(silent.url, { timeoutMs: 50, attempts: 1 })).send('/')).rejects.toThrow('timed out');
    await expect((await clientOf(cancelling.url, { signal: cancellation.signal })).send('/')).rejects.toThrow('abort');
  });

  it('refuses an endless response, and a page that is not JSON', async () => {
    const megabyte = Buffer.alloc(2 ** 20);
    const endless = (response) => response.write(megabyte, (error) => error || endless(response));
    const api = await clientOf((await tool([endless, { body: '<html>Sign in</html>' }])).url);
    await expect(api.send('/')).rejects.toThrow('limit of 64 MB');
    await expect(api.read('/', item)).rejects.toThrow('it is not JSON');
  });
});

describe('credentials', () => {
  it('follows a redirect within the tool, and none beyond it', async () => {
    const other = await tool([{}]);
    const redirect = (Location) => ({ status: 302, headers: { Location } });
    const { url, requests } = await tool([redirect('/moved'), redirect(other.url)]);
    await expect((await clientOf(url)).send('/old')).rejects.toThrow(`redirects to ${other.url}`);
    expect(requests[1]).toMatchObject({ url: '/moved', authorization: 'secret' });
    expect(other.requests).toEqual([]);
  });

  it('renews them after a 401', async () => {
    const { url, requests } = await tool([{ status: 401 }, {}]);
    let issued = 0;
    await (await clientOf(url, { signIn: () => ({ Authorization: `token ${++issued}` }) })).send('/');
    expect(requests.map(({ authorization }) => authorization)).toEqual(['token 1', 'token 2']);
  });

  it('signs in again after a sign-in has failed', async () => {
    const { url, requests } = await tool([{}]);
    const signIn = jest
      .fn()
      .mockRejectedValueOnce(new ToolError('unavailable', 'The token endpoint is down'))
      .mockResolvedValue({ Authorization: 'token' });
    await (await clientOf(url, { signIn })).send('/');
    expect(requests).toMatchObject([{ authorization: 'token' }]);
  });

  it('does not quote ones that no header can carry', async () => {
    const api = await clientOf((await tool([{}])).url, { signIn: () => ({ Authorization: 'mark\ner' }) });
    await expect(api.send('/')).rejects.toThrow(
      /^The credentials contain a line break or a character that is not ASCII$/,
    );
  });
});

describe('rate limits', () => {
  it.each([429, 403])('waits out a %i with Retry-After', async (status) => {
    const { url, requests } = await tool([{ status, headers: { 'Retry-After': '1' } }, {}]);
    await (await clientOf(url, { attempts: 1 })).send('/');
    expect(requests[1].at - requests[0].at).toBeGreaterThan(950);
  });

  it('waits longer each time that a limit without a time returns', async () => {
    const { url, requests } = await tool([{ status: 403 }, { status: 403 }, {}]);
    await (await clientOf(url, { throttleMs: ({ status }) => (status === 403 ? 1100 : undefined) })).send('/');
    expect(requests[2].at - requests[1].at).toBeGreaterThan(2150);
    expect([1, 2, 5, 9].map((occurrence) => escalatedWaitMs(60_000, occurrence) / 60_000)).toEqual([1, 2, 16, 16]);
  });

  it('pauses every task of the connection when the limit is spent, and none without such headers', async () => {
    const budget = await newBudget();
    const { url } = await tool([{}, { headers: { 'RateLimit-Remaining': '0', 'RateLimit-Reset': '600' } }]);
    const api = await clientOf(url, { budget: budget() });
    await api.send('/');
    expect(await budget().book()).toBe(0);
    await api.send('/');
    expect(await budget().book()).toBeGreaterThan(500_000);
  });

  it('shares requests an hour among tasks', async () => {
    const budget = await newBudget(120);
    const waits = [];
    for (let request = 0; request < 4; request++) waits.push(Math.round((await budget().book()) / 30_000));
    expect(waits).toEqual([0, 0, 1, 2]);
  });

  const now = Date.parse('2026-01-05T09:00:00Z');
  it.each([
    [{ 'retry-after': 'Mon, 05 Jan 2026 09:00:30 GMT' }, 30_000],
    [{ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': String(now / 1000 + 45) }, 45_000],
    [{ 'x-ratelimit-remaining': '0', 'x-ratelimit-reset': '2026-01-05T09:02:00Z' }, 120_000],
    [{ 'x-ratelimit-remaining': '9', 'x-ratelimit-reset': '2026-01-05T09:02:00Z' }, undefined],
    [{ 'retry-after': 'soon' }, undefined],
  ])('reads %j', (headers, ms) => {
    expect(requestedWaitMs({ status: 429, headers }, now)).toBe(ms);
  });

  it('backs off with jitter, up to a minute', () => {
    expect([backoffMs(1, 0), backoffMs(1, 1), backoffMs(3, 1), backoffMs(30, 1)]).toEqual([250, 500, 2000, 60_000]);
  });
});

describe('proxies and TLS', () => {
  let tls;

  beforeAll(async () => {
    const folder = await temporaryFolder();
    const request = 'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout key -out cert -subj /CN=test';
    execFileSync('openssl', [...request.split(' '), '-addext', 'subjectAltName=IP:127.0.0.1'], {
      cwd: folder.path,
      stdio: 'ignore',
    });
    tls = { key: readFileSync(`${folder.path}/key`, 'utf8'), cert: readFileSync(`${folder.path}/cert`, 'utf8') };
    await folder.remove();
  });

  async function proxy() {
    const logins = [];
    const server = createServer((request, response) => {
      logins.push(request.headers['proxy-authorization']);
      request.pipe(forward(request.url, (answer) => answer.pipe(response)));
    }).on('connect', (request, socket) => {
      logins.push(request.headers['proxy-authorization']);
      const target = connect(Number(request.url.split(':')[1]), '127.0.0.1');
      cleanups.push(() => [target, socket].map((end) => end.destroy()));
      socket.write('HTTP/1.1 200 OK\r\n\r\n');
      socket.pipe(target).pipe(socket);
    });
    return { logins, url: (await listen(server)).replace('//', '//me:pw@') };
  }

  it('trusts a private CA only when the connection names it', async () => {
    const { url } = await tool([{}], tls);
    await expect((await clientOf(url)).send('/')).rejects.toMatchObject({ problem: 'tls' });
    expect((await (await clientOf(url, { connection: { caCert: tls.cert } })).send('/')).status).toBe(200);
  });

  it.each(['http', 'https'])('reaches an %s tool through a proxy', async (scheme) => {
    const [{ url }, via] = [await tool([{ body: ids(1) }], scheme === 'https' ? tls : undefined), await proxy()];
    const api = await clientOf(url, { connection: { proxy: via.url, caCert: tls.cert } });
    expect(await api.all('/list', item)).toHaveLength(1);
    expect(via.logins).toEqual([`Basic ${btoa('me:pw')}`]);
  });

  it('names an address where nothing listens', async () => {
    const server = createServer();
    const url = await listen(server);
    await once(server.close(), 'close');
    const message = expect.stringContaining(url);
    await expect((await clientOf(url)).send('/')).rejects.toMatchObject({ problem: 'address', message });
  });
});
