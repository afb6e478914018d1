import type { JsonObject, PublishedRoute } from '@leadline/contracts';

interface ObjectSchema {
  properties?: Record<string, JsonObject>;
  required?: string[];
}

const PATH_PARAMETER = /[:*](\w+)/g;

const problem = {
  type: 'object',
  properties: {
    title: { type: 'string' },
    status: { type: 'integer' },
    detail: { type: 'string' },
    errors: {
      type: 'array',
      items: { type: 'object', properties: { field: { type: 'string' }, message: { type: 'string' } } },
    },
  },
};

export function openApiDocument(routes: PublishedRoute[], basePath = ''): JsonObject {
  const paths: Record<string, JsonObject> = {};
  for (const route of routes) {
    (paths[templateOf(route.path)] ??= {})[route.method.toLowerCase()] = operationOf(route);
  }
  return {
    openapi: '3.1.0',
    info: { title: 'Leadline', version: '1' },
    ...(basePath && { servers: [{ url: basePath }] }),
    paths,
    components: {
      securitySchemes: { token: { type: 'http', scheme: 'bearer' } },
      responses: {
        Problem: { description: 'What went wrong', content: { 'application/problem+json': { schema: problem } } },
      },
    },
  };
}

function parametersIn(path: string): (string | undefined)[] {
  return [...path.matchAll(PATH_PARAMETER)].map(([, name]) => name);
}

function templateOf(path: string): string {
  return `/api${path.replace(PATH_PARAMETER, '{$1}')}`;
}

function operationOf(route: PublishedRoute): JsonObject {
  const { service, handler, path, aliases = [], summary, access, status, input, output } = route;
  const { properties: { body, callerKey, ...parameters } = {}, required = [] } = input as ObjectSchema;
  const inPath = parametersIn(path);
  const onlyInAliases = aliases.flatMap(parametersIn).filter((name) => !inPath.includes(name));
  return {
    operationId: `${service}.${handler}`,
    tags: [service],
    summary,
    ...(aliases.length > 0 && {
      description: `Also at ${aliases.map((alias) => `\`${templateOf(alias)}\``).join(' and ')}`,
    }),
    'x-access': access,
    security: access === 'public' ? [] : [{ token: [] }],
    parameters: Object.entries(parameters)
      .filter(([name, schema]) => !onlyInAliases.includes(name) && !schema.setByGateway)
      .map(([name, schema]) => ({
        name,
        in: inPath.includes(name) ? 'path' : 'query',
        required: inPath.includes(name) || required.includes(name),
        schema,
      })),
    ...(body && {
      requestBody: { required: required.includes('body'), content: { 'application/json': { schema: body } } },
    }),
    responses: {
      [status]: { description: 'Success', content: { 'application/json': { schema: output } } },
      default: { $ref: '#/components/responses/Problem' },
    },
  };
}
