import type { ToolResponse, ToolApi } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { siteOf, type Connection } from './forms';

const granularRefusal = z.object({ error: z.literal('insufficient_granular_scope'), error_description: z.string() });

/** To a fine-grained token, GitLab lists in brackets what it lacks. */
function permissions({ body }: ToolResponse): string {
  const lacking = /\[([^[\]]+)\]/.exec(granularRefusal.safeParse(body).data?.error_description ?? '')?.[1];
  return `the token needs ${lacking ?? 'the read_api scope, and the Reporter role in the project'}`;
}

export const api: ToolApi<Connection> = {
  root: ({ endpoint }) => `${siteOf(endpoint)}/api`,
  signIn: ({ token }) => ({ Authorization: `Bearer ${token}` }),
  permissions,
};

export const FULL_PAGE = { per_page: 100 };

/** Newest first: a record that is edited during the walk then repeats another, where oldest first would skip one. */
export function updatedSince(since: Date | null): Record<string, string | number | Date | null> {
  return { ...FULL_PAGE, order_by: 'updated_at', sort: 'desc', updated_after: since };
}

/** By its number, which outlives a move or a new name. */
export function projectPath(gitlabId: number): string {
  return `/v4/projects/${gitlabId}`;
}
