import { asScope, ignoring, type Collecting, type Collection } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { hasStatus } from './access/api';
import type { Github } from './forms';

export const restRepository = z
  .object({
    id: z.int(),
    name: z.string(),
    full_name: z.string(),
    html_url: z.string(),
    clone_url: z.string(),
    private: z.boolean().optional(),
    archived: z.boolean().optional(),
    size: z.number().optional(),
    has_issues: z.boolean().default(true),
    has_pull_requests: z.boolean().optional(),
  })
  .transform((repository) => ({
    githubId: repository.id,
    name: repository.name,
    fullName: repository.full_name,
    url: repository.html_url,
    cloneUrl: repository.clone_url,
    hasIssues: repository.has_issues,
    // Absent on older GitHub versions, and in items that an earlier Leadline stored.
    hasPullRequests: repository.has_pull_requests,
    isPrivate: repository.private,
    isArchived: repository.archived,
    // The size is rounded, and is updated late.
    mayBeEmpty: repository.size === 0,
  }));
export type Repository = z.infer<typeof restRepository>;

type Context = Pick<Collecting<Github, unknown, unknown>, 'api' | 'scope' | 'storedBy' | 'warn'>;

/** Falls back to the id, because GitHub redirects an old name only until another repository takes it. */
async function fetchRepository({ api, scope: { fields } }: Context): Promise<Repository> {
  const named = await api.read(`/repos/${fields.fullName}`, restRepository).catch(ignoring('notFound'));
  return named?.githubId === fields.githubId ? named : api.read(`/repositories/${fields.githubId}`, restRepository);
}

/** GitHub answers 409 for the commits of an empty repository. */
function isEmpty({ api }: Context, { fullName }: Repository): Promise<boolean> {
  return api.send(`/repos/${fullName}/commits`, { query: { per_page: 1 } }).then(
    () => false,
    (error: unknown) => hasStatus(error, 409),
  );
}

export const repository: Collection<Github, Repository> = {
  name: 'Repository',
  keyOf: ({ githubId }) => String(githubId),
  async *collect(context) {
    const current = await fetchRepository(context);
    const { fullName: saved } = context.scope.fields;
    if (saved.toLowerCase() !== current.fullName.toLowerCase()) {
      context.warn(
        `${saved} is now ${current.fullName}. Change the scope's fullName and cloneUrl, as git still uses the old name.`,
      );
    }
    if (current.isArchived) context.warn(`${current.fullName} is archived, so it will have no new records.`);
    if (current.mayBeEmpty && (await isEmpty(context, current)))
      context.warn(`${current.fullName} has no commits yet.`);
    yield { items: [current] };
  },
  into: asScope('GithubRepo', ({ fullName, url }) => ({ name: fullName, url })),
};

/** The repository as this sync found it, with its path in the REST API. */
export type CurrentRepository = Repository & { path: string };

/**
 * Runs `collect` unless the repository has the feature disabled, in which case it warns. Only some features have a
 * `setting`. For the others, GitHub returns 404 or 410.
 */
export async function* ifFeatureEnabled<Batch>(
  context: Context,
  { name, setting }: { name: string; setting?: 'hasIssues' | 'hasPullRequests' },
  collect: (current: CurrentRepository) => AsyncIterable<Batch>,
): AsyncGenerator<Batch> {
  const [stored] = await context.storedBy(repository).find({});
  const current = stored ?? (await fetchRepository(context));
  if (setting && current[setting] === false) {
    context.warn(`${current.fullName} has ${name} switched off, so none were collected.`);
    return;
  }
  try {
    yield* collect({ ...current, path: `/repos/${current.fullName}` });
  } catch (error) {
    if (!hasStatus(error, 404, 410)) throw error;
    context.warn(`${current.fullName} seems to have ${name} switched off. ${error.message}`);
  }
}
