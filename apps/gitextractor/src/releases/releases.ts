import { DEFAULT_RELEASE_PATTERN } from '@leadline/contracts';
import type { Deployment, Lake } from '@leadline/lake';
import { TAG_PREFIX } from '../history/refs';
import { chooseReleases, type Repository } from './choice';
import { spansToSearch, withLateTagsRedated } from './late-tags';
import type { Tag } from './version-tags';

interface Source extends Repository {
  repoId: string;
  url: string;
}

function deploymentOf(tag: Tag, { repoId, url, releasePattern }: Source): Deployment {
  const { name } = tag;
  return {
    id: `${repoId}:${name}`,
    cicdScopeId: repoId,
    name,
    deploymentKey: name,
    displayTitle: name,
    url: null,
    origin: 'TAG',
    cicdTaskId: null,
    result: 'SUCCESS',
    environment: 'PRODUCTION',
    isEnvironmentInferred: releasePattern === DEFAULT_RELEASE_PATTERN,
    originalEnvironment: null,
    startedDate: tag.createdDate,
    finishedDate: tag.createdDate,
    commits: [{ commitSha: tag.commitSha, repoUrl: url, refName: name }],
  };
}

async function redateLateTags(lake: Lake, releases: Tag[]): Promise<Tag[]> {
  const dates = await lake.code.commitDates(releases.map(({ commitSha }) => commitSha));
  const dated = releases.map((tag) => ({ ...tag, committedDate: dates.get(tag.commitSha) ?? new Date(0) }));
  return withLateTagsRedated(dated, await lake.code.parentsWithin(spansToSearch(dated)));
}

export async function readTags(lake: Lake, repoId: string): Promise<Tag[]> {
  return (await lake.code.refsOf(repoId))
    .filter(({ refType }) => refType === 'TAG')
    .map(({ name, commitSha, createdDate = null }) => ({
      name: name.slice(TAG_PREFIX.length),
      commitSha,
      createdDate,
    }));
}

/** Makes a deployment of each release tag. It reads the lake alone, so a changed pattern needs no clone. */
export async function storeReleases(lake: Lake, source: Source, warn: (message: string) => void): Promise<void> {
  const { repoId } = source;
  const { releases, warning, notice } = chooseReleases(await readTags(lake, repoId), source);
  const deployments = (await redateLateTags(lake, releases)).map((tag) => deploymentOf(tag, source));
  await lake.cicd.replaceDeployments(repoId, deployments);
  if (notice) await lake.notices.save([{ scopeId: repoId, code: 'releaseTags', ...notice }]);
  else await lake.notices.clear(repoId, 'releaseTags');
  if (warning) warn(warning);
}
