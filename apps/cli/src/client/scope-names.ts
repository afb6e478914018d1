import { plannerService, type HttpClient, type PlanTask } from '@leadline/contracts';

/** What people call each scope, by `PLUGIN:CONNECTION_ID:SCOPE_ID`. */
export type ScopeNames = Map<string, string>;

/** Names only decorate a command's output, so it goes on with ids where a server is too old to give them, or fails. */
export async function readScopeNames(client: HttpClient, blueprintId: number): Promise<ScopeNames> {
  const answer = await client.call(plannerService, 'getNames', { id: blueprintId }).catch(() => undefined);
  return new Map(
    answer?.connections.flatMap(({ pluginName, connectionId, name: connection, scopes }) =>
      scopes.map(({ scopeId, name }) => [`${pluginName}:${connectionId}:${scopeId}`, `${name} from ${connection}`]),
    ),
  );
}

/** The name of the scope that a task works on, if it is known, and the options that the name does not stand for. */
export function nameTask(
  { plugin, options }: Pick<PlanTask, 'plugin' | 'options'>,
  names: ScopeNames,
): { name?: string; options: PlanTask['options'] } {
  const { connectionId, repoId, ...others } = options;
  // A repository's id in the lake has its kind after the plugin, as in `gitlab:GitlabProject:1:42`.
  const repository = typeof repoId === 'string' && names.get(repoId.replace(/:[^:]+/, ''));
  if (repository) return { name: repository, options: others };
  // Each plugin has its own word for the option that holds the scope's id.
  for (const [option, value] of Object.entries(others)) {
    const name = names.get([plugin, connectionId, value].join(':'));
    if (name) return { name, options: Object.fromEntries(Object.entries(others).filter(([key]) => key !== option)) };
  }
  return { options };
}
