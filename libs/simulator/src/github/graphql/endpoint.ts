import type { RequestHandler } from 'express';
import type { GraphQLError } from 'graphql';
import { GraphqlRequest, runQuery, type Selection } from '../../server/graphql';
import { MAX_NODES } from '../../server/relay';
import { sendJson } from '../../server/serve';
import { isFineGrained } from '../auth';
import { EXCEEDED, rateLimiter } from '../rate-limit';
import type { Site } from '../site';
import { failure, rootOf } from './root';
import { schema } from './schema';

/** Errors are returned with status 200, as on GitHub. */
export function graphqlEndpoint(site: Site): RequestHandler {
  const spend = rateLimiter(site, 'graphql');
  return async (request, response) => {
    const { data: query } = GraphqlRequest.safeParse(request.body);
    if (!query) {
      response.json({ errors: [{ message: 'A query attribute must be specified and must be a string.' }] });
      return;
    }
    const { data, errors } = await runQuery(schema, query, (selections) => {
      if (spend(costOf(selections), response)) throw failure('RATE_LIMITED', EXCEEDED);
      return rootOf(isFineGrained(request) ? withoutChecks(site) : site);
    });
    sendJson(response, { data, errors: errors?.map(presentError) });
  };
}

function withoutChecks({ options, ...site }: Site): Site {
  return { ...site, options: { ...options, denied: [...(options.denied ?? []), 'checks'] } };
}

/** GitHub puts an error's type beside its message. */
function presentError({ extensions, path, locations, message }: GraphQLError): object {
  return { type: extensions.type, path, locations, message };
}

const MAX_NODES_IN_A_CALL = 500_000;
const FETCHES_PER_POINT = 100;

interface Size {
  nodes: number;
  fetches: number;
}

/** A query's rate-limit points if every page is full. Throws if GitHub would refuse the query. */
function costOf(selections: Selection[]): number {
  const { nodes, fetches } = sizeOf(selections, 1);
  if (nodes > MAX_NODES_IN_A_CALL) {
    const message = `This query requests up to ${nodes.toLocaleString('en')} possible nodes which exceeds the maximum limit of 500,000.`;
    throw failure('MAX_NODE_LIMIT_EXCEEDED', message);
  }
  return Math.max(1, Math.round(fetches / FETCHES_PER_POINT));
}

function sizeOf(selections: Selection[], parents: number): Size {
  const size = { nodes: 0, fetches: 0 };
  for (const selection of selections) {
    const page = pageSizeOf(selection);
    const below = sizeOf(selection.children, parents * (page ?? idCountOf(selection) ?? 1));
    size.nodes += below.nodes + parents * (page ?? 0);
    size.fetches += below.fetches + (page === null ? 0 : parents);
  }
  return size;
}

function idCountOf({ arguments: { ids } }: Selection): number | null {
  if (!Array.isArray(ids)) return null;
  if (ids.length <= MAX_NODES) return ids.length;
  throw failure('ARGUMENT_LIMIT', `You may not provide more than 100 node ids; you provided ${ids.length}.`);
}

/** Null for any field but a connection, and for a connection that is only counted. */
function pageSizeOf({ name, arguments: given, children }: Selection): number | null {
  if (!children.some((child) => child.parentType.endsWith('Connection') && child.name !== 'totalCount')) return null;
  const [size, other] = [given.first, given.last].filter((bound) => typeof bound === 'number');
  if (size === undefined || other !== undefined) {
    const message = `You must provide a \`first\` or \`last\` value to properly paginate the \`${name}\` connection.`;
    throw failure('MISSING_PAGINATION_BOUNDARIES', message);
  }
  if (size >= 0 && size <= MAX_NODES) return size;
  throw failure(
    'EXCESSIVE_PAGINATION',
    `Requesting ${size} records on the \`${name}\` connection exceeds the limit of 100 records.`,
  );
}
