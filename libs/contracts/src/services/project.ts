import { z } from 'zod';
import { caller } from '../callers';
import { http } from '../endpoint';
import { echoed, id, jsonObject, name, nothing, paging, pluginName } from '../fields';
import { pipeline, pipelineList, syncOptions, trigger } from '../pipelines';
import { domainScope, pipelinePlan } from '../plans';
import {
  blueprint,
  blueprintChanges,
  blueprintScope,
  metricSetting,
  project,
  projectChanges,
  projectRef,
  projectSearch,
  projectState,
} from '../projects';
import { readiness } from '../readiness';

const viewer = { access: 'viewer' } as const;
const editor = { access: 'editor' } as const;
const byName = z.object({ name });
const byMetric = byName.extend({ pluginName });
const byId = z.object({ id });

const metricChanges = z.strictObject({
  pluginName: echoed,
  pluginOption: jsonObject.optional(),
  enable: z.boolean().optional(),
});

/** For requests that wait for the planner. Longer than it may take, so that a silence is blamed on the right service. */
const timeoutMs = 30_000;

const api = {
  listProjects: {
    route: http('GET', '/projects', 'List projects', viewer),
    input: projectSearch,
    output: z.object({ count: z.int(), projects: z.array(project) }),
  },
  createProject: {
    route: http('POST', '/projects', 'Create a project', { status: 201 }),
    input: z.object({ body: projectChanges.extend({ name }) }),
    output: project,
    timeoutMs,
  },
  getProject: { route: http('GET', '/projects/:name', 'Read a project', viewer), input: byName, output: project },
  updateProject: {
    route: http('PATCH', '/projects/:name', 'Change or rename a project', editor),
    input: byName.extend({ caller, body: projectChanges }),
    output: project,
    timeoutMs,
  },
  deleteProject: {
    route: http('DELETE', '/projects/:name', 'Delete a project and cancel its runs'),
    input: byName,
    output: project,
  },
  listProjectScopes: {
    route: http('GET', '/projects/:name/scopes', "List a project's domain scopes", viewer),
    input: byName.extend({ ...paging, pageSize: paging.pageSize.unwrap().default(1000) }),
    output: z.object({ count: z.int(), scopes: z.array(domainScope) }),
  },
  getPlan: {
    route: http('GET', '/projects/:name/plan', 'Show the plan that a sync would run', viewer),
    input: byName,
    output: z.object({ plan: pipelinePlan }),
    timeoutMs,
  },
  getReadiness: {
    route: http('GET', '/projects/:name/readiness', "Say what a project's numbers lack, and how to fix it", viewer),
    input: byName,
    output: readiness,
    // Longer than a metric plugin may take, so that its silence becomes a finding.
    timeoutMs: 30_000,
  },

  listMetrics: {
    route: http('GET', '/projects/:name/metrics', "List a project's metric settings", viewer),
    input: byName,
    output: z.array(metricSetting),
  },
  addMetric: {
    route: http('POST', '/projects/:name/metrics', 'Add a metric plugin to a project', { ...editor, status: 201 }),
    input: byName.extend({ body: metricSetting }),
    output: metricSetting,
    timeoutMs,
  },
  getMetric: {
    route: http('GET', '/projects/:name/metrics/:pluginName', 'Read a metric setting', viewer),
    input: byMetric,
    output: metricSetting,
  },
  updateMetric: {
    route: http('PATCH', '/projects/:name/metrics/:pluginName', 'Change a metric setting', editor),
    input: byMetric.extend({ body: metricChanges }),
    output: metricSetting,
    timeoutMs,
  },
  removeMetric: {
    route: http('DELETE', '/projects/:name/metrics/:pluginName', 'Remove a metric plugin from a project', editor),
    input: byMetric,
    output: metricSetting,
  },

  listBlueprints: {
    route: http('GET', '/blueprints', 'List blueprints', viewer),
    input: z.object({ ...paging, caller }),
    output: z.object({ count: z.int(), blueprints: z.array(blueprint) }),
  },
  getBlueprint: { route: http('GET', '/blueprints/:id', 'Read a blueprint', viewer), input: byId, output: blueprint },
  updateBlueprint: {
    route: http('PATCH', '/blueprints/:id', 'Change a blueprint', editor),
    input: byId.extend({ caller, body: blueprintChanges }),
    output: blueprint,
    timeoutMs,
  },
  listBlueprintPipelines: {
    route: http('GET', '/blueprints/:id/pipelines', "List a blueprint's runs, newest first", viewer),
    input: byId.extend({ ...paging, trigger: trigger.optional() }),
    output: pipelineList,
  },
  triggerBlueprint: {
    route: http('POST', '/blueprints/:id/trigger', 'Sync a project now', editor),
    input: byId.extend({ body: syncOptions.prefault({}) }),
    output: pipeline,
    timeoutMs,
  },

  /** The project of that name, without its scopes: cheap enough for every read of a metric. */
  identify: { input: byName, output: projectState.omit({ scopes: true }) },
  /** The page that `listProjects` gives, without the blueprints, each of which may name thousands of scopes. */
  identifyMany: {
    input: projectSearch,
    output: z.object({
      count: z.int(),
      projects: z.array(projectState.extend({ description: z.string() })),
    }),
  },
  /** A project that does not exist is left out. */
  nameProjects: { input: z.object({ ids: z.array(id) }), output: z.array(projectRef.omit({ revision: true })) },
  describe: { input: byId, output: projectState },
  /** Plans a sync, and brings the mapping in line with the entities that the scope configs have now. */
  replan: { input: byId, output: z.object({ project: projectRef, plan: pipelinePlan }), timeoutMs },
  /** The names of the projects that hold a connection, or one of its scopes. */
  findUsers: {
    input: z.object({ pluginName, connectionId: id, scopeId: z.string().optional() }),
    output: z.array(z.string()),
  },
  /** Adds a connection that needs no scopes to a project, unless it holds it already. */
  addConnection: { input: byName.extend({ pluginName, connectionId: id }), output: nothing, timeoutMs },
  /** Adds a scope to a project. If it is there already, it gains the given entities and parts of a filter. */
  addScope: { input: byId.extend({ pluginName, connectionId: id, scope: blueprintScope }), output: nothing, timeoutMs },
  /** The plugins that some project names: as a source, or as a metric that is switched on. */
  listUsedPlugins: { input: z.object({}), output: z.array(z.string()) },
  /**
   * What a `ScopeDataChanged` event does, for a source without an outbox: each project that holds the connection is
   * recalculated. Once it answers, that is certain to happen. `fetchGit` is for a deployed commit that the lake lacks.
   */
  refresh: {
    input: z.object({ pluginName, connectionId: id, fetchGit: z.boolean() }),
    output: nothing,
    timeoutMs: 60_000,
  },
};

export const projectService = { name: 'project', api };
export type ProjectApi = typeof api;
