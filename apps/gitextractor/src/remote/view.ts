import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { runGit } from '../git/git';
import { Repository } from '../git/repository';

// A folder may be another user's: upload-pack is made to serve untrusted repositories, and runs none of their hooks.
const UPLOAD_PACK = "git -c safe.directory='*' upload-pack --strict";
const SHA_256_LENGTH = 64;

/**
 * Makes `directory` a repository with the refs of a local one, whose objects it reads in place: a clone would take
 * longer than all the rest of a sync. Running git in the source itself would obey the source's configuration.
 */
export async function viewOf(source: string, directory: string, signal: AbortSignal): Promise<Repository> {
  const list = ['ls-remote', '--heads', '--tags', '--refs', `--upload-pack=${UPLOAD_PACK}`, '--', source];
  const refs = await runGit(list, { signal, environment: { GIT_ALLOW_PROTOCOL: 'file' } });
  const hash = refs[0]?.indexOf('\t') === SHA_256_LENGTH ? 'sha256' : 'sha1';
  await runGit(['init', '--quiet', '--bare', '--template=', '--', directory], {
    signal,
    environment: { GIT_DEFAULT_HASH: hash, GIT_DEFAULT_REF_FORMAT: 'files' },
  });
  await writeFile(join(directory, 'packed-refs'), refs.map((line) => `${line.replace('\t', ' ')}\n`).join(''));
  return new Repository(directory, { signal, environment: { GIT_OBJECT_DIRECTORY: join(source, 'objects') } });
}
