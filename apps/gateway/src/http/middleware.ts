import { randomUUID } from 'node:crypto';
import { invalid } from '@leadline/contracts';
import { correlationId, log, timings, withLogContext } from '@leadline/messaging';
import type { NextFunction, Request, RequestHandler, Response } from 'express';

const requests = timings('http_request', 'Requests to the gateway', ['method', 'status']);

/** Serves each path with and without the prefix, so that a proxy may strip it or not, and local callers need not know it. */
export function stripBasePath(basePath: string): RequestHandler {
  if (/^\/(api|assets)(\/|$)/i.test(basePath))
    throw invalid('LEADLINE_PUBLIC_URL', 'cannot have a path that begins with /api or /assets, which Leadline uses');
  return (request, _response, next) => {
    const rest = request.url.slice(basePath.length);
    if (request.url.startsWith(basePath) && /^([/?]|$)/.test(rest)) request.url = rest.replace(/^\/?/, '/');
    next();
  };
}

/** Gives each request the id that follows it through every service, and the headers that every answer has. */
export function requestContext(request: Request, response: Response, next: NextFunction): void {
  const offered = request.get('X-Request-Id') ?? '';
  const id = /^[\w.-]{8,64}$/.test(offered) ? offered : randomUUID();
  response.set({ 'X-Request-Id': id, 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-store' });
  withLogContext({ service: 'gateway', correlationId: id }, next);
}

/** Middleware, because an interceptor would miss what the guard refuses. Reads are many, so they are logged only for debugging. */
export function accessLog({ method, path }: Request, response: Response, next: NextFunction): void {
  const stop = requests.startTimer();
  // The event that ends an answer does not come in the request's context.
  const context = { service: 'gateway', correlationId: correlationId() };
  const record = (): void => {
    const status = response.statusCode;
    const ms = Math.round(stop({ method, status }) * 1000);
    log[method === 'GET' && status < 500 ? 'debug' : 'info']({ ...context, method, path, status, ms }, 'Answered');
  };
  response.once('finish', record);
  next();
}

/** Runs before the router, whose own refusal does not say what to do. */
export function pathCheck(request: Request, _response: Response, next: NextFunction): void {
  try {
    decodeURIComponent(request.path);
  } catch {
    throw invalid('path', 'is not URL-encoded properly; write a percent sign as %25');
  }
  next();
}
