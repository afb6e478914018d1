import { http, id, jsonObject, text, type Api } from '@leadline/contracts';
import { z } from 'zod';
import type { ToolClient } from '../http/tool-client';
import { isToolError, ToolError } from '../http/tool-error';

/** A folder, group or owner that can be opened, or a scope that can be saved as it is. */
export type RemoteEntry<Scope> = { id: string; name: string; fullName: string } & (
  { type: 'group' } | { type: 'scope'; data: Scope }
);

export interface RemotePage<Scope> {
  children: RemoteEntry<Scope>[];
  nextPageToken?: string;
}

export interface RemoteContext<Connection> {
  api: ToolClient;
  connection: Connection;
}

/** The requests that the set-up pages make to a tool. */
export interface Remote<Connection, Scope> {
  /** Checks the credentials and returns a message that names the account. Throws a `ToolError` if they fail. */
  test(context: RemoteContext<Connection>): Promise<string>;
  /** The children of a group; without one, the top level. */
  browse(
    context: RemoteContext<Connection>,
    request: { groupId?: string; pageToken?: string },
  ): Promise<RemotePage<Scope>>;
  search(
    context: RemoteContext<Connection>,
    request: { search: string; pageToken?: string },
  ): Promise<RemotePage<Scope>>;
}

const TIMEOUT_MS = 60_000;

const byConnection = z.object({ connectionId: id });
const paged = byConnection.extend({ pageToken: text(2000).optional() });
const testResult = z.object({ success: z.literal(true), message: z.string() });
const remotePage = z.object({
  children: z.array(
    z.object({
      type: z.enum(['group', 'scope']),
      id: z.string(),
      parentId: z.string().nullable(),
      name: z.string(),
      fullName: z.string(),
      data: z.unknown(),
    }),
  ),
  /** Empty on the last page. */
  nextPageToken: z.string(),
});

// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table below is the type
export function remoteApiOf(plugin: string) {
  const one = `/plugins/${plugin}/connections/:connectionId`;
  return {
    testDraft: {
      route: http('POST', `/plugins/${plugin}/test`, 'Try a connection before it is saved', { readOnly: true }),
      input: z.object({ body: jsonObject }),
      output: testResult,
      timeoutMs: TIMEOUT_MS,
    },
    testConnection: {
      route: http('POST', `${one}/test`, 'Try a saved connection, with any changes in the body', { readOnly: true }),
      input: byConnection.extend({ body: jsonObject.default({}) }),
      output: testResult,
      timeoutMs: TIMEOUT_MS,
    },
    browseScopes: {
      route: http('GET', `${one}/remote-scopes`, 'Browse what the tool offers'),
      input: paged.extend({ groupId: text(2000).optional() }),
      output: remotePage,
      timeoutMs: TIMEOUT_MS,
    },
    searchScopes: {
      route: http('GET', `${one}/search-remote-scopes`, 'Search what the tool offers'),
      input: paged.extend({ search: text(1000) }),
      output: remotePage,
      timeoutMs: TIMEOUT_MS,
    },
    searchDraft: {
      route: http('POST', `/plugins/${plugin}/search-remote-scopes`, 'Search with a connection before it is saved', {
        readOnly: true,
      }),
      input: paged.omit({ connectionId: true }).extend({ search: text(1000), body: jsonObject }),
      output: remotePage,
      timeoutMs: TIMEOUT_MS,
    },
  } satisfies Api;
}

export type RemoteApi = ReturnType<typeof remoteApiOf>;

/**
 * For a connection test. Each key is a permission as the tool's settings name it, and its value is a request that needs
 * it. Throws an error that lists every permission whose request got a 401, 403 or 404, so do not probe with a request
 * that a disabled feature would fail too.
 */
export async function requirePermissions(probes: Record<string, () => Promise<unknown>>): Promise<void> {
  const refusals: { permission: string; error: ToolError }[] = [];
  for (const [permission, probe] of Object.entries(probes)) {
    await probe().catch((error: unknown) => {
      if (!isToolError(error, 'credentials', 'permission', 'notFound')) throw error;
      refusals.push({ permission, error });
    });
  }
  const [first] = refusals;
  if (!first) return;
  const missing = new Intl.ListFormat('en-GB').format(refusals.map(({ permission }) => permission));
  // The message of a 401 says that the credentials were refused, but here they only lack a scope.
  const evidence = first.error.problem === 'credentials' ? '' : ` ${first.error.message}`;
  throw new ToolError('permission', `The credentials work, but a sync also needs ${missing}.${evidence}`);
}
