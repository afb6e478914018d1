import type { Repository } from '../git/git';

/** A file's contents, or the commit of a submodule. */
export interface FileVersion {
  id: string;
  isSubmodule: boolean;
}

export interface CommitFiles {
  sha: string;
  firstParentSha: string | null;
  /** Against the first parent. */
  files: { path: string; before?: FileVersion; after?: FileVersion }[];
}

const LOG = [
  ...['log', '--no-walk=unsorted', '--stdin', '-z', '--format=%H %P', '--raw', '--no-abbrev'],
  ...['--diff-merges=first-parent', '--no-renames', '--no-mailmap', '--ignore-submodules=none'],
];
const MAX_BLOB_BYTES = 1024 * 1024;

function versionOf(mode = '', id = ''): FileVersion | undefined {
  const isSubmodule = mode === '160000';
  return isSubmodule || mode.startsWith('100') ? { id, isSubmodule } : undefined;
}

export async function changedFiles(repository: Repository, shas: string[]): Promise<CommitFiles[]> {
  let log = '';
  for await (const chunk of repository.stream(LOG, shas)) log += chunk;
  const commits: CommitFiles[] = [];
  const fields = log.split('\0').values();
  for (const field of fields) {
    const [first = '', second, beforeId, afterId] = field.trim().split(' ');
    if (first.startsWith(':')) {
      const path = fields.next().value ?? '';
      commits
        .at(-1)
        ?.files.push({ path, before: versionOf(first.slice(1), beforeId), after: versionOf(second, afterId) });
    } else if (first) commits.push({ sha: first, firstParentSha: second ?? null, files: [] });
  }
  return commits;
}

/** Those of these blobs that the repository lacks. `--missing` keeps git from trying to fetch them one by one. */
export async function missingBlobs(repository: Repository, ids: string[]): Promise<string[]> {
  const lookUp = ['rev-list', '--objects', '--no-object-names', '--missing=allow-any', '--ignore-missing', '--stdin'];
  const present = new Set(await repository.read(lookUp, ids));
  return ids.filter((id) => !present.has(id));
}

/** The text of each of these blobs that is neither large nor binary. */
export async function* textsOf(repository: Repository, ids: string[]): AsyncGenerator<[id: string, text: string]> {
  const sizes = await repository.read(['cat-file', '--buffer', '--batch-check=%(objectsize)'], ids);
  const small = ids.filter((_, index) => Number(sizes[index]) <= MAX_BLOB_BYTES);
  let unread = '';
  // In Latin-1 a character is a byte, as the sizes count them.
  for await (const chunk of repository.stream(['cat-file', '--buffer', '--batch'], small, 'latin1')) {
    unread += chunk;
    for (let start = unread.indexOf('\n') + 1; start > 0; start = unread.indexOf('\n') + 1) {
      const [id = '', , size] = unread.slice(0, start - 1).split(' ');
      const end = start + Number(size);
      if (unread.length <= end) break;
      const bytes = Buffer.from(unread.slice(start, end), 'latin1');
      unread = unread.slice(end + 1);
      if (!bytes.includes(0)) yield [id, bytes.toString().replace(/^\uFEFF/, '')];
    }
  }
}
