import {
  checkedDrafts,
  http,
  id,
  jsonObject,
  LIMITS,
  name,
  namingApi,
  paging,
  scopeLookupApi,
  sourceApi,
  type Api,
} from '@leadline/contracts';
import { z } from 'zod';
import { withoutBlanks, type Forms } from './forms';

const byConnection = z.object({ connectionId: id });
const byScope = byConnection.extend({ scopeId: name });
const byConfig = byConnection.extend({ configId: id });

const connection = z.looseObject({ id: z.int(), name: z.string() });
const scope = z.looseObject({ connectionId: z.int(), scopeId: z.string(), scopeConfigId: z.int().nullable() });
const scopeConfig = z.looseObject({ id: z.int(), connectionId: z.int(), name: z.string() });
const scopeDetail = z.object({ scopeId: z.string(), scope, scopeConfig: scopeConfig.nullable() });

export type ConnectionView = z.infer<typeof connection>;
export type ScopeView = z.infer<typeof scope>;
export type ScopeConfigView = z.infer<typeof scopeConfig>;
export type ScopeDetail = z.infer<typeof scopeDetail>;

const created = { status: 201 };

/** The endpoints that every source has, with or without scopes. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table below is the type
export function connectionApiOf(plugin: string, form: Forms['connection']) {
  const connections = `/plugins/${plugin}/connections`;
  const one = `${connections}/:connectionId`;
  return {
    listConnections: {
      route: http('GET', connections, 'List connections'),
      input: z.object({}),
      output: z.array(connection),
    },
    createConnection: {
      route: http('POST', connections, 'Save a connection, without calling the tool', created),
      input: z.object({ body: withoutBlanks(form) }),
      output: connection,
    },
    getConnection: { route: http('GET', one, 'Read a connection'), input: byConnection, output: connection },
    updateConnection: {
      route: http('PATCH', one, 'Change a connection'),
      input: byConnection.extend({ body: jsonObject }),
      output: connection,
    },
    deleteConnection: {
      route: http('DELETE', one, 'Delete a connection that no project uses, and its data'),
      input: byConnection,
      output: connection,
      timeoutMs: 120_000,
    },
  } satisfies Api;
}

/** The endpoints of a source that has scopes, with the schemas of its own forms. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the table below is the type
export function apiOf(plugin: string, forms: Forms) {
  const one = `/plugins/${plugin}/connections/:connectionId`;
  return {
    ...sourceApi,
    ...scopeLookupApi,
    ...namingApi,
    ...connectionApiOf(plugin, forms.connection),

    checkDrafts: {
      route: http('POST', `/plugins/${plugin}/check`, 'Check a connection, scope or scope config, and save nothing', {
        readOnly: true,
      }),
      input: z.object({ body: z.object({ ...forms, connectionId: id }).partial() }),
      output: checkedDrafts,
    },

    listScopes: {
      route: http('GET', `${one}/scopes`, 'List saved scopes'),
      input: byConnection.extend(paging),
      output: z.object({ count: z.int(), scopes: z.array(scopeDetail) }),
    },
    putScopes: {
      route: http('PUT', `${one}/scopes`, 'Add or replace scopes'),
      input: byConnection.extend({
        body: z.object({ data: z.array(withoutBlanks(forms.scope)).max(LIMITS.scopesPerProject) }),
      }),
      output: z.array(scope),
    },
    getScope: { route: http('GET', `${one}/scopes/*scopeId`, 'Read a scope'), input: byScope, output: scopeDetail },
    updateScope: {
      route: http('PATCH', `${one}/scopes/*scopeId`, 'Change a scope'),
      input: byScope.extend({ body: jsonObject }),
      output: scope,
    },
    deleteScope: {
      route: http('DELETE', `${one}/scopes/*scopeId`, 'Delete a scope that no project uses, and its data'),
      input: byScope,
      output: scope,
      timeoutMs: 120_000,
    },

    listScopeConfigs: {
      route: http('GET', `${one}/scope-configs`, 'List scope configs'),
      input: byConnection,
      output: z.array(scopeConfig),
    },
    createScopeConfig: {
      route: http('POST', `${one}/scope-configs`, 'Save a scope config', created),
      input: byConnection.extend({ body: withoutBlanks(forms.scopeConfig) }),
      output: scopeConfig,
    },
    getScopeConfig: {
      route: http('GET', `${one}/scope-configs/:configId`, 'Read a scope config'),
      input: byConfig,
      output: scopeConfig,
    },
    updateScopeConfig: {
      route: http('PATCH', `${one}/scope-configs/:configId`, 'Change a scope config'),
      input: byConfig.extend({ body: jsonObject }),
      output: scopeConfig,
    },
    deleteScopeConfig: {
      route: http('DELETE', `${one}/scope-configs/:configId`, 'Delete a scope config that no scope uses'),
      input: byConfig,
      output: scopeConfig,
    },
  } satisfies Api;
}

export type SourceApi = ReturnType<typeof apiOf>;
