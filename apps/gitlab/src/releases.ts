import { optionalToolText, optionalToolTime, releaseCollection } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE, projectPath } from './api';
import type { Gitlab } from './forms';
import { projectIfEnabled } from './project';

// GitLab has no flag for a prerelease, so the tag must say it.
const PRERELEASE = /\d[-._]?(alpha|beta|rc|pre|preview|dev|canary|nightly|snapshot)(?![a-z])/i;

const restRelease = z
  .object({
    tag_name: z.string(),
    released_at: optionalToolTime,
    upcoming_release: z.boolean().nullish(),
    commit: z.object({ id: z.string() }).nullish(),
    _links: z.object({ self: optionalToolText }).nullish(),
  })
  .transform((release) => ({
    tag: release.tag_name,
    sha: release.commit?.id ?? null,
    url: release._links?.self ?? null,
    publishedAt: release.upcoming_release ? null : release.released_at,
    isPrerelease: PRERELEASE.test(release.tag_name),
  }));

export const releases = releaseCollection<Gitlab>('GitlabRelease', async function* (context) {
  const project = await projectIfEnabled('releases', context);
  if (!project) return;
  const path = `${projectPath(context.scope.fields.gitlabId)}/releases`;
  for await (const { items } of context.api.pages(path, restRelease, { query: FULL_PAGE })) {
    yield { items: items.map((release) => ({ ...release, repositoryUrl: project.url })) };
  }
});
