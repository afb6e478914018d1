import { z } from 'zod';
import { http } from '../endpoint';
import { id, isoTime, nothing } from '../fields';
import { blueprintNames } from '../names';
import { domainScope, pipelinePlan } from '../plans';
import { blueprintConnections, metricSetting } from '../projects';

// Longer than a request to a plugin may take, so that the caller learns which plugin was silent.
const timeoutMs = 25_000;

const planRequest = z.object({
  projectName: z.string(),
  metrics: z.array(metricSetting),
  connections: blueprintConnections,
  skipOnFail: z.boolean(),
  timeAfter: isoTime.nullable(),
});

const api = {
  getNames: {
    route: http('GET', '/blueprints/:id/names', "Name a blueprint's connections and scopes", { access: 'viewer' }),
    input: z.object({ id }),
    output: blueprintNames,
    timeoutMs,
  },

  plan: { input: planRequest, output: z.object({ plan: pipelinePlan, scopes: z.array(domainScope) }), timeoutMs },
  /**
   * A plan that asks no tool's API: the metrics of `scopes`, after a fetch of the repositories if `fetchGit`.
   * Only callers of the first release use it.
   */
  planRefresh: {
    input: planRequest.extend({ scopes: z.array(domainScope), fetchGit: z.boolean() }),
    output: pipelinePlan,
    timeoutMs,
  },
  /** Refuses settings that their plugins do not accept, whether they are switched on or off. */
  checkSettings: { input: z.object({ metrics: z.array(metricSetting) }), output: nothing, timeoutMs },
};

export const plannerService = { name: 'planner', api };
export type PlannerApi = typeof api;
