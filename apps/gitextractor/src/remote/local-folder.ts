import { realpath, writeFile } from 'node:fs/promises';
import { delimiter, join, resolve, sep } from 'node:path';
import { Failure } from '@leadline/contracts';
import { GitError, Repository, runGit } from '../git/git';

function realPathOf(path: string): Promise<string | undefined> {
  return realpath(path).catch(() => undefined);
}

/** The real path of `path`, if it exists. Outside the roots, the answer does not tell whether it does. */
async function confine(path: string, roots: string): Promise<string | undefined> {
  const real = await realPathOf(path);
  const listed = roots.split(delimiter).filter(Boolean);
  const allowed = await Promise.all(listed.map(async (root) => (await realPathOf(root)) ?? resolve(root)));
  if (allowed.some((root) => join(real ?? resolve(path), sep).startsWith(join(root, sep)))) return real;
  throw new Failure('forbidden', `${path} is not under a folder that LEADLINE_GIT_ROOTS lists`);
}

async function inspect(folder: string, signal: AbortSignal): Promise<string[]> {
  const questions = ['--git-common-dir', '--is-shallow-repository', '--show-prefix'];
  try {
    return await runGit(['-C', folder, 'rev-parse', ...questions], { signal, config: { 'safe.directory': '*' } });
  } catch (error) {
    if (!(error instanceof GitError)) throw error;
    const cause = error.message.startsWith('not a git repository') ? '' : `: ${error.message}`;
    throw new Failure('invalid', `${folder} is not a git repository${cause}`);
  }
}

/** The git directory of a repository on this machine, which must lie under one of `roots`, a list in the form of PATH. */
export async function gitDirectoryAt(path: string, roots: string, signal: AbortSignal): Promise<string> {
  const folder = await confine(path, roots);
  if (!folder) throw new Failure('invalid', `${path} is not a git repository: there is no such folder`);
  const [commonDirectory = '', isShallow, prefix] = await inspect(folder, signal);
  if (prefix) throw new Failure('invalid', `${path} is not a git repository but a folder in one: name its top folder`);
  // A `.git` that is a file or a link may lead out of the roots.
  const gitDirectory = (await confine(resolve(folder, commonDirectory), roots)) ?? folder;
  if (isShallow === 'true') {
    throw new Failure('invalid', `${path} is a shallow clone, which lacks history: run "git fetch --unshallow" in it`);
  }
  return gitDirectory;
}

// A folder may be another user's: upload-pack is made to serve untrusted repositories, and runs none of their hooks.
const UPLOAD_PACK = "git -c safe.directory='*' upload-pack --strict";
const SHA_256_LENGTH = 64;

/**
 * Makes `directory` a repository with the refs of a local one, whose objects it reads in place: a clone would take
 * longer than all the rest of a sync. Running git in the source itself would obey the source's configuration.
 */
export async function viewOfLocal(source: string, directory: string, signal: AbortSignal): Promise<Repository> {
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
