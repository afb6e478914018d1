import { z } from 'zod';
import { caller } from './callers';
import {
  distinctBy,
  echoed,
  entities,
  id,
  instant,
  isoTime,
  jsonObject,
  name,
  paging,
  pluginName,
  text,
} from './fields';
import { LIMITS } from './limits';
import { domainScope, scopeFilter } from './plans';
import { cronLine } from './schedule';

export const blueprintScope = z.strictObject({
  scopeId: z.union([name, z.int().transform(String)], "must be the scope's id"),
  entities: entities.optional(),
  filter: scopeFilter.nullish(),
});

const distinctScopes = distinctBy(({ scopeId }: { scopeId: string }) => `scope ${scopeId}`);

const blueprintConnection = z.strictObject({
  pluginName,
  connectionId: id,
  scopes: z.array(blueprintScope).superRefine(distinctScopes).default([]),
});
export type BlueprintConnection = z.infer<typeof blueprintConnection>;

function listOf<Connection extends z.ZodType<BlueprintConnection>>(connection: Connection): z.ZodArray<Connection> {
  return z
    .array(connection)
    .superRefine(distinctBy(({ pluginName, connectionId }) => `${pluginName} connection ${connectionId}`))
    .refine(
      (connections) => connections.flatMap(({ scopes }) => scopes).length <= LIMITS.scopesPerProject,
      `has more than the limit of ${LIMITS.scopesPerProject} scopes`,
    );
}

export const blueprintConnections = listOf(blueprintConnection);

const blueprintSettings = z.strictObject({
  cronConfig: cronLine,
  isManual: z.boolean(),
  enable: z.boolean(),
  skipOnFail: z.boolean(),
  timeAfter: instant.nullable(),
  connections: blueprintConnections,
});
export type BlueprintSettings = z.infer<typeof blueprintSettings>;

const sentScope = blueprintScope.extend({ scopeName: echoed }).transform(({ scopeName, ...scope }) => scope);
const sentConnection = blueprintConnection.extend({
  scopes: z.array(sentScope).superRefine(distinctScopes).default([]),
});

const OWN_PLAN = 'cannot be kept in a blueprint: send a hand-written plan to POST /pipelines';
const noPlan = z.array(z.unknown()).max(0, OWN_PLAN).nullish();
const notAlways = z.literal(false, 'can be true only for one sync, in the body of its trigger').optional();

/** What DevLake's clients send with a blueprint. It is ignored, or refused where that would change what a sync does. */
const devLakeFields = {
  mode: z.literal('NORMAL', `must be NORMAL, since a plan ${OWN_PLAN}`).optional(),
  beforePlan: noPlan,
  afterPlan: noPlan,
  skipCollectors: notAlways,
  fullSync: notAlways,
  name: echoed,
  plan: echoed,
  labels: echoed,
  priority: echoed,
  createdAt: echoed,
  updatedAt: echoed,
};

export const blueprintChanges = blueprintSettings
  .extend({ connections: listOf(sentConnection) })
  .partial()
  .extend({ ...devLakeFields, createdDateAfter: instant.nullish(), id: echoed, projectName: echoed, nextRunAt: echoed })
  .transform(({ createdDateAfter, ...sent }): Partial<BlueprintSettings> => {
    const changes = Object.fromEntries(Object.entries(sent).filter(([field]) => field in blueprintSettings.shape));
    return createdDateAfter === undefined ? changes : { timeAfter: createdDateAfter, ...changes };
  });

export const blueprint = blueprintSettings.extend({
  id: z.int(),
  projectName: z.string(),
  timeAfter: isoTime.nullable(),
  nextRunAt: isoTime.nullable(),
});
export type Blueprint = z.infer<typeof blueprint>;

export const metricSetting = z.strictObject({
  pluginName,
  pluginOption: jsonObject.default({}),
  enable: z.boolean().default(true),
});
export type MetricSetting = z.infer<typeof metricSetting>;

export const projectChanges = z.strictObject({
  name: name.optional(),
  description: text().optional(),
  metrics: z
    .array(metricSetting)
    .max(100)
    .superRefine(distinctBy((metric) => metric.pluginName))
    .optional(),
  blueprint: blueprintChanges.optional(),
  createdAt: echoed,
  updatedAt: echoed,
});
export type ProjectChanges = z.infer<typeof projectChanges>;

export const project = z.object({
  name: z.string(),
  description: z.string(),
  metrics: z.array(metricSetting),
  blueprint,
  createdAt: isoTime,
  updatedAt: isoTime,
});
export type Project = z.infer<typeof project>;

export const projectSearch = z.object({ ...paging, keyword: text(255).optional(), caller });
export type ProjectSearch = z.infer<typeof projectSearch>;

/** How other services know a project. `id` is its blueprint's, which survives a rename and is never used again. */
export const projectRef = z.object({ id: z.int(), name: z.string(), revision: z.int() });
export type ProjectRef = z.infer<typeof projectRef>;

/** All that a metric needs to know of a project. */
export const projectState = z.object({
  project: projectRef,
  metrics: z.array(metricSetting),
  scopes: z.array(domainScope),
  /** Counts the changes of its scopes' data that came outside its own runs. Absent until the first. */
  data: z.object({ revision: z.int(), changedAt: isoTime }).optional(),
});
export type ProjectState = z.infer<typeof projectState>;
