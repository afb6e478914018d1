import { z } from 'zod';
import { publishedRoute, type ServiceContract } from './endpoint';
import { entities, id, instant, jsonObject, nothing, pluginName } from './fields';
import { domainScope, pipelinePlan, planTask } from './plans';
import { readinessCheck } from './readiness';

const dataRequirement = z.object({
  /** A table of the lake. */
  model: z.string(),
  /** What the table must hold, in a user's words. */
  description: z.string(),
  /** Without an optional entity, some of the plugin's numbers stay empty or lean on weaker evidence. */
  optional: z.boolean(),
});
export type DataRequirement = z.infer<typeof dataRequirement>;

const metricFacts = z.object({
  requiredDataEntities: z.array(dataRequirement),
  isProjectMetric: z.boolean(),
  runAfter: z.array(z.string()),
  /** A JSON Schema. */
  settings: jsonObject,
});

/** One kind of record that a connection's key can send. */
const delivery = z.object({
  title: z.string(),
  /** Takes a `POST`. It lies below the connection's own path. */
  path: z.string(),
  /** A jq program that builds a body from the environment. */
  body: z.string(),
});

const sourceFacts = z.object({
  entities,
  /** The optional routes that it serves: `test`, `remote-scopes` with its search, and `scope-configs/preview`. */
  abilities: z.array(z.enum(['test', 'browse', 'preview'])).optional(),
  /** It answers `proposalApi`. */
  suggests: z.boolean().optional(),
  /** Which field of a scope is its id (or else the other) and which its name, and what its scopes are called. */
  scopes: z
    .object({ idField: z.string(), otherIdField: z.string().optional(), nameField: z.string(), plural: z.string() })
    .optional(),
  /** JSON Schemas. Without `scope` and `scopeConfig`, a project takes a connection whole. */
  forms: z.object({ connection: jsonObject, scope: jsonObject.optional(), scopeConfig: jsonObject.optional() }),
  /** A new connection comes with `apiKey.apiKey`, shown that once. `POST` to its `/api-key` replaces it. */
  issuesKey: z.boolean().optional(),
  deliveries: z.array(delivery).optional(),
  /** The path, below a connection's own, at which a `GET` lists its latest deliveries. */
  deliveryLog: z.string().optional(),
});
export type SourceFacts = z.infer<typeof sourceFacts>;

const pluginFacts = z.object({
  plugin: pluginName,
  title: z.string(),
  kind: z.enum(['source', 'metric']),
  subtasks: z.array(z.string()),
  /** Grows whenever the same stored data would give other rows or results. */
  rulesVersion: z.int().optional(),
  /** Its tasks fetch a repository's commits, so they also run when a delivery names a commit that is missing. */
  fetchesCommits: z.boolean().optional(),
  metric: metricFacts.optional(),
  source: sourceFacts.optional(),
});
export type PluginFacts = z.infer<typeof pluginFacts>;

/** Grows when the services can no longer work with a plugin of an older SDK, or the reverse. */
export const PLUGIN_PROTOCOL = 1;

/** All that the other services know of a plugin. One without a `protocol` speaks the first. */
export const manifest = pluginFacts.extend({ protocol: z.int().optional(), routes: z.array(publishedRoute) });
export type Manifest = z.infer<typeof manifest>;

/** Whether it is a source whose records are sent to it: one without scopes, rules or anything to sync. */
export function onlyReceives({ source }: PluginFacts): boolean {
  return source !== undefined && !source.forms.scope;
}

/** Such a source needs no scope in a blueprint. Listing this one gives the connection entities or a filter. */
export const WHOLE_CONNECTION = 'all';

export const pluginInfo = pluginFacts.extend({ available: z.boolean() });
export type PluginInfo = z.infer<typeof pluginInfo>;

/** Drafts as a source would save them. Of a saved connection, it names the secrets and the fields unlike the draft's. */
export const checkedDrafts = z.object({
  scope: jsonObject.optional(),
  scopeConfig: jsonObject.optional(),
  secrets: z.array(z.string()),
  differs: z.array(z.string()),
});
export type CheckedDrafts = z.infer<typeof checkedDrafts>;

export const pluginApi = {
  /** Refuses tasks of a hand-written plan that could not run. `field` is each one's place in that plan. */
  checkTasks: { input: z.object({ tasks: z.array(z.object({ field: z.string(), task: planTask })) }), output: nothing },
};

export const SYNC_POLICY_VERSION = '1.0.0';

export const sourceApi = {
  ...pluginApi,
  plan: {
    input: z.object({
      connectionId: id,
      scopes: z.array(z.object({ id: z.string(), name: z.string().optional(), entities: entities.default([]) })),
      syncPolicy: z.object({
        version: z.literal(SYNC_POLICY_VERSION),
        skipOnFail: z.boolean(),
        createdDateAfter: instant.nullable(),
      }),
    }),
    output: z.object({ plan: pipelinePlan, scopes: z.array(domainScope.extend({ scopeId: z.string() })) }),
  },
  /** Domain scopes, grouped by the rules that they have now. A rule that is offered and not set is null. */
  describeRules: {
    input: z.object({ rowIds: z.array(z.string()) }),
    output: z.array(z.object({ rowIds: z.array(z.string()), rules: jsonObject })),
    timeoutMs: 5000,
  },
  /** How to reach the repository `repoId` at `url`. Credentials come only for its connection's own host. */
  gitAccess: {
    input: z.object({ repoId: z.string(), url: z.string() }),
    output: z.object({
      credentials: z.object({ username: z.string(), password: z.string() }).optional(),
      proxy: z.string().optional(),
      caCert: z.string().optional(),
    }),
  },
  /** Asked after a clone has failed. A reason means that the scope has no repository, as when it is switched off. */
  whyNoRepository: { input: z.object({ repoId: z.string() }), output: z.object({ reason: z.string().nullable() }) },
};

/** Apart from `sourceApi`, since a source that was written without it is still valid. */
export const scopeLookupApi = {
  /** Which of these scopes of a connection do not exist. Fails as `notFound` if the connection itself does not. */
  findMissingScopes: {
    input: z.object({ connectionId: id, scopeIds: z.array(z.string()) }),
    output: z.array(z.string()),
    timeoutMs: 3000,
  },
};

export const metricApi = {
  ...pluginApi,
  checkSettings: { input: z.object({ options: jsonObject }), output: nothing },
  /** Checks its `requiredDataEntities` against what these scopes hold. */
  checkData: {
    input: z.object({ projectId: id, scopes: z.array(domainScope) }),
    output: z.array(readinessCheck),
    timeoutMs: 25_000,
  },
  plan: {
    input: z.object({ projectName: z.string(), options: jsonObject, scopes: z.array(domainScope) }),
    output: pipelinePlan,
  },
};

export function anyPlugin(name: string): ServiceContract<typeof pluginApi> {
  return { name, api: pluginApi };
}

export function sourcePlugin(name: string): ServiceContract<typeof sourceApi> {
  return { name, api: sourceApi };
}

export function metricPlugin(name: string): ServiceContract<typeof metricApi> {
  return { name, api: metricApi };
}
