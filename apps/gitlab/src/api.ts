import { ignoring, toolKey, type ToolApi, type ToolClient, type ToolResponse } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { siteOf, type Connection } from './forms';

/** The access level of the Reporter role. */
export const REPORTER = 20;
const OLDEST_MAJOR_VERSION = 17;

const granularScopeError = z.object({ error: z.literal('insufficient_granular_scope'), error_description: z.string() });

/** For a fine-grained token, GitLab lists the missing permissions in brackets. */
function permissions({ body }: ToolResponse): string {
  const missing = /\[([^[\]]+)\]/.exec(granularScopeError.safeParse(body).data?.error_description ?? '')?.[1];
  return `the token needs ${missing ?? 'the read_api scope, and the Reporter role in the project'}`;
}

export const api: ToolApi<Connection> = {
  root: ({ endpoint }) => `${siteOf(endpoint)}/api`,
  signIn: ({ token }) => ({ Authorization: `Bearer ${token}` }),
  permissions,
};

export const FULL_PAGE = { per_page: 100 };

/** With newest first, an edit during pagination repeats a record. With oldest first, it would skip one. */
export function updatedSince(since: Date | null): Record<string, string | number | Date | null> {
  return { ...FULL_PAGE, order_by: 'updated_at', sort: 'desc', updated_after: since };
}

/** Uses the id, which stays the same when a project is moved or renamed. */
export function projectPath(gitlabId: number): string {
  return `/v4/projects/${gitlabId}`;
}

/**
 * Confirms deletions by fetching the items by number, because a full listing also misses records that were edited
 * during pagination or that failed to parse.
 */
export async function notFoundByNumber<Item extends { iid: string }>(
  api: ToolClient,
  path: string,
  items: Item[],
): Promise<Item[]> {
  if (items.length === 0) return [];
  const query = { ...FULL_PAGE, 'iids[]': items.map(({ iid }) => iid) };
  const found = new Set((await api.all(path, z.object({ iid: toolKey }), { query })).map(({ iid }) => iid));
  return items.filter(({ iid }) => !found.has(iid));
}

/** Undefined if the server does not report its version. */
export async function readVersion(api: ToolClient): Promise<string | undefined> {
  const server = await api
    .read('/v4/version', z.object({ version: z.string() }))
    .catch(ignoring('notFound', 'permission', 'answer', 'unavailable'));
  return server?.version;
}

export function versionWarning(version: string | undefined): string | undefined {
  if (!version || !(parseInt(version) < OLDEST_MAJOR_VERSION)) return undefined;
  return `GitLab ${version} is older than ${OLDEST_MAJOR_VERSION}.0, the oldest version supported. It lists no child pipelines, so their deploying jobs are missing.`;
}
