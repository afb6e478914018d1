import { asScope, type Collecting, type Collection, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { projectPath, readVersion, REPORTER, versionWarning } from './api';
import type { Gitlab, Scope } from './forms';

// Access levels are project settings. Flags such as `issues_enabled` depend on the caller, so they are not used.
const isOn = z
  .string()
  .nullish()
  .transform((level) => level !== 'disabled');

const membership = z.object({ access_level: z.int() }).nullish();

export const restProject = z
  .object({
    path_with_namespace: z.string(),
    web_url: z.string(),
    permissions: z.object({ project_access: membership, group_access: membership }).nullish(),
    repository_access_level: isOn,
    releases_access_level: isOn,
    issues_access_level: isOn,
    merge_requests_access_level: isOn,
    builds_access_level: isOn,
    environments_access_level: isOn,
  })
  .transform(({ permissions, repository_access_level: repository, ...project }) => ({
    path: project.path_with_namespace,
    url: project.web_url,
    /** The token's roles in the project. Empty for an administrator and for a member of an invited group. */
    accessLevels: [permissions?.project_access, permissions?.group_access].flatMap((one) => one?.access_level ?? []),
    features: {
      repository,
      issues: project.issues_access_level,
      'merge requests': repository && project.merge_requests_access_level,
      pipelines: repository && project.builds_access_level,
      deployments: repository && project.builds_access_level && project.environments_access_level,
      releases: repository && project.releases_access_level,
    },
  }));
export type Project = z.infer<typeof restProject>;

type Context = Pick<Collecting<Gitlab, unknown, unknown>, 'api' | 'scope' | 'storedBy' | 'warn'>;

function fetchProject(api: ToolClient, { gitlabId }: Scope): Promise<Project> {
  return api.read(projectPath(gitlabId), restProject);
}

function switchedOff({ path }: Project, feature: string): string {
  return `${path} has ${feature} switched off`;
}

export const project: Collection<Gitlab, Project, { isSupported: boolean }> = {
  name: 'Project',
  version: 2,
  keyOf: (_, { fields }) => String(fields.gitlabId),
  async *collect({ api, scope, cursor, warn }) {
    const current = await fetchProject(api, scope.fields);
    const { pathWithNamespace: saved = current.path } = scope.fields;
    if (saved.toLowerCase() !== current.path.toLowerCase()) {
      warn(`${saved} has moved to ${current.path}. Save the scope again before its old clone URL is reused.`);
    }
    // A server is never downgraded, so one that is new enough is not asked again.
    const version = cursor?.isSupported ? undefined : await readVersion(api);
    const tooOld = versionWarning(version);
    if (tooOld) warn(tooOld);
    if (current.accessLevels.length > 0 && Math.max(...current.accessLevels) < REPORTER) {
      warn(
        `The token's role in ${current.path} is below Reporter, so GitLab may hide pipelines and confidential issues.`,
      );
    }
    yield {
      items: [current],
      cursor: { isSupported: cursor?.isSupported === true || (version !== undefined && !tooOld) },
    };
  },
  into: asScope('GitlabProject', ({ path, url }) => ({ name: path, url, commitUrlPrefix: `${url}/-/commit/` })),
};

/** The project as this sync found it. If the feature is disabled, this warns and returns undefined, to avoid a 403. */
export async function projectIfEnabled(
  feature: keyof Project['features'],
  context: Context,
): Promise<Project | undefined> {
  const [stored] = await context.storedBy(project).find({});
  const current = stored ?? (await fetchProject(context.api, context.scope.fields));
  if (current.features[feature]) return current;
  context.warn(`${switchedOff(current, feature)}, so none were collected.`);
  return undefined;
}

export async function whyNoRepository(api: ToolClient, scope: Scope): Promise<string | undefined> {
  const current = await fetchProject(api, scope);
  return current.features.repository ? undefined : switchedOff(current, 'its repository');
}
