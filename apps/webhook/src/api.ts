import {
  deliveryLog,
  http,
  id,
  jsonSchemaOf,
  keyApi,
  name,
  namingApi,
  pluginApi,
  refusalApi,
  scopeLookupApi,
  sourceApi,
  type Api,
  type Route,
} from '@leadline/contracts';
import { connectionApiOf } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { deploymentBody } from './records/deployments';
import { issueBody } from './records/issues';
import { pullRequestBody } from './records/pull-requests';
import { SOURCE } from './source';

const BASE = `/plugins/${SOURCE.name}`;

/** Below a connection's path. */
export const LOG_PATH = '/deliveries';

export const connectionForm = z.object({ name });

/** How a path names a connection: by one of the two. */
export const address = z.object({ connectionId: id.optional(), connectionName: name.optional() });
export type Address = z.infer<typeof address>;

const connections = connectionApiOf(SOURCE.name, connectionForm);
const withKey = connections.getConnection.output.extend({ apiKey: z.object({ apiKey: z.string() }) });

/** DevLake's answer, which some CI steps check, and what was ignored or assumed. */
const output = z.object({ success: z.boolean(), message: z.string(), warnings: z.array(z.string()) });
export type Receipt = z.infer<typeof output>;

/** Describes a body and lets any through, since its handler reads more spellings than a description should offer. */
function described(body: z.ZodType): z.ZodUnknown {
  return z.unknown().meta(jsonSchemaOf(body));
}

function keyRoute(method: Route['method'], path: string, summary: string): Route {
  return http(method, `${BASE}/connections/:connectionId${path}`, summary, {
    access: 'key',
    aliases: [`${BASE}/connections/by-name/:connectionName${path}`, `${BASE}/:connectionId${path}`],
  });
}

export const api = {
  ...pluginApi,
  ...keyApi,
  ...refusalApi,
  ...scopeLookupApi,
  ...namingApi,
  plan: sourceApi.plan,

  ...connections,
  createConnection: {
    ...connections.createConnection,
    route: { ...connections.createConnection.route, summary: 'Save a connection, and show its key this once' },
    output: withKey,
  },
  replaceKey: {
    route: http(
      'POST',
      `${BASE}/connections/:connectionId/api-key`,
      "Replace a connection's key, and show it this once",
    ),
    input: z.object({ connectionId: id }),
    output: withKey,
  },
  listDeliveries: {
    route: http(
      'GET',
      `${BASE}/connections/:connectionId${LOG_PATH}`,
      'List the latest deliveries, with their warnings and refusals',
    ),
    input: z.object({ connectionId: id }),
    output: deliveryLog,
  },

  putDeployment: {
    route: keyRoute('POST', '/deployments', 'Add or update a deployment'),
    input: address.extend({ body: described(deploymentBody) }),
    output,
  },
  putProjectDeployment: {
    route: http('POST', `${BASE}/projects/:projectName/deployments`, 'Add or update a deployment of a project', {
      access: 'key',
    }),
    input: z.object({ projectName: name, callerKey: z.string().optional(), body: described(deploymentBody) }),
    output,
    // The first delivery edits the project, which waits for the planner.
    timeoutMs: 35_000,
  },
  deleteDeployment: {
    route: keyRoute('DELETE', '/deployments/:id', 'Delete a deployment'),
    input: address.extend({ id: name }),
    output,
  },
  putIssue: {
    route: keyRoute('POST', '/issues', 'Add or update an incident or another issue'),
    input: address.extend({ body: described(issueBody) }),
    output,
  },
  closeIssue: {
    route: keyRoute('POST', '/issue/:issueKey/close', 'Resolve an issue now'),
    input: address.extend({ issueKey: name }),
    output,
  },
  deleteIssue: {
    route: keyRoute('DELETE', '/issues/:issueKey', 'Delete an issue'),
    input: address.extend({ issueKey: name }),
    output,
  },
  putPullRequest: {
    route: keyRoute('POST', '/pull_requests', 'Add or update a pull request'),
    input: address.extend({ body: described(pullRequestBody) }),
    output,
  },
  deletePullRequest: {
    route: keyRoute('DELETE', '/pull_requests/:id', 'Delete a pull request'),
    input: address.extend({ id: name }),
    output,
  },
} satisfies Api;

export type WebhookApi = typeof api;
