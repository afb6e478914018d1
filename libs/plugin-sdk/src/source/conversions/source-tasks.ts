import type { PlanTask } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Outbox } from '@leadline/outbox';
import { Inject, Injectable } from '@nestjs/common';
import type { PreparedTask, TaskContext, Tasks } from '../../tasks/tasks';
import type { ResolvedScope, SourceModel } from '../model';
import { Conversions } from './conversions';
import { ScopeResolver, type ConfiguredScope } from './scope-resolver';

/** The injection token of the tasks as the plugin defined them. */
export const OWN_TASKS = Symbol('OwnTasks');

/** The scopes that each running task has loaded, with the rules that they had then. */
const loadedBy = new WeakMap<TaskContext, ConfiguredScope[]>();

/** A scope with the rules it has now, for a task of its own source. */
export async function loadScope<Scope, Rules>(
  task: TaskContext,
  model: Pick<SourceModel<unknown, Scope, Rules>, 'scope' | 'rules'>,
  connectionId: number,
  scopeId: string,
): Promise<ResolvedScope<Scope, Rules>> {
  const scope = (await task.resolve(ScopeResolver).load(connectionId, [scopeId]))(scopeId);
  loadedBy.get(task)?.push(scope);
  if (task.isRetry) task.changed(scope.domainId);
  return { ...scope, fields: model.scope.parse(scope.fields), rules: model.rules.parse(scope.rules) };
}

/** Wraps a source's tasks, to record the rules that they converted under and to announce the data that they changed. */
@Injectable()
export class SourceTasks implements Pick<Tasks, 'prepare'> {
  constructor(
    @Inject(OWN_TASKS) private readonly tasks: Tasks,
    private readonly conversions: Conversions,
    private readonly database: Database,
    private readonly outbox: Outbox,
  ) {}

  prepare(planned: PlanTask, field: string): PreparedTask {
    const prepared = this.tasks.prepare(planned, field);
    const run: PreparedTask['run'] = async (given, onStep) => {
      const [changed, loaded] = [new Set<string>(), new Array<ConfiguredScope>()];
      const task = { ...given, changed: (rowId: string) => void changed.add(rowId) };
      loadedBy.set(task, loaded);
      try {
        const { isComplete } = await prepared.run(task, onStep);
        for (const scope of loaded.splice(0)) await this.finishConverting(scope, planned, task, isComplete);
        return { isComplete };
      } finally {
        // After an edit of rules or an upgrade, each project gets a run of its own.
        const isKnownToAll = task.trigger === 'rules' || task.trigger === 'upgrade';
        if (changed.size > 0 && !isKnownToAll) await this.announce([...changed], task.projectId);
      }
    };
    return { ...prepared, run };
  }

  private async finishConverting(
    scope: ConfiguredScope,
    planned: PlanTask,
    task: TaskContext,
    hasCollected: boolean,
  ): Promise<void> {
    const { collectors = [] } = this.tasks;
    const converters = this.tasks.subtasksFor().filter((name) => !collectors.includes(name));
    const chosen = converters.filter((name) => !planned.subtasks?.length || planned.subtasks.includes(name));
    // Another project may use other entities of this scope. Their rows follow too, so that one sync is enough.
    const outdated = task.projectId === null ? [] : await this.conversions.outdated(scope);
    const subtasks = converters.filter((name) => outdated.includes(name) && !chosen.includes(name));
    if (subtasks.length > 0) await this.tasks.prepare({ ...planned, subtasks }, 'task').run(task, () => undefined);
    await this.conversions.record(scope, [...chosen, ...subtasks], converters, hasCollected);
  }

  private async announce(rowIds: string[], projectId: number | null): Promise<void> {
    const { em } = this.database;
    this.outbox.add(em, { type: 'ScopeDataChanged', data: { rowIds, cause: 'sync', projectId } }, rowIds.join());
    await em.flush();
    this.outbox.wake();
  }
}
