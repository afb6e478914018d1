import { existsSync } from 'node:fs';
import { mkdir, readdir } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { messageOf } from '../errors';
import { installAtomically } from '../install';
import { isProgram, programsOnPath, run } from '../process/programs';
import { fetchRelease } from './release';

interface Source {
  name: string;
  /** Returns the path of the program, somewhere in the scratch folder. */
  fetch: (scratch: string) => Promise<string>;
}

const APT: Source = { name: "your distribution's package", fetch: fetchAptPackage };
const RELEASE: Source = { name: 'its official release', fetch: fetchRelease };

/** The path of a nats-server: the one on the PATH, else the one in the cache, which is downloaded if need be. */
export async function findNatsServer(cacheFolder: string): Promise<string> {
  const cached = resolve(cacheFolder, 'nats-server');
  const found = [...programsOnPath('nats-server'), cached].find(isProgram);
  if (found) return found;

  const failures: string[] = [];
  for (const { name, fetch } of programsOnPath('apt-get').length > 0 ? [APT, RELEASE] : [RELEASE]) {
    process.stderr.write(`Downloading nats-server from ${name} to ${cached}\n`);
    try {
      await installAtomically(cached, fetch);
      return cached;
    } catch (error) {
      failures.push(`From ${name}: ${messageOf(error).trim()}`);
    }
  }
  throw new Error(['Could not download nats-server. Put one on the PATH, or set NATS_URL.', ...failures].join('\n'));
}

/** Unpacks the distribution's signed package. With lists and a cache of its own, apt needs no root. */
async function fetchAptPackage(scratch: string): Promise<string> {
  const lists = join(scratch, 'lists');
  const cache = join(scratch, 'cache');
  await mkdir(join(lists, 'partial'), { recursive: true });
  await mkdir(join(cache, 'archives', 'partial'), { recursive: true });

  const options = ['-qq', '-o', `Dir::State::Lists=${lists}`, '-o', `Dir::Cache=${cache}`];
  await run('apt-get', [...options, 'update'], scratch);
  await run('apt-get', [...options, 'download', 'nats-server'], scratch);
  const archives = (await readdir(scratch)).filter((name) => name.endsWith('.deb'));
  await run('dpkg-deb', ['-x', ...archives, 'package'], scratch);

  const program = ['sbin', 'bin'].map((bin) => join(scratch, 'package', 'usr', bin, 'nats-server')).find(existsSync);
  if (!program) throw new Error('The package holds no nats-server.');
  return program;
}
