import { z } from 'zod';
import { id } from './fields';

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
