import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ConnectionOptions } from 'node:tls';
import { messageOf } from '@leadline/contracts';
import { Client, DatabaseError, type ClientConfig } from 'pg';

const CONNECT_TIMEOUT_MS = 60_000;
/** How PostgreSQL and PgBouncer refuse a connection for having TLS, or for lacking it. */
const REFUSED_BY_RULE = ['28000', '08P01'];

export interface Connection {
  config: ClientConfig;
  /** On the server. The URL may leave it out, or give a pooler's alias. */
  database: string;
}

/** The driver's settings for a URL, tried once. The driver's own reading of `sslmode` differs from psql's. */
export async function resolveConnection(databaseUrl: string): Promise<Connection> {
  const [first, fallback] = candidatesFor(databaseUrl);
  try {
    return await verified(first);
  } catch (error) {
    if (!fallback || !mayDependOnTls(error)) throw error;
    return verified(fallback);
  }
}

/** What libpq would try for this URL, in order. */
function candidatesFor(databaseUrl: string): [ClientConfig, ClientConfig?] {
  const url = new URL(databaseUrl);
  const take = (name: string): string | undefined => {
    const value = url.searchParams.get(name) ?? process.env[`PG${name.toUpperCase()}`];
    url.searchParams.delete(name);
    return value === '' ? undefined : value;
  };
  const [driverFlag, givenMode, rootCert, cert, key] = ['ssl', 'sslmode', 'sslrootcert', 'sslcert', 'sslkey'].map(take);
  const mode = givenMode ?? defaultMode(driverFlag, rootCert);
  const { host } = new Client({ connectionString: url.href });

  const plain = { connectionString: url.href, keepAlive: true, ssl: false };
  if (mode === 'disable' || host.startsWith('/')) return [plain];

  const ca = rootCert === 'system' ? undefined : readPem(rootCert, 'root.crt');
  // Without `host`, Node compares the certificate of an IP address with "localhost".
  const files = { host, ca, cert: readPem(cert, 'postgresql.crt'), key: readPem(key, 'postgresql.key') };
  const tls = (checks: ConnectionOptions): ClientConfig => ({ ...plain, ssl: { ...files, ...checks } });
  const encrypted = tls(ca ? { checkServerIdentity: () => undefined } : { rejectUnauthorized: false });
  if (rootCert === 'system' && mode !== 'verify-full') throw new Error('sslrootcert=system needs sslmode=verify-full');

  switch (mode) {
    case 'allow':
      return [plain, encrypted];
    case 'prefer':
      return [encrypted, plain];
    case 'require':
      return [encrypted];
    // Anyone can get a certificate from a public authority, so without a root certificate the name is checked too.
    case 'verify-ca':
      return [ca ? encrypted : tls({})];
    case 'verify-full':
      return [tls({})];
    case 'no-verify':
      return [tls({ rejectUnauthorized: false })];
    default:
      throw new Error(`sslmode "${mode}" is none of disable, allow, prefer, require, verify-ca and verify-full`);
  }
}

/** `ssl=true` and `no-verify` are node-postgres's own spellings. */
function defaultMode(driverFlag: string | undefined, rootCert: string | undefined): string {
  if (driverFlag === 'no-verify') return driverFlag;
  if (driverFlag === '0' || driverFlag === 'false') return 'disable';
  return driverFlag !== undefined || rootCert === 'system' ? 'verify-full' : 'prefer';
}

function readPem(givenPath: string | undefined, defaultName: string): string | undefined {
  const path = givenPath ?? join(homedir(), '.postgresql', defaultName);
  return givenPath !== undefined || existsSync(path) ? readFileSync(path, 'utf8') : undefined;
}

/** A server that is down or busy must not decide, for the life of the process, whether connections are encrypted. */
function mayDependOnTls(error: unknown): boolean {
  if (error instanceof DatabaseError) return REFUSED_BY_RULE.includes(error.code ?? '');
  return /SSL|TLS|certificate/i.test(messageOf(error));
}

/** Refuses transaction pooling, under which one service's search path would apply to another's queries. */
function verified(config: ClientConfig): Promise<Connection> {
  return withClient(config, async (client) => {
    const { pid, database } = await backendOf(client);
    // A pooler makes up the process id that it announces.
    const isDirect = 'processID' in client && client.processID === pid;
    if (isDirect || ((await backendOf(client)).pid === pid && (await withClient(config, backendOf)).pid !== pid)) {
      return { config, database };
    }
    throw new Error('the pooler shares connections between clients. Set its pool_mode to "session"');
  });
}

async function backendOf(client: Client): Promise<{ pid: number; database: string }> {
  const { rows } = await client.query('select pg_backend_pid() as pid, current_database() as database');
  return rows[0] as { pid: number; database: string };
}

async function withClient<Result>(config: ClientConfig, work: (client: Client) => Promise<Result>): Promise<Result> {
  // A copy, because the driver hides the private key from whoever copies the object later.
  const ssl = typeof config.ssl === 'object' && { ...config.ssl };
  const client = new Client({ ...config, ssl, connectionTimeoutMillis: CONNECT_TIMEOUT_MS });
  client.on('error', () => undefined);
  try {
    await client.connect();
    return await work(client);
  } finally {
    await client.end();
  }
}
