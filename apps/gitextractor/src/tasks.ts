import { isDeepStrictEqual } from 'node:util';
import { name, projectService, Settings, sourcePlugin, type DomainScope } from '@leadline/contracts';
import { Lake, parseLakeId } from '@leadline/lake';
import { Bus } from '@leadline/messaging';
import { defineTasks, loadScope, type ResolvedScope, type TaskContext } from '@leadline/plugin-sdk';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { storeDeployedCommits } from './history/deployed-commits';
import { storeHistory } from './history/store-history';
import { indexManifests } from './manifests/index-manifests';
import { model, type Rules, type Scope } from './model';
import { storeReleases } from './releases/releases';
import { Clone, type Collected } from './remote/clone';
import { gitUrl, locate, webUrlOf } from './remote/git-url';
import { gitDirectoryAt, viewOfLocal } from './remote/local-folder';
import { networkTransport, type Access } from './remote/transport';

const options = z.strictObject({
  repoId: name,
  url: gitUrl,
  /** For display only: a plan must not choose where a connection's credentials travel. */
  proxy: z.string().optional(),
});

interface Extraction {
  task: TaskContext;
  lake: Lake;
  bus: Bus;
  settings: Settings;
  repoId: string;
  url: string;
  clone: Clone;
  /** Set once this task has collected. */
  collected?: Collected;
  /** Absent when the repository is another source's, which then saves its scope and deployments itself. */
  ownScope?: ResolvedScope<Scope, Rules>;
}

@Injectable()
export class Extractions {
  constructor(
    private readonly lake: Lake,
    private readonly bus: Bus,
    private readonly settings: Settings,
  ) {}

  async open({ repoId, url }: z.infer<typeof options>, task: TaskContext): Promise<Extraction> {
    const { lake, bus, settings } = this;
    const id = parseLakeId(repoId);
    const ownScope = id?.plugin === model.name ? await loadScope(task, model, id.connectionId, id.key) : undefined;
    const clone = await Clone.open(settings.get('LEADLINE_HOME'), repoId, task);
    return { task, lake, bus, settings, repoId, url: ownScope?.fields.url ?? url, clone, ownScope };
  }
}

async function askOwnerForAccess({ bus, repoId }: Extraction, url: string): Promise<Access> {
  const owner = parseLakeId(repoId)?.plugin;
  return owner ? bus.call(sourcePlugin(owner), 'gitAccess', { repoId, url }) : {};
}

/** Null if the owner gives no reason. Git's own error is then reported. */
async function askOwnerWhyMissing({ task, bus, repoId }: Extraction): Promise<string | null> {
  const owner = parseLakeId(repoId)?.plugin;
  if (!owner || task.signal.aborted) return null;
  const asking = bus.call(sourcePlugin(owner), 'whyNoRepository', { repoId });
  return asking.then(
    ({ reason }) => reason,
    () => null,
  );
}

async function collectRepo(extraction: Extraction): Promise<void> {
  const { task, url, clone } = extraction;
  const location = locate(url);
  if (location.kind === 'folder') {
    const roots = extraction.settings.get('LEADLINE_GIT_ROOTS') ?? '';
    const source = await gitDirectoryAt(location.path, roots, task.signal);
    extraction.collected = { repository: await viewOfLocal(source, await clone.discard(), task.signal) };
  } else {
    const access = await askOwnerForAccess(extraction, location.url);
    try {
      extraction.collected = await clone.update(networkTransport(location.url, access));
    } catch (error) {
      const reason = await askOwnerWhyMissing(extraction);
      if (!reason) throw error;
      task.warn(`${reason}, so no commits were collected.`);
    }
  }
}

/** As they are now. A hand-written plan has no project. */
async function projectScopes({ projectId }: TaskContext, bus: Bus): Promise<DomainScope[]> {
  return projectId === null ? [] : (await bus.call(projectService, 'describe', { id: projectId })).scopes;
}

async function convertHistory({ task, lake, bus, repoId, clone, collected }: Extraction): Promise<void> {
  const repository = collected?.repository ?? clone.cached;
  if (repository) await storeHistory(lake, repoId, { repository, isFresh: collected !== undefined }, task);
  if (!collected) return;

  const scopes = await projectScopes(task, bus);
  await storeDeployedCommits(lake, { repoId, scopes }, collected, task);
  const holdsManifests = scopes.some(({ rowId, filter }) => rowId === repoId && filter?.manifests);
  if (holdsManifests || (await lake.manifests.isIndexed(repoId))) await indexManifests(lake, repoId, collected, task);
}

/** Tells the other projects of a repository if `convert` gives it new commits or moves its refs. */
async function announcingChanges(
  extraction: Extraction,
  convert: (extraction: Extraction) => Promise<void>,
): Promise<void> {
  const { task, lake, repoId } = extraction;
  const read = async (): Promise<unknown> => [
    await lake.revisions.of([repoId]),
    new Map((await lake.code.refsOf(repoId)).map(({ name, commitSha }) => [name, commitSha])),
  ];
  const before = await read();
  try {
    await convert(extraction);
  } finally {
    if (task.isRetry || !isDeepStrictEqual(await read(), before)) task.changed(repoId);
  }
}

async function saveScope({ lake, repoId, url, ownScope }: Extraction, table: 'repos' | 'cicd_scopes'): Promise<void> {
  if (ownScope) await lake.scopes.save([table], { id: repoId, name: ownScope.fields.name, url: webUrlOf(url) });
}

async function convertReleases(extraction: Extraction): Promise<void> {
  const { task, lake, repoId, url, ownScope } = extraction;
  if (!ownScope) return;
  await saveScope(extraction, 'cicd_scopes');
  const { fields, rules } = ownScope;
  await storeReleases(lake, { repoId, url, name: fields.name, releasePattern: rules.releasePattern }, task.warn);
}

export const tasks = defineTasks({
  options,
  lockKey: ({ repoId }) => repoId,
  provider: Extractions,
  open: (given, task, extractions) => extractions.open(given, task),
  subtasks: [
    { name: 'collectRepo', collects: true, needsCollecting: () => false, run: collectRepo },
    { name: 'convertRepo', entities: ['CODE'], run: (extraction) => saveScope(extraction, 'repos') },
    // Under every entity, because releases are made from the refs that it stores.
    { name: 'convertHistory', run: (extraction) => announcingChanges(extraction, convertHistory) },
    { name: 'convertReleases', entities: ['CICD'], run: convertReleases },
  ],
});
