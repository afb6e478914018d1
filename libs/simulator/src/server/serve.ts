import { once } from 'node:events';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import type { AddressInfo } from 'node:net';
import express, { type RequestHandler, type Response } from 'express';
import type { Company } from '../company/model';
import { Faults } from './faults';

export interface ServedRequest {
  method: string;
  url: URL;
  body: unknown;
}

export interface ServerOptions {
  port?: number;
  /** A sub-path, such as `/jenkins`. */
  basePath?: string;
  latencyMs?: number;
  tls?: { key: string; cert: string };
  /** Called before each request is handled, with its JSON body if it has one. */
  onRequest?: (request: ServedRequest) => void;
}

export interface ToolServer {
  /** With the sub-path. */
  url: string;
  /** Each API request so far, as `METHOD /path?query`. Git's are not among them. */
  requests: string[];
  faults: Faults;
  stop(): Promise<void>;
}

/** Serves one tool on loopback. `routesAt` is given the server's URL, for the links in its answers. */
export async function serve(
  company: Pick<Company, 'now'>,
  { port = 0, basePath = '', latencyMs = 0, tls, onRequest }: ServerOptions,
  routesAt: (url: string) => RequestHandler,
): Promise<ToolServer> {
  const app = express().disable('x-powered-by').disable('etag');
  const server = (tls ? createTlsServer(tls, app) : createServer(app)).listen(port, '127.0.0.1');
  await once(server, 'listening');
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${(server.address() as AddressInfo).port}${basePath}`;
  const requests: string[] = [];
  const faults = new Faults();
  app.use((request, response, next) => {
    const line = `${request.method} ${request.url}`;
    if (!request.path.includes('.git/')) requests.push(line);
    response.set('Date', company.now().toUTCString());
    if (faults.respondIfDue(line, response)) return;
    if (latencyMs > 0) setTimeout(next, latencyMs);
    else next();
  });
  const notify: RequestHandler = (request, _, next) => {
    onRequest?.({ method: request.method, url: new URL(request.originalUrl, url), body: request.body });
    next();
  };
  app.use(basePath || '/', express.json(), notify, routesAt(url));
  const stop = async (): Promise<void> => {
    server.close().closeAllConnections();
    await once(server, 'close');
  };
  return { url, requests, faults, stop };
}

/** As `response.json`, but a bigint goes out as a bare number, as the tools send their ids. */
export function sendJson(response: Response, body: unknown): void {
  const json = JSON.stringify(body, (_, value: unknown) =>
    typeof value === 'bigint' ? { bigint: `${value}` } : value,
  );
  response.type('json').send(json.replace(/\{"bigint":"(\d+)"\}/g, '$1'));
}
