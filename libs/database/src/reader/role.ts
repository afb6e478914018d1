import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { escapeIdentifier, escapeLiteral } from 'pg';
import type { Store } from '../store';

const PREFIX = 'leadline_reader_';
const MAX_NAME_BYTES = 63;
const SCRAM_ITERATIONS = 4096;
// So that a dashboard cannot take the connections that the services need.
const CONNECTION_LIMIT = 20;

/** Roles belong to the whole server, so each database gets its own, or one password would open them all. */
function readerRoleOf(database: string): string {
  const fits = Buffer.byteLength(PREFIX + database) <= MAX_NAME_BYTES;
  return PREFIX + (fits ? database : createHash('md5').update(database).digest('hex'));
}

/** The reader's URL for the database that `databaseUrl` names in its path. */
export function readerUrl(databaseUrl: string, password: string): string {
  const url = new URL(databaseUrl);
  url.username = encodeURIComponent(readerRoleOf(decodeURIComponent(url.pathname.slice(1))));
  url.password = encodeURIComponent(password);
  return url.href;
}

export async function readerOf(store: Store): Promise<{ database: string; role: string; exists: boolean }> {
  const [current] = await store.query<{ name: string }>('select current_database() as name');
  const database = current?.name ?? '';
  const role = readerRoleOf(database);
  const found = await store.query('select from pg_roles where rolname = $1', [role]);
  return { database, role, exists: found.length > 0 };
}

/** Creates the reader's role if need be. Needs CREATEROLE. */
export function setReaderPassword(store: Store, password: string): Promise<void> {
  return store.transaction(async (transaction) => {
    await transaction.lock('reader', 'role');
    const { role, exists } = await readerOf(transaction);
    const name = escapeIdentifier(role);
    if (!exists) await transaction.query(`create role ${name} login connection limit ${CONNECTION_LIMIT}`);
    await transaction.query(`alter role ${name} password ${escapeLiteral(scramVerifier(password))}`);
  });
}

/** Hashed here, as psql does, because the server may log the statement. */
function scramVerifier(password: string): string {
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, SCRAM_ITERATIONS, 32, 'sha256');
  const key = (purpose: string): Buffer => createHmac('sha256', salted).update(purpose).digest();
  const storedKey = createHash('sha256').update(key('Client Key')).digest('base64');
  return `SCRAM-SHA-256$${SCRAM_ITERATIONS}:${salt.toString('base64')}$${storedKey}:${key('Server Key').toString('base64')}`;
}
