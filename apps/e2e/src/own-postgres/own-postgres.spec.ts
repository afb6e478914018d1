import { Database, readerUrl } from '@leadline/database';
import { runSql } from '@leadline/testing';
import { documented, variablesIn } from '../deployment/examples.fixture';
import { startSystem } from '../support/system.fixture';
import { storeSample } from '../upgrades/sample.fixture';
import { describeWithDebianServers, startOwnPostgres } from './server.fixture';

const MODES = ['', 'disable', 'allow', 'prefer', 'require', 'verify-ca', 'verify-full'];
const ENCRYPTION = `select case when ssl then 'encrypted' else 'plain' end as outcome
  from pg_stat_ssl where pid = pg_backend_pid()`;

const open = (url) => Database.open(url, { name: 'empty', entities: [], migrations: [] });

async function leadlineOutcome(url) {
  const database = await open(url).catch(() => undefined);
  if (!database) return 'refused';
  try {
    await database.ping();
    return (await database.query(ENCRYPTION))[0].outcome;
  } finally {
    await database.close();
  }
}

describeWithDebianServers('PostgreSQL 15, as a user who only owns the database', () => {
  let server;
  beforeAll(async () => (server = await startOwnPostgres()));
  afterAll(() => server.stop());

  function psqlOutcome(url) {
    try {
      return server.psql(url, ENCRYPTION);
    } catch {
      return 'refused';
    }
  }

  it.each([
    ['a server that takes either', () => server.url('either')],
    ['a server that insists on TLS', () => server.url('tls_only')],
    ['a server that refuses TLS', () => server.url('plain_only')],
    ['a name that is not in the certificate', () => server.url('either', 'localhost')],
    ['a pooler without TLS', () => server.pooledUrl('session')],
  ])('reads each sslmode and sslrootcert as psql does, with %s', async (_, base) => {
    const [ours, theirs] = [{}, {}];
    for (const sslmode of MODES) {
      for (const root of ['', 'server.crt', 'stranger.crt']) {
        const given = Object.entries({ sslmode, sslrootcert: root && server.file(root) }).filter(([, value]) => value);
        const url = `${base()}?${new URLSearchParams(given)}`;
        ours[`${sslmode} ${root}`] = await leadlineOutcome(url);
        theirs[`${sslmode} ${root}`] = psqlOutcome(url);
      }
    }

    expect(ours).toEqual(theirs);
    expect(Object.values(ours)).toEqual(expect.arrayContaining(['refused', expect.not.stringMatching('refused')]));
  });

  it('presents a client certificate', async () => {
    const url = `${server.url('client_cert')}?sslmode=require`;

    expect(await leadlineOutcome(url)).toBe('refused');
    expect(await leadlineOutcome(`${url}&sslcert=${server.file('owner.crt')}&sslkey=${server.file('owner.key')}`)).toBe(
      'encrypted',
    );
  });

  it.each([
    ['sslmode=no-verify', 'encrypted'],
    ['ssl=0', 'plain'],
    ['ssl=true', 'refused'],
    ['sslrootcert=system', 'refused'],
    ['sslmode=requier', 'refused'],
  ])('with %s, is %s', async (parameter, outcome) => {
    expect(await leadlineOutcome(`${server.url('either')}?${parameter}`)).toBe(outcome);
  });

  it.each(['transaction', 'statement'])('refuses PgBouncer in %s mode, and says what to change', async (mode) => {
    await expect(open(server.pooledUrl(mode))).rejects.toThrow('Set its pool_mode to "session"');
  });

  it.each([
    ['directly', () => `${server.url('direct')}?sslmode=require&options=-c%20statement_timeout%3D50s`, 'direct'],
    ['through PgBouncer', () => server.pooledUrl('session'), 'pooled'],
  ])(
    'runs every service %s',
    async (_, url, database) => {
      const system = await startSystem({ environment: { DATABASE_URL: url() } });
      try {
        await storeSample(system.api);
        const report = await system.api.get('/projects/shop/dora?from=2025-01-01&to=2025-02-01');

        expect(report).toMatchObject({ recoveryTime: { open: 1, recovered: 3 } });
        expect(await system.api.send('GET', '/health')).toMatchObject({ status: 200 });
      } finally {
        await system.stop();
      }
      const read = (sql) => runSql(server.url(database), sql);
      expect(await read('select count(*)::int from lake.shipped_commits')).toEqual([{ count: 8 }]);
      expect(await read(`select tablename from pg_tables where schemaname = 'public'`)).toEqual([]);
    },
    120_000,
  );

  it('runs on a managed server as the docs set it up, with no superuser and only TLS', async () => {
    await server.admin(`create role provider login createdb createrole password 'provider'`);
    const { host } = new URL(server.url('tls_only'));
    for (const statement of documented('create database').trim().split('\n')) {
      server.psql(`postgres://provider:provider@${host}/tls_only`, statement);
    }
    const environment = variablesIn(
      documented('sslmode=verify-full', {
        'db.example.com:5432': host,
        '/etc/leadline/database-ca.pem': server.file('server.crt'),
      }),
    );
    const system = await startSystem({ environment });
    await storeSample(system.api).finally(() => system.stop());

    const reader = readerUrl(environment.DATABASE_URL, environment.LEADLINE_SQL_PASSWORD);
    expect(server.psql(reader, 'select count(*) from lake.shipped_commits')).toBe('8');
    expect(psqlOutcome(`postgres://leadline:PASSWORD@${host}/leadline?sslmode=disable`)).toBe('refused');
  }, 120_000);
});
