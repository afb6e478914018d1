import type { ErrorRequestHandler, Request, RequestHandler } from 'express';
import { sendJson } from './serve';

/** A complete, sorted list. Only the rows of the requested page are passed to `present`. */
export interface Listing<Row> {
  rows: Row[];
  present: (row: Row) => object;
}

export function one(bodyOf: (request: Request) => object): RequestHandler {
  return (request, response) => sendJson(response, bodyOf(request));
}

export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly body: object,
    readonly headers: Record<string, string> = {},
  ) {
    super(`Refused with ${status}`);
  }
}

export const sendHttpError: ErrorRequestHandler = (error: unknown, _, response, next) => {
  if (error instanceof HttpError) response.status(error.status).set(error.headers).json(error.body);
  else next(error);
};

export interface Page<Row> {
  rows: Row[];
  /** Page numbers by their relation to this page, where there is such a page. */
  links: { prev?: number; next?: number; first: number; last: number };
}

/** Page `page`, counted from 1. A row that moves between two requests shifts the others, as in the real tools. */
export function pageOf<Row>(rows: Row[], page: number, perPage: number): Page<Row> {
  const last = Math.max(1, Math.ceil(rows.length / perPage));
  return {
    rows: rows.slice((page - 1) * perPage, page * perPage),
    links: { prev: page > 1 ? page - 1 : undefined, next: page < last ? page + 1 : undefined, first: 1, last },
  };
}

/** A `Link` header whose addresses differ from `url` only in their `page`. */
export function linkHeader(url: URL, links: Record<string, number | undefined>): string {
  return Object.entries(links)
    .flatMap(([relation, page]) => {
      if (page === undefined) return [];
      const target = new URL(url);
      target.searchParams.set('page', `${page}`);
      return `<${target.href}>; rel="${relation}"`;
    })
    .join(', ');
}
