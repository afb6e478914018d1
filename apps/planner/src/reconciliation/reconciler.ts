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
      await this.startRun(await this.bus.call(projectService, 'describe', { id: projectId }), change);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      // These settings were accepted once, so a plugin that is unknown now has yet to announce itself again.
      if (error.kind === 'invalid') throw new Failure('unavailable', error.message);
      // Only a deleted project is not found.
      if (error.kind !== 'notFound') throw error;
    }
    if (this.pending.get(kind) === revision) this.pending.delete(kind);
  }

  private async startRun(state: ProjectState, { trigger, revision, lacksCommits }: Change): Promise<void> {
    const { project, metrics, scopes } = state;
    // A project that was created empty has no numbers yet. One that was emptied later has some to clear.
    if (project.revision === 1 && scopes.length === 0) return;
    const key = `${trigger}/${project.id}/${trigger === 'change' ? project.revision : revision}`;
    const run = async (plan: PipelinePlan, idempotencyKey = key): Promise<void> => {
      if (plan.length === 0) return;
      // A source's task that fails costs the numbers that need it, and not the others.
      const options = { skipOnFail: trigger !== 'change', sync: { skipCollectors: trigger === 'rules' } };
      await this.bus.call(runnerService, 'runProject', { project, plan, trigger, idempotencyKey, ...options });
    };
    if (trigger === 'rules') return run((await this.planner.planSync(await this.requestOf(state))).plan);
    if (!lacksCommits) return run(await this.planner.planMetrics(project.name, metrics, scopes));
    const { plan, outage } = await this.planner.planWithCommits(await this.requestOf(state), scopes);
    // The deployment is counted now, and its commits once their source is back.
    await run(plan, outage && `${key}/incomplete`);
    if (outage) throw outage;
  }

  private async requestOf({ project, metrics }: ProjectState): Promise<PlanRequest> {
    const { connections, skipOnFail, timeAfter } = await this.bus.call(projectService, 'getBlueprint', {
      id: project.id,
    });
    return { projectName: project.name, metrics, connections, skipOnFail, timeAfter };
  }
}
