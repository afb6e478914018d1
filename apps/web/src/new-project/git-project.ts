import { Failure, freeName, hasEnded, LIMITS, projectService, runnerService, type Project } from '@leadline/contracts';
import { client } from '../api/client';
import { fetchScopes, putScopes } from '../connections/scopes/scopes';
import type { ScopeRef } from '../settings/scopes/selection';

// A mistyped or private URL fails within this time. A clone that takes longer is followed on the dashboard.
const CLONE_WAIT_MS = 8000;
const POLL_MS = 300;

function hasOnlyScope({ blueprint }: Project, { pluginName, connectionId, scopeId }: ScopeRef): boolean {
  return (
    blueprint.connections.length === 1 &&
    blueprint.connections.every(
      (held) =>
        held.pluginName === pluginName &&
        held.connectionId === connectionId &&
        held.scopes.length === 1 &&
        held.scopes.every((scope) => scope.scopeId === scopeId),
    )
  );
}

async function projectFor(scope: ScopeRef, wanted: string, created: CreatedPaths): Promise<Project> {
  const { projects } = await client.call(projectService, 'listProjects', {
    keyword: wanted,
    pageSize: LIMITS.pageSize,
  });
  const known = projects.find((project) => hasOnlyScope(project, scope));
  if (known) return known;
  const { scopeId, ...connection } = scope;
  const name = freeName(
    wanted,
    projects.map((project) => project.name),
  );
  const blueprint = { connections: [{ ...connection, scopes: [{ scopeId }] }] };
  const project = await client.call(projectService, 'createProject', {
    body: { name, metrics: [{ pluginName: 'dora' }], blueprint },
  });
  created.push(`/projects/${encodeURIComponent(name)}`);
  return project;
}

/** A sync's first task is the clone. */
async function requireClone(pipelineId: number): Promise<void> {
  for (const deadline = Date.now() + CLONE_WAIT_MS; Date.now() < deadline;) {
    const [clone] = (await client.call(runnerService, 'listTasks', { id: pipelineId, pageSize: 1 })).tasks;
    if (clone?.status === 'TASK_FAILED') throw new Failure('invalid', clone.message);
    if (!clone || hasEnded(clone.status)) return;
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
  }
}

/** Finds or creates a repository's project, and starts its sync. If that fails, whatever it created is deleted. */
export async function createGitProject(url: string): Promise<Project> {
  const created: CreatedPaths = [];
  try {
    const project = await projectFor(await gitScopeFor(url, created), repositoryName(url), created);
    const run = await client.call(projectService, 'triggerBlueprint', { id: project.blueprint.id });
    await requireClone(run.id);
    return project;
  } catch (error) {
    // Errors during cleanup are ignored, so that the original one is shown.
    for (const path of created.toReversed()) await client.send('DELETE', path).catch(() => undefined);
    throw error;
  }
}

const MAX_NAME_LENGTH = 100;

/** The last part of a git URL or folder, without `.git`. */
export function repositoryName(url: string): string {
  const parts = url.split(/[/\\:]/).map((part) => part.replace(/\.git$/, '').trim());
  const name = parts.findLast((part) => /[^.]/.test(part)) ?? 'repository';
  return Array.from(name).slice(0, MAX_NAME_LENGTH).join('');
}

const PLUGIN = 'gitextractor';
const CONNECTIONS = `/plugins/${PLUGIN}/connections`;

interface GitConnection {
  id: number;
  name: string;
  endpoint?: string | null;
}

/** The API paths of what has been created, oldest first, to delete if a later step fails. */
type CreatedPaths = string[];

/** A connection with credentials for the URL's host, or else one without a host. */
function connectionFor(url: string, connections: GitConnection[]): GitConnection | undefined {
  const origin = URL.parse(url)?.origin;
  return (
    connections.find(({ endpoint }) => endpoint && new URL(endpoint).origin === origin) ??
    connections.find(({ endpoint }) => !endpoint)
  );
}

async function addConnection(others: GitConnection[], created: CreatedPaths): Promise<GitConnection> {
  const name = freeName(
    'Git',
    others.map((other) => other.name),
  );
  const connection = await client.send<GitConnection>('POST', CONNECTIONS, { name });
  created.push(`${CONNECTIONS}/${connection.id}`);
  return connection;
}

/** The saved scope that has this URL, or a new one. */
async function gitScopeFor(url: string, created: CreatedPaths): Promise<ScopeRef> {
  const connections = await client.send<GitConnection[]>('GET', CONNECTIONS);
  const lists = connections.map(async ({ id }) =>
    (await fetchScopes(`${CONNECTIONS}/${id}`)).map(({ scopeId, url: address }) => ({
      connectionId: id,
      scopeId,
      address,
    })),
  );
  const scopes = (await Promise.all(lists)).flat();
  const known = scopes.find(({ address }) => address === url);
  if (known) return { pluginName: PLUGIN, connectionId: known.connectionId, scopeId: known.scopeId };

  const { id } = connectionFor(url, connections) ?? (await addConnection(connections, created));
  // Under a name that is taken, it would replace another repository.
  const name = freeName(
    repositoryName(url),
    scopes.map(({ scopeId }) => scopeId),
  );
  await putScopes(`${CONNECTIONS}/${id}`, [{ name, url }], null);
  created.push(`${CONNECTIONS}/${id}/scopes/${encodeURIComponent(name)}`);
  return { pluginName: PLUGIN, connectionId: id, scopeId: name };
}
