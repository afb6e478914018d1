import { ToolError, type ToolResponse, type ToolApi } from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Connection } from '../forms';
import { addressesOf } from './addresses';
import { headersWith, tokenOf } from './token';

// What GitHub asks for when a limit names no time.
const DEFAULT_WAIT_SECONDS = 60;
const RATE_LIMIT = /rate limit|abuse detection/i;

const complaint = z.object({
  message: z.string().default(''),
  errors: z.array(z.object({ type: z.string().optional(), message: z.string().default('') })).default([]),
});

/** A secondary limit may be a 403 that only its text tells from a missing permission. GraphQL's limits are a 200. */
function throttleMs({ status, headers, body }: ToolResponse): number | undefined {
  const { message = '', errors = [] } = complaint.safeParse(body).data ?? {};
  const isLimited =
    status === 429 ||
    (status === 403 && RATE_LIMIT.test(message)) ||
    errors.some((error) => error.type === 'RATE_LIMITED' || RATE_LIMIT.test(error.message));
  const seconds = Number(headers['retry-after']);
  return isLimited ? (Number.isNaN(seconds) ? DEFAULT_WAIT_SECONDS : seconds) * 1000 : undefined;
}

function permissions({ headers }: ToolResponse): string {
  if (headers['x-github-sso']) return "the token must be authorised for the organisation's single sign-on";
  const accepted = headers['x-accepted-github-permissions'];
  return accepted
    ? `GitHub asks for ${accepted}`
    : 'a classic token needs the repo scope, and any other the right to read actions, contents, deployments, issues and pull requests';
}

export function hasStatus(error: unknown, ...statuses: number[]): error is ToolError {
  return error instanceof ToolError && statuses.some((status) => status === error.status);
}

export const api: ToolApi<Connection> = {
  root: ({ endpoint }) => addressesOf(endpoint).rest,
  graphqlRoot: ({ endpoint }) => addressesOf(endpoint).graphql,
  signIn: async (connection, anonymous) => headersWith(await tokenOf(connection, anonymous)),
  permissions,
  throttleMs,
};
