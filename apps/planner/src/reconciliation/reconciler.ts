import {
  Failure,
  projectService,
  runnerService,
  type PipelinePlan,
  type ProjectState,
  type Trigger,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { UnknownPlugin } from '../assembly/stage-order';
import { Planner, type PlanRequest } from '../planning/planner';

export interface Change {
  projectId: number;
  trigger: Trigger;
  /** The project's own for an edit, and otherwise that of its data. */
  revision: number;
  lacksCommits?: boolean;
}

/**
 * Makes one project's numbers follow a change. It plans from the project's current state, so the order of events does
 * not matter. When it throws, the event comes again, which retries that project alone.
 */
@Injectable()
export class Reconciler {
  /** The newest revision that is not handled yet, for each project and kind of change. It makes older ones needless. */
  private readonly pending = new Map<string, number>();

  constructor(
    private readonly planner: Planner,
    private readonly bus: Bus,
  ) {}

  async reconcile(change: Change): Promise<void> {
    const { projectId, trigger, revision, lacksCommits = false } = change;
    const kind = `${projectId}/${trigger}/${lacksCommits}`;
    if (revision < (this.pending.get(kind) ?? 0)) return;
    this.pending.set(kind, revision);
    try {
      await this.startOrRecordFailure(await this.bus.call(projectService, 'describe', { id: projectId }), change);
    } catch (error) {
      // The project has been deleted meanwhile.
      if (!(error instanceof Failure && error.kind === 'notFound')) throw error;
    }
    if (this.pending.get(kind) === revision) this.pending.delete(kind);
  }

  /** If trying again cannot help, a failed run tells the user why. */
  private async startOrRecordFailure(state: ProjectState, change: Change): Promise<void> {
    const { project } = state;
    const { trigger, revision } = change;
    const idempotencyKey = `${trigger}/${project.id}/${trigger === 'change' ? project.revision : revision}`;
    try {
      await this.startRun(state, change, idempotencyKey);
    } catch (error) {
      if (error instanceof UnknownPlugin) throw new Failure('unavailable', error.message);
      if (!(error instanceof Failure) || error.isTransient) throw error;
      const failed = { plan: [], problem: error.message, skipOnFail: false };
      await this.bus.call(runnerService, 'runProject', { project, trigger, idempotencyKey, ...failed });
    }
  }

  private async startRun(state: ProjectState, { trigger, lacksCommits }: Change, key: string): Promise<void> {
    const { project, metrics, scopes } = state;
    // A project that was created empty has no numbers yet. One that was emptied later has some to clear.
    if (project.revision === 1 && scopes.length === 0) return;
    const run = async (plan: PipelinePlan, idempotencyKey = key): Promise<void> => {
      if (plan.length === 0) return;
      // A repository that cannot be fetched costs the lead time, and not the other metrics.
      const skipOnFail = trigger !== 'change';
      await this.bus.call(runnerService, 'runProject', { project, plan, trigger, idempotencyKey, skipOnFail });
    };
    if (trigger === 'rules') return this.reconvert(project.id, key);
    if (!lacksCommits) return run(await this.planner.planMetrics(project.name, metrics, scopes));
    const { plan, outage } = await this.planner.planWithCommits(await this.requestOf(state), scopes);
    // The deployment is counted now, and its commits once their plugin is back.
    await run(plan, outage && `${key}/incomplete`);
    if (outage) throw outage;
  }

  /** New rules may choose other entities, so `project` plans, as it does for a sync. */
  private async reconvert(id: number, idempotencyKey: string): Promise<void> {
    const planned = await this.bus.call(projectService, 'replan', { id });
    const options = { trigger: 'rules', idempotencyKey, skipOnFail: true, sync: { skipCollectors: true } } as const;
    await this.bus.call(runnerService, 'runProject', { ...planned, ...options });
  }

  private async requestOf({ project, metrics }: ProjectState): Promise<PlanRequest> {
    const { connections, skipOnFail, timeAfter } = await this.bus.call(projectService, 'getBlueprint', {
      id: project.id,
    });
    return { projectName: project.name, metrics, connections, skipOnFail, timeAfter };
  }
}
