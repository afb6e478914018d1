import { Router, type Request } from 'express';
import { z } from 'zod';
import { evaluate, UnknownField } from './jql/evaluate';
import { parseJql } from './jql/parse';
import { HttpError, refuse, type Site, type Ticket } from './site';
import { issueView } from './views';

const CLOUD_CAPS = { ids: 5000, fields: 100 };
const DATA_CENTER_CAP = 1000;

const commaList = z.string().transform((text) => text.split(','));
const names = z.union([z.array(z.string()), commaList]);
const count = z.coerce.number().int().min(0);
const common = { jql: z.string().default(''), maxResults: count.default(50) };
const cloudSearch = z.strictObject({
  ...common,
  fields: names.default(['id']),
  expand: commaList.default([]),
  nextPageToken: z.string().nullish(),
});
const dataCenterSearch = z.strictObject({
  ...common,
  fields: names.default(['*navigable']),
  expand: names.default([]),
  startAt: count.default(0),
  validateQuery: z.coerce.boolean().optional(),
});

function parametersOf<Parameters>(schema: z.ZodType<Parameters>, { method, query, body }: Request): Parameters {
  return schema.safeParse(method === 'GET' ? query : body).data ?? refuse(400, 'Invalid request payload.');
}

/** Cloud finds nothing, and reports nothing, for a query with a field that does not exist. */
function boundedSearch(site: Site, jql: string): Ticket[] {
  const query = parseJql(jql);
  try {
    return query.where ? evaluate(site, query) : refuse(400, 'Unbounded JQL queries are not allowed here.');
  } catch (error) {
    if (error instanceof UnknownField) return [];
    throw error;
  }
}

/** Only validation looks at what a query names. */
function parsedView(site: Site, query: string, validates: boolean): object {
  try {
    const structure = parseJql(query);
    if (validates) evaluate(site, structure);
    return { query, structure };
  } catch (error) {
    if (error instanceof HttpError) return { query, errors: [error.message] };
    throw error;
  }
}

/** A token belongs to one query. */
function tokenOf(jql: string, offset: number): string {
  return Buffer.from(`${offset} ${jql}`).toString('base64url');
}

function offsetOf(jql: string, token: string): number {
  const offset = parseInt(Buffer.from(token, 'base64url').toString());
  return tokenOf(jql, offset) === token ? offset : refuse(400, 'The provided next page token is invalid or expired.');
}

export function cloudSearchRoutes(site: Site): Router {
  return Router()
    .all('/search', () => refuse(410, 'The requested API has been removed. Please migrate to /rest/api/3/search/jql.'))
    .post('/jql/parse', (request, response) => {
      const { queries } = parametersOf(z.strictObject({ queries: z.array(z.string()) }), request);
      const validation = request.query.validation ?? refuse(400, 'The validation parameter is required.');
      response.json({ queries: queries.map((query) => parsedView(site, query, validation !== 'none')) });
    })
    .post('/search/approximate-count', (request, response) => {
      const { jql } = parametersOf(z.strictObject({ jql: z.string() }), request);
      response.json({ count: response.locals.isAnonymous ? 0 : boundedSearch(site, jql).length });
    })
    .all('/search/jql', (request, response) => {
      const { jql, maxResults, fields, expand, nextPageToken } = parametersOf(cloudSearch, request);
      const found = response.locals.isAnonymous ? [] : boundedSearch(site, jql);
      const wantsIds = expand.length === 0 && fields.every((field) => field === 'id' || field === 'key');
      const start = nextPageToken ? offsetOf(jql, nextPageToken) : 0;
      const end = start + Math.min(maxResults, wantsIds ? CLOUD_CAPS.ids : CLOUD_CAPS.fields);
      const isLast = end >= found.length;
      const issues = found.slice(start, end).map((ticket) => issueView(site, ticket, fields, expand));
      response.json({ issues, isLast, nextPageToken: isLast ? undefined : tokenOf(jql, end) });
    });
}

export function dataCenterSearchRoutes(site: Site, pageCap = DATA_CENTER_CAP): Router {
  return Router().all('/search', (request, response) => {
    const { jql, fields, expand, startAt, ...asked } = parametersOf(dataCenterSearch, request);
    const found = evaluate(site, parseJql(jql));
    const maxResults = Math.min(asked.maxResults, pageCap);
    const issues = found.slice(startAt, startAt + maxResults).map((ticket) => issueView(site, ticket, fields, expand));
    response.json({ startAt, maxResults, total: found.length, issues });
  });
}
