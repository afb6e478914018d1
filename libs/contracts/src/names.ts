import { z } from 'zod';
import { id, type JsonObject } from './fields';
import type { PlanTask } from './plans';

const connectionNames = z.object({
  name: z.string(),
  scopes: z.array(z.object({ scopeId: z.string(), name: z.string() })),
});

/** What people call a blueprint's connections and scopes, which plans know only by id. */
export const blueprintNames = z.object({
  connections: z.array(connectionNames.extend({ pluginName: z.string(), connectionId: z.int() })),
});
export type BlueprintNames = z.infer<typeof blueprintNames>;

/** Apart from `sourceApi`, since a source that was written without it is still valid. */
export const namingApi = {
  /** A scope that does not exist is left out. */
  nameScopes: {
    input: z.object({ connectionId: id, scopeIds: z.array(z.string()) }),
    output: connectionNames,
    timeoutMs: 5000,
  },
};

/** What a task works on, by name, and the options that this does not already say. */
export interface TaskTarget {
  connection?: string;
  scope?: string;
  options: JsonObject;
}

/** A repository's id in the lake: its plugin, its model, its connection and its scope. */
const REPO_ID = /^([^:]+):\w+:(\d+):(.+)$/s;

/** What has since left the project has no name, and keeps its id. */
export function taskTargetOf(
  { plugin, options }: Pick<PlanTask, 'plugin' | 'options'>,
  { connections }: BlueprintNames,
): TaskTarget {
  const { connectionId, ...others } = options;
  const repository = typeof options.repoId === 'string' ? REPO_ID.exec(options.repoId) : null;
  const [owner, id] = repository ? [repository[1], Number(repository[2])] : [plugin, connectionId];
  const connection = connections.find((named) => named.pluginName === owner && named.connectionId === id);
  if (!connection) return { options };
  // Each plugin has its own name for the option that holds the scope's id.
  const scopeIds = repository ? { repoId: repository[3] } : others;
  for (const [option, value] of Object.entries(scopeIds)) {
    const scope = connection.scopes.find(({ scopeId }) => scopeId === String(value));
    const rest = Object.fromEntries(Object.entries(others).filter(([name]) => name !== option));
    if (scope) return { connection: connection.name, scope: scope.name, options: rest };
  }
  return { connection: connection.name, options: others };
}
