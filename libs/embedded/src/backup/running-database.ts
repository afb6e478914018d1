import { readFile } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { Client } from 'pg';
import { messageOf } from '../errors';
import { LOOPBACK, USER } from '../process/server';
import { DATABASE, PASSWORD } from './archive';
import { entriesAt, type ArchiveEntry } from './files';

const WAL = `${DATABASE}/pg_wal`;
const CONNECT_TIMEOUT_MS = 30_000;

/** What PostgreSQL's manual says to leave out of a base backup. These folders stay, but empty. */
const EMPTIED = /\/pg_(wal|replslot|dynshmem|notify|serial|snapshots|stat_tmp|subtrans)\//;
const LEFT_OUT = /\/(postmaster\.(pid|opts)|pg_internal\.init[^/]*|pgsql_tmp[^/]*)$/;

/**
 * A base backup by PostgreSQL's low-level API, since the npm package has neither pg_basebackup nor pg_dump. The files
 * are copied as they change. The first start replays the write-ahead log of that time, and so arrives at its end.
 */
export async function* runningDatabaseEntries(home: string): AsyncGenerator<ArchiveEntry> {
  const client = await connect(home);
  try {
    // The slot keeps the log from being recycled before it is copied. It ends with the connection, as does the backup.
    await client.query(`select pg_create_physical_replication_slot('backup_' || pg_backend_pid(), true, true)`);
    const { first } = await rowOf<'first'>(
      client,
      `select pg_walfile_name(pg_backup_start('leadline', true)) as first`,
    );
    yield* entriesAt(home, DATABASE, (path) => !EMPTIED.test(path) && !LEFT_OUT.test(path));
    const { last, label } = await rowOf<'last' | 'label'>(
      client,
      'select pg_walfile_name(lsn) as last, labelfile as label from pg_backup_stop(false)',
    );
    const labelFile = Buffer.from(label);
    yield { path: `${DATABASE}/backup_label`, content: { size: labelFile.length, chunks: [labelFile] } };
    yield* entriesAt(home, WAL, (path) => path === WAL || isSegmentBetween(basename(path), first, last));
    // Had the server stopped meanwhile, part of the log might be gone.
    await client.query('select');
  } finally {
    await client.end();
  }
}

function isSegmentBetween(name: string, first: string, last: string): boolean {
  return name.length === first.length && name >= first && name <= last;
}

async function rowOf<Column extends string>(client: Client, sql: string): Promise<Record<Column, string>> {
  return (await client.query(sql)).rows[0] as Record<Column, string>;
}

async function connect(home: string): Promise<Client> {
  // Loaded late, so that other commands do not wait for it.
  const { default: pg } = await import('pg');
  try {
    // Its fourth line is the port.
    const pidFile = await readFile(join(home, DATABASE, 'postmaster.pid'), 'utf8');
    const client = new pg.Client({
      host: LOOPBACK,
      port: Number(pidFile.split('\n')[3]),
      user: USER,
      password: (await readFile(join(home, PASSWORD), 'utf8')).trim(),
      database: 'postgres',
      // Both are given, or the user's PGSSLMODE and PGOPTIONS would apply.
      ssl: false,
      options: '-c statement_timeout=0',
      connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    });
    // A broken connection fails the next query.
    client.on('error', () => undefined);
    await client.connect();
    return client;
  } catch (cause) {
    throw new Error(
      `Another Leadline is using ${home}, but its PostgreSQL does not answer (${messageOf(cause)}). ` +
        'Try again once it has started or stopped.',
      { cause },
    );
  }
}
