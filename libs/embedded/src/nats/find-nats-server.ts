import { resolve } from 'node:path';
import { messageOf } from '../errors';
import { install } from '../install';
import { isProgram, programsOnPath } from '../process/programs';
import { fetchAptPackage } from './apt-package';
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
      await install(cached, fetch);
      return cached;
    } catch (error) {
      failures.push(`From ${name}: ${messageOf(error).trim()}`);
    }
  }
  throw new Error(['Could not download nats-server. Put one on the PATH, or set NATS_URL.', ...failures].join('\n'));
}
