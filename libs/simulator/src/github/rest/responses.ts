import type { Request, RequestHandler } from 'express';
import { z } from 'zod';
import type { Feature } from '../../company/model';
import { linkHeader, pageOf, HttpError, type Listing } from '../../server/responses';
import { sendJson } from '../../server/serve';
import { allows, findRepository, FORBIDDEN, has, type Hosted, type Permission, type Site } from '../site';

const DEFAULT_PER_PAGE = 30;
const MAX_PER_PAGE = 100;

/** A filtered list never returns more, whatever its total says. */
export const MAX_RESULTS = 1000;

const FEATURES: Partial<Record<Permission, Feature>> = {
  issues: 'issues',
  pull_requests: 'changeRequests',
  actions: 'runs',
  deployments: 'deployments',
};

export const Paging = z.object({
  page: z.coerce.number().int().positive().catch(1),
  per_page: z.coerce.number().int().positive().catch(DEFAULT_PER_PAGE),
});

interface WrappedListing<Row> extends Listing<Row> {
  /** Wraps the page, for lists that are returned inside an object. */
  wrap?: (page: object[]) => object;
}

export function httpError(
  status: number,
  message: string,
  more: { errors?: object[]; headers?: Record<string, string> } = {},
): HttpError {
  const body = { message, errors: more.errors, documentation_url: 'https://docs.github.com/rest', status: `${status}` };
  return new HttpError(status, body, more.headers);
}

export function found<Row>(row: Row | undefined): Row {
  if (row === undefined) throw httpError(404, 'Not Found');
  return row;
}

export function parametersOf<Query>(request: Request, schema: z.ZodType<Query>): Query {
  const { success, data, error } = schema.safeParse(request.query);
  if (success) return data;
  const errors = error.issues.map(({ path }) => ({ field: path.join('.'), code: 'invalid' }));
  throw httpError(422, 'Validation Failed', { errors });
}

/** A list of one page has no `Link`, the first page no `first`, and the last no `last`. */
export function paged<Row>(site: Site, list: (request: Request) => WrappedListing<Row>): RequestHandler {
  return (request, response) => {
    const { page, per_page } = parametersOf(request, Paging);
    const { rows: all, present, wrap } = list(request);
    const { rows, links } = pageOf(all, page, Math.min(per_page, MAX_PER_PAGE));
    const { prev, next, first, last } = links;
    const url = new URL(request.originalUrl, site.url);
    if (prev ?? next) response.set('Link', linkHeader(url, { prev, next, last: next && last, first: prev && first }));
    const body = rows.map(present);
    sendJson(response, wrap?.(body) ?? body);
  };
}

/** The repository in the request's path. */
export function repositoryOf(site: Site, { params }: Request, permission?: Permission): Hosted {
  const repo = found(findRepository(site, { id: String(params.id), path: [params.owner, params.name].join('/') }));
  if (!permission) return repo;
  const feature = FEATURES[permission];
  if (feature && !has(repo, feature)) {
    throw feature === 'issues' ? httpError(410, 'Issues are disabled for this repo') : httpError(404, 'Not Found');
  }
  if (allows(repo, permission)) return repo;
  throw httpError(403, FORBIDDEN, { headers: { 'X-Accepted-GitHub-Permissions': `${permission}=read` } });
}
