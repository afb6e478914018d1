import type { ToolConnection } from '../fields';
import type { Budget } from './budget';
import { Requester, type Headers } from './requester';
import type { ToolResponse } from './response';
import { ToolClient } from './tool-client';
import { Transport } from './transport';

/** What is particular to one tool's HTTP API. */
export interface ToolApi<Connection> {
  /** The URL that paths are added to. */
  root: (connection: Connection) => string;
  /** The root for GraphQL requests, if it differs from `root`. */
  graphqlRoot?: (connection: Connection) => string;
  /** Returns the authentication headers, and is called again after a 401. `anonymous` is a client without them. */
  signIn: (connection: Connection, anonymous: ToolClient) => Headers | Promise<Headers>;
  /** What the credentials must allow, to explain a 403. */
  permissions: (response: ToolResponse) => string;
  /** For rate limits that the tool reports without a 429 or the usual headers: how long to wait. */
  throttleMs?: (response: ToolResponse) => number | undefined;
}

export interface ClientSettings {
  signal: AbortSignal;
  timeoutMs: number;
  attempts: number;
  budget?: Budget;
  wait?: (ms: number) => Promise<void>;
  onUnreadableRecord: (problem: string) => void;
}

export interface OpenClient {
  api: ToolClient;
  anonymous: ToolClient;
  close: () => Promise<void>;
}

export function openClient<Connection extends ToolConnection>(
  tool: ToolApi<Connection>,
  connection: Connection,
  { signal, timeoutMs, budget, wait, ...settings }: ClientSettings,
): OpenClient {
  const transport = new Transport(connection, timeoutMs, signal);
  const clientWith = (signIn: () => Headers | Promise<Headers>): ToolClient =>
    new ToolClient(new Requester({ ...tool, transport, signal, budget, wait, signIn }), {
      ...settings,
      root: tool.root(connection),
      graphqlRoot: tool.graphqlRoot?.(connection),
    });
  const anonymous = clientWith(() => ({}));
  return { api: clientWith(() => tool.signIn(connection, anonymous)), anonymous, close: () => transport.close() };
}

/** Runs `work` for an interactive request: failures are not retried, and a rate limit is an error. */
export async function withQuickClient<Connection extends ToolConnection, Result>(
  tool: ToolApi<Connection>,
  connection: Connection,
  work: (client: OpenClient) => Result | Promise<Result>,
): Promise<Result> {
  const { signal } = new AbortController();
  const client = openClient(tool, connection, {
    signal,
    timeoutMs: 15_000,
    attempts: 1,
    onUnreadableRecord: () => undefined,
  });
  try {
    return await work(client);
  } finally {
    await client.close();
  }
}

export function basicAuthorization(username: string, password: string): { Authorization: string } {
  return { Authorization: `Basic ${Buffer.from(`${username}:${password}`).toString('base64')}` };
}
