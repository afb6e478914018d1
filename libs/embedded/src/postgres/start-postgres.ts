import { existsSync } from 'node:fs';
import { chmod, chown, mkdir, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { readOrCreateSecret } from '../home';
import { canExecute, isRoot, NOBODY, type Account } from '../process/programs';
import { LOOPBACK, loopbackUrl, startServer, USER, type EmbeddedServer } from '../process/server';
import { INHERITED_FOLDER, ServerDirectory } from '../process/server-directory';
import { findPostgres, MAJOR } from './find-postgres';

interface PostgresOptions {
  /** A server that is still running in this folder is stopped first. */
  folder: string;
  /** False trades safety in a power cut for speed. */
  durable?: boolean;
  /** Fixed by the first start; random by default. */
  password?: string;
  port?: number;
}

interface Cluster {
  directory: ServerDirectory;
  account: Account | undefined;
  /** The server's folder, by a path that the account may use. */
  reachableFolder: string;
  bin: string;
  password: string;
  durable: boolean;
}

/** Left to itself, initdb silently picks SQL_ASCII when LANG is unset. */
const UTF8 = ['--encoding=UTF8', '--locale=C', '--locale-provider=builtin', '--builtin-locale=C.UTF-8'];
const SETTINGS = [`listen_addresses=${LOOPBACK}`, 'unix_socket_directories=', 'max_connections=200', 'timezone=UTC'];
const NOT_DURABLE = ['fsync=off', 'synchronous_commit=off', 'full_page_writes=off'];

export function startPostgres(options: PostgresOptions): Promise<EmbeddedServer> {
  const folder = resolve(options.folder);
  const { durable = true, port } = options;
  // PostgreSQL refuses to run as root.
  const account = isRoot() ? NOBODY : undefined;

  return ServerDirectory.use(folder, async (directory) => {
    const reachableFolder = account ? await grantAccess(account, folder) : folder;
    const bin = await findPostgres(folder, account);
    const password = clusterPassword(folder, options.password);

    const data = join(folder, 'data');
    if (!existsSync(data)) await createCluster({ directory, account, reachableFolder, bin, password, durable });
    await requireMajor(data);
    // Nothing runs here now, but PostgreSQL refuses to start if the recorded pid has been reused.
    await rm(join(data, 'postmaster.pid'), { force: true });

    const settings = [...SETTINGS, ...(durable ? [] : NOT_DURABLE)].flatMap((setting) => ['-c', setting]);
    return startServer(directory, {
      name: 'PostgreSQL',
      port,
      readyLine: 'ready to accept connections',
      command: (chosenPort) => ({
        program: join(bin, 'postgres'),
        args: ['-D', join(reachableFolder, 'data'), '-p', String(chosenPort), ...settings],
        account,
      }),
      url: (chosenPort) => `${loopbackUrl('postgres', password, chosenPort)}/postgres`,
    });
  });
}

/** Opens this folder to the account, but not its parents, and returns a path to it that the account may use. */
async function grantAccess(account: Account, folder: string): Promise<string> {
  await chmod(folder, 0o711);
  if (canExecute(account, folder)) return folder;
  if (existsSync('/proc/self/fd')) return INHERITED_FOLDER;
  throw new Error(
    `PostgreSQL cannot run as root, and user ${account.uid} may not enter the folders above ${folder}. ` +
      'Run Leadline as a normal user, or open those folders with "chmod o+x".',
  );
}

function clusterPassword(folder: string, wanted: string | undefined): string {
  const file = join(folder, 'password');
  if (existsSync(join(folder, 'data')) && !existsSync(file) && wanted === undefined) {
    throw new Error(`${file} is missing, and the database beside it needs it. Restore it from a backup.`);
  }
  const password = readOrCreateSecret(file, wanted);
  if (wanted !== undefined && wanted !== password) {
    throw new Error(`The database in ${folder} was created with another password.`);
  }
  return password;
}

/** Works in a staging folder, so that an interrupted initdb leaves no partial database. */
async function createCluster({ directory, account, reachableFolder, bin, password, durable }: Cluster): Promise<void> {
  const staging = join(directory.folder, 'staging');
  await rm(staging, { recursive: true, force: true });
  await mkdir(staging, { mode: 0o700 });
  await writeFile(join(staging, 'password'), password, { mode: 0o600 });
  if (account) {
    for (const path of [join(staging, 'password'), staging]) await chown(path, account.uid, account.gid);
  }

  const initdb = await directory.spawn({
    program: join(bin, 'initdb'),
    args: [
      `--pgdata=${join(reachableFolder, 'staging', 'data')}`,
      `--pwfile=${join(reachableFolder, 'staging', 'password')}`,
      `--username=${USER}`,
      '--auth=scram-sha-256',
      ...UTF8,
      ...(durable ? [] : ['--no-sync']),
    ],
    account,
  });
  if (!(await initdb.ended)) throw directory.failure('PostgreSQL could not create its database');
  await rename(join(staging, 'data'), join(directory.folder, 'data'));
  await rm(staging, { recursive: true });
}

async function requireMajor(data: string): Promise<void> {
  const recorded = (await readFile(join(data, 'PG_VERSION'), 'utf8')).trim();
  if (recorded === MAJOR) return;
  throw new Error(
    `${data} holds data of PostgreSQL ${recorded}, which the embedded PostgreSQL ${MAJOR} cannot open. ` +
      `Convert it with pg_upgrade, or serve it with PostgreSQL ${recorded} and set DATABASE_URL.`,
  );
}
