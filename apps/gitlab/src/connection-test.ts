import { ignoring, requirePermissions, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { projectPath, readVersion, REPORTER, versionWarning } from './api';
import { restProject, type Project } from './project';

const SCOPES_THAT_CLONE = ['api', 'read_repository', 'write_repository'];
const ONE = { per_page: 1 };

/** The lists that a sync reads, by the name shown to the user. */
const LISTS: Record<string, { path: string; feature: keyof Project['features'] }> = {
  issues: { path: 'issues', feature: 'issues' },
  'merge requests': { path: 'merge_requests', feature: 'merge requests' },
  pipelines: { path: 'pipelines', feature: 'pipelines' },
  jobs: { path: 'jobs', feature: 'pipelines' },
  environments: { path: 'environments', feature: 'deployments' },
  deployments: { path: 'deployments', feature: 'deployments' },
};

/** Only classic access tokens report their scopes. Cloning is not tested, as git authenticates differently. */
async function scopeWarning(api: ToolClient): Promise<string | undefined> {
  const token = await api
    .read('/v4/personal_access_tokens/self', z.object({ scopes: z.array(z.string()) }))
    .catch(ignoring('refused', 'notFound', 'permission', 'answer'));
  if (!token?.scopes.includes('read_api') || token.scopes.some((scope) => SCOPES_THAT_CLONE.includes(scope))) return;
  return 'The token lacks the scope read_repository, which GitLab asks for to clone a repository.';
}

/** Requests every list that a sync reads, on one project. Throws if a permission is missing. */
async function accessWarning(api: ToolClient): Promise<string | undefined> {
  const query = { ...ONE, membership: true, simple: true, min_access_level: REPORTER };
  const [sample] = (await api.page('/v4/projects', z.object({ id: z.int() }), { query })).items;
  // Only a warning, because the token may still read public projects, or be an administrator's.
  if (!sample) return 'The token has the Reporter role in no project, and a private one needs that role.';
  const root = projectPath(sample.id);
  const { features } = await api.read(root, restProject);
  const probes = Object.entries(LISTS)
    .filter(([, { feature }]) => features[feature])
    .map(
      ([name, { path }]) => [`the right to read ${name}`, () => api.send(`${root}/${path}`, { query: ONE })] as const,
    );
  await requirePermissions(Object.fromEntries(probes));
  return undefined;
}

export async function testConnection(api: ToolClient): Promise<string> {
  const { username } = await api.read('/v4/user', z.object({ username: z.string() }));
  const warnings = [await accessWarning(api), await scopeWarning(api), versionWarning(await readVersion(api))].filter(
    Boolean,
  );
  return [`Signed in to GitLab as ${username}`, warnings.join(' ')].filter(Boolean).join('. ');
}
