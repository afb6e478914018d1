import {
  allNodes,
  fallingBackToRest,
  nodePage,
  optionalToolText,
  optionalToolTime,
  releaseCollection,
  type Sampling,
  type NodePage,
  type Page,
  type Release,
} from '@leadline/plugin-sdk';
import { z } from 'zod';
import { hasStatus } from './access/api';
import type { Github } from './forms';
import { RELEASES } from './graphql/queries';
import { FULL_PAGE } from './lists';
import { ifFeatureEnabled, type CurrentRepository } from './repository';

type ListedRelease = Omit<Release, 'repositoryUrl'>;

const releasePage = z
  .object({ repository: z.object({ releases: nodePage }) })
  .transform(({ repository }) => repository.releases);

const graphqlRelease = z
  .object({
    tagName: z.string(),
    tagCommit: z.object({ oid: z.string() }).nullable(),
    url: optionalToolText,
    isDraft: z.boolean(),
    isPrerelease: z.boolean(),
    publishedAt: optionalToolTime,
  })
  .transform(({ tagName, tagCommit, isDraft, publishedAt, ...release }): ListedRelease => ({
    ...release,
    tag: tagName,
    sha: tagCommit?.oid ?? null,
    publishedAt: isDraft ? null : publishedAt,
  }));

/**
 * REST does not give the tag's commit. `target_commitish` is usually a branch name, and only used to create the tag.
 */
const restRelease = z
  .object({
    tag_name: z.string(),
    html_url: optionalToolText,
    draft: z.boolean(),
    prerelease: z.boolean(),
    published_at: optionalToolTime,
  })
  .transform((release): ListedRelease => ({
    tag: release.tag_name,
    sha: null,
    url: release.html_url,
    isPrerelease: release.prerelease,
    publishedAt: release.draft ? null : release.published_at,
  }));

type Context = Sampling<Github, Release>;

async function* viaRest(
  { api, warn }: Context,
  { path, fullName }: CurrentRepository,
): AsyncGenerator<ListedRelease[]> {
  try {
    for await (const { items } of api.pages(`${path}/releases`, restRelease, { query: FULL_PAGE })) yield items;
  } catch (error) {
    if (!hasStatus(error, 422)) throw error;
    warn(`REST lists no more than 1,000 releases of ${fullName}, so older ones may be missing.`);
  }
}

async function viaGraphql({ api }: Context, { fullName }: CurrentRepository): Promise<ListedRelease[]> {
  const [owner, name] = fullName.split('/');
  const pageAfter = (after: string | null): Promise<NodePage> =>
    api.graphql('/graphql', releasePage, { query: RELEASES, variables: { owner, name, after } });
  return api.wellFormed(
    graphqlRelease,
    await allNodes(await pageAfter(null), pageAfter),
    `The releases of ${fullName}`,
  );
}

async function* published(context: Context, repository: CurrentRepository): AsyncGenerator<Page<Release>> {
  const keyOf = (release: Release): string => releases.keyOf(release, context.scope);
  // Only GraphQL gives a tag's commit, and lists every release.
  const all = await viaGraphql(context, repository).catch(fallingBackToRest(context.warn));
  for await (const page of all ? [all] : viaRest(context, repository)) {
    // A draft may name the tag of a published release, or none at all.
    const fresh = page
      .filter(({ publishedAt }) => publishedAt !== null)
      .map((release) => ({ ...release, repositoryUrl: repository.url }));
    const known = await context.stored.get(fresh.filter(({ sha }) => sha === null).map(keyOf));
    yield {
      items: fresh.map((release) => ({ ...release, sha: release.sha ?? known.get(keyOf(release))?.sha ?? null })),
    };
  }
}

export const releases = releaseCollection<Github>('GithubRelease', (context) =>
  ifFeatureEnabled(context, { name: 'releases' }, (repository) => published(context, repository)),
);
