import { plannerService, taskTargetOf, type BlueprintNames, type HttpClient, type PlanTask } from '@leadline/contracts';

/** Names only decorate a command's output, so it goes on with ids where a server is too old to give them, or fails. */
export function readScopeNames(client: HttpClient, blueprintId: number): Promise<BlueprintNames> {
  return client.call(plannerService, 'getNames', { id: blueprintId }).catch(() => ({ connections: [] }));
}

/** The name of the scope that a task works on, if it is known, and the options that the name does not stand for. */
export function nameTask(
  task: Pick<PlanTask, 'plugin' | 'options'>,
  names: BlueprintNames,
): { name?: string; options: PlanTask['options'] } {
  const { connection, scope, options } = taskTargetOf(task, names);
  return scope ? { name: `${scope} from ${connection}`, options } : { options: task.options };
}
