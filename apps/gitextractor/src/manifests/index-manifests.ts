import type { Lake, ManifestChange, ManifestReference } from '@leadline/lake';
import type { TaskContext } from '@leadline/plugin-sdk';
import { GitError } from '../git/git';
import { presentIn } from '../history/refs';
import type { Collected } from '../remote/clone';
import { changedFiles, missingBlobs, textsOf, type CommitFiles, type FileVersion } from './changed-files';
import { mayBeManifest, referencesIn } from './references';

const COMMITS_AT_ONCE = 1000;
const BLOBS_AT_ONCE = 5000;

/** By blob and path, since parsing depends on the file's name. */
type Parsed = Map<string, Map<string, ManifestReference[]>>;

function* batchesOf<Item>(items: Item[], size: number): Generator<Item[]> {
  for (let start = 0; start < items.length; start += size) yield items.slice(start, start + size);
}

async function parseBlobs({ repository, fetch }: Collected, files: CommitFiles['files']): Promise<Parsed> {
  const parsed: Parsed = new Map();
  for (const { path, before, after } of files) {
    for (const version of [before, after]) {
      if (!version || version.isSubmodule) continue;
      parsed.set(version.id, (parsed.get(version.id) ?? new Map<string, ManifestReference[]>()).set(path, []));
    }
  }
  for (const ids of batchesOf([...parsed.keys()], BLOBS_AT_ONCE)) {
    const missing = await missingBlobs(repository, ids);
    if (missing.length > 0) {
      if (!fetch)
        throw new Error("Cannot read the manifests: the folder lacks files' contents, as a partial clone does");
      await fetch('blobs', missing).catch((error: unknown) => {
        throw error instanceof GitError
          ? new Error(`Cannot fetch the manifests: ${error.message}`, { cause: error })
          : error;
      });
    }
    for await (const [id, text] of textsOf(repository, ids)) {
      const byPath = parsed.get(id);
      for (const path of byPath?.keys() ?? []) byPath?.set(path, referencesIn(path, text));
    }
  }
  return parsed;
}

function changesOf({ path, before, after }: CommitFiles['files'][0], parsed: Parsed): ManifestChange[] {
  const referencesOf = (version?: FileVersion): ManifestReference[] => {
    if (!version) return [];
    return version.isSubmodule ? [{ name: version.id, image: path }] : (parsed.get(version.id)?.get(path) ?? []);
  };
  const keyOf = ({ name, image }: ManifestReference): string => `${name} ${image}`;
  const onlyIn = (these: ManifestReference[], others: ManifestReference[], isAdded: boolean): ManifestChange[] => {
    const shared = new Set(others.map(keyOf));
    return these.filter((each) => !shared.has(keyOf(each))).map((each) => ({ ...each, path, isAdded }));
  };
  const [old, current] = [referencesOf(before), referencesOf(after)];
  return [...onlyIn(old, current, false), ...onlyIn(current, old, true)];
}

/** Indexes the stored commits that are not indexed yet. Each batch is stored by itself, so an interrupted run loses little. */
export async function indexManifests(
  lake: Lake,
  repoId: string,
  source: Collected,
  { progress }: Pick<TaskContext, 'progress'>,
): Promise<void> {
  // The lake keeps commits that a force push has taken from git.
  const unindexed = await lake.manifests.unindexed(repoId);
  const present = await presentIn(source.repository, new Set(unindexed));
  let indexed = 0;
  for (const shas of batchesOf(
    unindexed.filter((sha) => present.has(sha)),
    COMMITS_AT_ONCE,
  )) {
    const commits = await changedFiles(source.repository, shas);
    const parsed = await parseBlobs(
      source,
      commits.flatMap(({ files }) => files.filter(({ path }) => mayBeManifest(path))),
    );
    await lake.manifests.add(
      repoId,
      commits.map(({ files, ...commit }) => ({ ...commit, changes: files.flatMap((file) => changesOf(file, parsed)) })),
    );
    progress((indexed += shas.length), present.size);
  }
}
