import { z } from 'zod';
import { jsonObject, nothing } from './fields';

const route = z.object({
  method: z.enum(['GET', 'POST', 'PUT', 'PATCH', 'DELETE']),
  /** Below `/api`. `:name` takes one segment, `*name` the rest of the path. */
  path: z.string(),
  /** Further paths that lead to the same endpoint. */
  aliases: z.array(z.string()).optional(),
  summary: z.string(),
  /** The least role that may call it. `key` admits the admin, and any token that the service's `checkKey` accepts. */
  access: z.enum(['public', 'viewer', 'editor', 'key', 'admin']),
  status: z.int(),
  /** It changes nothing although its method is not GET, so the audit log leaves it out. */
  readOnly: z.boolean().optional(),
});
export type Route = z.infer<typeof route>;

/** One request that a service answers. Over HTTP, its input is the path and query parameters, plus `body`. */
export interface Endpoint {
  input: z.ZodType;
  output: z.ZodType;
  route?: Route;
  timeoutMs?: number;
}

export type Api = Record<string, Endpoint>;

export interface ServiceContract<Endpoints extends Api = Api> {
  name: string;
  api: Endpoints;
}

/** What a caller sends. */
export type Request<E extends Endpoint> = z.input<E['input']>;
/** What a handler receives: the request, parsed. */
export type Input<E extends Endpoint> = z.output<E['input']>;
export type Output<E extends Endpoint> = z.output<E['output']>;

export function subjectOf(service: string, method: string): string {
  return `rpc.${service}.${method}`;
}

export function http(
  method: Route['method'],
  path: string,
  summary: string,
  options: Partial<Pick<Route, 'access' | 'status' | 'aliases' | 'readOnly'>> = {},
): Route {
  return { method, path, summary, access: 'admin', status: 200, ...options };
}

/** What every service answers. */
export const serviceApi = {
  /** Fails unless the service is ready. */
  ping: { input: z.unknown(), output: z.object({ warnings: z.array(z.string()) }).nullable(), timeoutMs: 2000 },
};

/** What a service with `key` routes must answer. A route whose input has `callerKey` is also told the accepted key. */
export const keyApi = {
  /** Fails as `unauthorized` unless `key` opens what a route's path `parameters` name. */
  checkKey: { input: z.object({ key: z.string(), parameters: z.record(z.string(), z.string()) }), output: nothing },
};

/** A route in a form that can travel in a manifest: all that the gateway needs to serve and document it. */
export const publishedRoute = route.extend({
  service: z.string(),
  handler: z.string(),
  timeoutMs: z.int().optional(),
  input: jsonObject,
  output: jsonObject,
});
export type PublishedRoute = z.infer<typeof publishedRoute>;

export function jsonSchemaOf(schema: z.ZodType, io: 'input' | 'output' = 'input'): Record<string, unknown> {
  const { $schema, ...described } = z.toJSONSchema(schema, { io, unrepresentable: 'any' });
  return described;
}

export function publishedRoutes({ name, api }: ServiceContract): PublishedRoute[] {
  return Object.entries(api).flatMap(([handler, { route, input, output, timeoutMs }]) =>
    route
      ? {
          ...route,
          service: name,
          handler,
          timeoutMs,
          input: jsonSchemaOf(input),
          output: jsonSchemaOf(output, 'output'),
        }
      : [],
  );
}

/** An answer that the gateway sends as a file. While it has a `nextPart`, the gateway asks again with that `part`. */
export const attachment = z.object({
  attachment: z.object({
    filename: z.string(),
    mediaType: z.string(),
    content: z.string(),
    nextPart: z.string().optional(),
  }),
});
export type Attachment = z.infer<typeof attachment>;
