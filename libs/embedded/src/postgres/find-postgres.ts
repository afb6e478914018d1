import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isProgram, programsOnPath, type Account } from '../process/programs';
import { packagedPrograms } from './npm-package';

/** Any build of one major version opens a home's data, and no build of another does. */
export const MAJOR = '18';

/** Debian and Ubuntu keep the server off the PATH. */
const DEBIAN_SERVER = `/usr/lib/postgresql/${MAJOR}/bin/postgres`;
const VERSION_TIMEOUT_MS = 5000;

/** The folder of PostgreSQL's programs. The machine's own come first, since its packages keep them patched. */
export async function findPostgres(folder: string, account: Account | undefined): Promise<string> {
  const installed = [...programsOnPath('postgres'), DEBIAN_SERVER]
    .filter(isProgram)
    .map((server) => dirname(realpathSync(server)))
    .find((bin) => isProgram(join(bin, 'initdb')) && majorOf(join(bin, 'postgres'), account) === MAJOR);
  return installed ?? packagedPrograms(folder, account);
}

/** Nothing for a server that the account cannot run. */
function majorOf(server: string, account: Account | undefined): string | undefined {
  const options = { ...account, cwd: '/', env: {}, timeout: VERSION_TIMEOUT_MS };
  const { error, stdout } = spawnSync(server, ['--version'], options);
  return error ? undefined : /\(PostgreSQL\) (\d+)\./.exec(stdout.toString())?.[1];
}
