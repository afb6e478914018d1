import type { Request, RequestHandler } from 'express';
import { z } from 'zod';
import type { Person } from '../../company/model';
import { isBetween } from '../../server/ordering';
import { time } from '../../server/requests';
import { linkHeader, pageOf, HttpError, type Listing } from '../../server/responses';
import { sendJson } from '../../server/serve';
import { findProject, type Feature, type Project, type Site } from '../site';

const DEFAULT_PER_PAGE = 20;
const MAX_PER_PAGE = 100;
const MAX_COUNTED_ROWS = 10_000;

const Paging = z.object({
  page: z.coerce.number().int().default(1),
  per_page: z.coerce.number().int().positive().default(DEFAULT_PER_PAGE),
});

export function paged<Row>(site: Site, list: (request: Request) => Listing<Row>): RequestHandler {
  return (request, response) => {
    const paging = parametersOf(request, Paging);
    const page = Math.max(paging.page, 1);
    const perPage = Math.min(paging.per_page, MAX_PER_PAGE);
    const { rows: all, present } = list(request);
    const { rows, links } = pageOf(all, page, perPage);
    const isCounted = !site.options.omitTotals && all.length <= MAX_COUNTED_ROWS;
    response.set({
      Link: linkHeader(new URL(request.originalUrl, site.url), { ...links, last: isCounted ? links.last : undefined }),
      'X-Page': page,
      'X-Per-Page': perPage,
      'X-Next-Page': links.next ?? '',
      'X-Prev-Page': links.prev ?? '',
      ...(isCounted && { 'X-Total': all.length, 'X-Total-Pages': links.last }),
    });
    sendJson(response, rows.map(present));
  };
}

/** The project in the request's path, which must have all of `features` switched on. */
export function projectOf(site: Site, request: Request, ...features: Feature[]): Project {
  const id = String(request.params.project);
  const project = found(findProject(site, { id, path: id }), 'Project');
  if (!features.every(project.has)) throw new HttpError(403, { message: '403 Forbidden' });
  return project;
}

export const TimeFilters = z.object({
  created_after: time,
  created_before: time,
  updated_after: time,
  updated_before: time,
});

export function passesTimeFilters(
  { createdAt, updatedAt }: { createdAt: Date; updatedAt: Date },
  filters: z.infer<typeof TimeFilters>,
): boolean {
  return (
    isBetween(createdAt, filters.created_after, filters.created_before) &&
    isBetween(updatedAt, filters.updated_after, filters.updated_before)
  );
}

/** GitLab ignores a parameter it does not know, and refuses a bad value of one that it does. */
export function parametersOf<Query>(request: Request, schema: z.ZodType<Query>): Query {
  const { success, data, error } = schema.safeParse(request.query);
  if (success) return data;
  const complaints = error.issues.map(
    ({ path, code }) => `${path.join('.')} ${code === 'invalid_value' ? 'does not have a valid value' : 'is invalid'}`,
  );
  throw new HttpError(400, { error: complaints.join(', ') });
}

/** `kind` is GitLab's name for the resource, such as `Project`. */
export function found<Row>(row: Row | undefined, kind?: string): Row {
  if (row === undefined) throw new HttpError(404, { message: kind ? `404 ${kind} Not Found` : '404 Not found' });
  return row;
}

/** A user as other records embed one. Unlike GraphQL's, it does not tell a bot from a person. */
export function presentUser({ url }: Site, { id, login }: Person): object {
  return { id, username: login, name: login, state: 'active', avatar_url: null, web_url: `${url}/${login}` };
}
