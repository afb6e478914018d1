import { ToolError, type ToolApi, type ToolResponse } from '@leadline/plugin-sdk';
import { z } from 'zod';
import type { Connection } from '../forms';
import { headersWith, tokenOf } from './auth';
export interface Addresses {
  rest: string;
  /** The root that `/graphql` is appended to. */
  graphql: string;
  /** The web and git address. */
  site: string;
}

// github.com and GHE.com serve the API from an `api.` host. Users often add Enterprise Server's path by mistake.
const CLOUD = /^https:\/\/(?:api\.|www\.)?(github\.com|[\w-]+\.ghe\.com)(?:\/api\/v3|(?:\/api)?\/graphql)?$/i;
const ENTERPRISE_SERVER = /^(.*)\/api(?:\/v3|\/graphql)?$/;

/** Derives all addresses from the endpoint, which is the REST root or, for GitHub's clouds, the web address. */
export function addressesOf(endpoint: string): Addresses {
  const root = endpoint.replace(/\/+$/, '');
  const cloud = CLOUD.exec(root)?.[1];
  if (cloud) return { rest: `https://api.${cloud}`, graphql: `https://api.${cloud}`, site: `https://${cloud}` };
  const site = ENTERPRISE_SERVER.exec(root)?.[1];
  return site ? { rest: `${site}/api/v3`, graphql: `${site}/api`, site } : { rest: root, graphql: root, site: root };
}

// GitHub's documented wait for a rate limit that gives no reset time.
const DEFAULT_WAIT_SECONDS = 60;
const RATE_LIMIT = /rate limit|abuse detection/i;

const errorBody = z.object({
  message: z.string().default(''),
  errors: z.array(z.object({ type: z.string().optional(), message: z.string().default('') })).default([]),
});

/** A secondary rate limit can be a 403 that differs from a missing permission only by its text. GraphQL uses a 200. */
function throttleMs({ status, headers, body }: ToolResponse): number | undefined {
  const { message = '', errors = [] } = errorBody.safeParse(body).data ?? {};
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
