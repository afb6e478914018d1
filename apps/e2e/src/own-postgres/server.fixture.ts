import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePort } from '@leadline/embedded';
import { eventually, runSql, temporaryFolder } from '@leadline/testing';

const BIN = '/usr/lib/postgresql/15/bin';
const PGBOUNCER = '/usr/sbin/pgbouncer';
const NOBODY = 65534;
const PASSWORD = 'owner';

/** These specs need Debian 12's `postgresql-15` and `pgbouncer`, which CI installs. */
export const describeWithDebianServers = [`${BIN}/postgres`, PGBOUNCER].every(existsSync) ? describe : describe.skip;

// The name of a database says which connections it admits.
const ACCESS_RULES = `
  local all postgres trust
  hostssl tls_only,leadline all 127.0.0.1/32 scram-sha-256
  hostnossl plain_only all 127.0.0.1/32 scram-sha-256
  hostssl client_cert all 127.0.0.1/32 cert
  host either,direct,pooled all 127.0.0.1/32 scram-sha-256`;

/** PostgreSQL 15 with a self-signed certificate for 127.0.0.1, and PgBouncer without TLS in front of it. */
export async function startOwnPostgres() {
  const folder = await temporaryFolder();
  const file = (name) => join(folder.path, name);
  // Neither server runs as root.
  const account = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (account.uid) chownSync(folder.path, NOBODY, NOBODY);
  const options = { ...account, cwd: folder.path, env: { PATH: process.env.PATH, HOME: folder.path } };
  const run = (program, ...args) => execFileSync(program, args, { ...options, stdio: 'pipe', encoding: 'utf8' });
  const servers = [];
  const serve = (program, ...args) => {
    const child = spawn(program, args, { ...options, stdio: 'ignore' });
    servers.push({ child, exited: once(child, 'exit') });
  };

  for (const name of ['server', 'stranger', 'owner']) {
    const subject = ['-subj', `/CN=${name}`, '-addext', 'subjectAltName=IP:127.0.0.1'];
    const output = ['-keyout', `${name}.key`, '-out', `${name}.crt`];
    run('openssl', 'req', '-x509', '-nodes', '-newkey', 'rsa:2048', ...subject, ...output);
  }
  run(`${BIN}/initdb`, '--pgdata=data', '--username=postgres', '--encoding=UTF8', '--locale=C.UTF-8', '--no-sync');
  writeFileSync(file('data/pg_hba.conf'), ACCESS_RULES);
  const port = await freePort();
  const settings = {
    ...{ port, listen_addresses: '127.0.0.1', unix_socket_directories: folder.path, fsync: 'off', ssl: 'on' },
    ...{ ssl_cert_file: file('server.crt'), ssl_key_file: file('server.key'), ssl_ca_file: file('owner.crt') },
  };
  serve(`${BIN}/postgres`, '-D', 'data', ...Object.entries(settings).map(([name, value]) => `--${name}=${value}`));
  const admin = (sql) => runSql(`postgres://postgres@localhost:${port}/postgres?host=${folder.path}`, sql);
  await eventually(() => admin(`create role owner login password '${PASSWORD}'`));
  for (const name of ['tls_only', 'plain_only', 'client_cert', 'either', 'direct', 'pooled']) {
    await admin(`create database ${name} owner owner`);
  }

  const poolerPort = await freePort();
  const target = `host=127.0.0.1 port=${port} dbname=pooled`;
  const poolerSettings = [
    '[databases]',
    ...['session', 'transaction', 'statement'].map((mode) => `${mode} = ${target} pool_mode=${mode}`),
    '[pgbouncer]',
    ...['listen_addr = 127.0.0.1', `listen_port = ${poolerPort}`, 'unix_socket_dir =', 'default_pool_size = 100'],
    ...['auth_type = scram-sha-256', 'auth_file = users.txt'],
  ];
  writeFileSync(file('pgbouncer.ini'), `${poolerSettings.join('\n')}\n`);
  writeFileSync(file('users.txt'), `"owner" "${PASSWORD}"\n`);
  serve(PGBOUNCER, 'pgbouncer.ini');
  const pooledUrl = (mode) => `postgres://owner:${PASSWORD}@127.0.0.1:${poolerPort}/${mode}`;
  await eventually(() => runSql(pooledUrl('session'), 'select'));

  return {
    file,
    admin,
    pooledUrl,
    url: (database, host = '127.0.0.1') => `postgres://owner:${PASSWORD}@${host}:${port}/${database}`,
    psql: (url, sql) => run(`${BIN}/psql`, '--no-psqlrc', '--tuples-only', '--no-align', '--command', sql, url).trim(),
    async stop() {
      for (const { child, exited } of servers.toReversed()) {
        child.kill(child.spawnfile === PGBOUNCER ? 'SIGTERM' : 'SIGINT');
        await exited;
      }
      await folder.remove();
    },
  };
}
