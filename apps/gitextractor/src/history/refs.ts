import type { Ref } from '@leadline/lake';
import type { Repository } from '../git/git';
import { dateOf } from './commits';

export const TAG_PREFIX = 'refs/tags/';

const FORMAT = '--format=%(objectname) %(refname) %(creatordate:unix) %(*committerdate:unix)';

/** The branches and tags that lead to a commit. */
export async function readRefs(repository: Repository): Promise<Ref[]> {
  const listed = (await repository.read(['for-each-ref', FORMAT, 'refs/heads/', TAG_PREFIX])).map((line) =>
    line.split(' '),
  );
  // for-each-ref looks through one tag only, and tags can nest.
  const targets = await repository.read(
    ['cat-file', '--buffer', '--batch-check=%(objecttype) %(objectname)'],
    listed.map(([object = '']) => `${object}^{}`),
  );
  return listed.flatMap(([, name = '', created, committed], index): Ref[] => {
    const [type, commitSha] = targets[index]?.split(' ') ?? [];
    if (type !== 'commit' || !commitSha) return [];
    const refType = name.startsWith(TAG_PREFIX) ? 'TAG' : 'BRANCH';
    return [{ name, refType, commitSha, createdDate: dateOf(created) ?? dateOf(committed) ?? null }];
  });
}

export function tipsOf(refs: Ref[]): Set<string> {
  return new Set(refs.map(({ commitSha }) => commitSha));
}

/** Those of these commits that the repository has. `--missing` keeps git from trying to fetch the others. */
export async function presentIn(repository: Repository, shas: Set<string>): Promise<Set<string>> {
  const lookUp = ['rev-list', '--missing=allow-any', '--ignore-missing', '--no-walk', '--stdin'];
  return new Set(shas.size > 0 ? await repository.read(lookUp, [...shas]) : []);
}
