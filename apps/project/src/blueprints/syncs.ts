import { Failure, runnerService, type Pipeline, type Request, type RunnerApi } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Background, Bus, forEachIndependently } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { nextRun } from '../projects/project-edit';
import { ProjectEditor } from '../projects/project-editor';
import type { Project } from '../projects/project.entity';
import { Projects } from '../projects/projects';
import { refOf } from '../projects/views';
import { Blueprint } from './blueprint.entity';

/** How long a due sync waits for a service that is down, before it is recorded as failed. */
const MAX_OUTAGE_MS = 10 * 60_000;

type SyncRequest = Pick<Request<RunnerApi['runProject']>, 'trigger' | 'sync' | 'idempotencyKey'>;

/**
 * Starts syncs, on request and on schedule. Every replica may see the same one as due: the runner starts one pipeline
 * per due time. Times that were missed while Leadline was off give one sync.
 */
@Injectable()
export class Syncs {
  private readonly startedAt = Date.now();

  constructor(
    private readonly database: Database,
    private readonly projects: Projects,
    private readonly editor: ProjectEditor,
    private readonly bus: Bus,
    background: Background,
  ) {
    background.repeat('start scheduled syncs', 1000, (stopping) => this.startAllDue(stopping));
  }

  /** Plans a project afresh and hands the plan to the runner. */
  async start(id: number, request: SyncRequest): Promise<Pipeline> {
    const { project, plan } = await this.editor.replan({ id });
    const { skipOnFail } = project.blueprint;
    return this.bus.call(runnerService, 'runProject', { ...request, project: refOf(project), plan, skipOnFail });
  }

  private async startAllDue(stopping: AbortSignal): Promise<void> {
    const due = await this.projects.repository.dueAt(new Date());
    await forEachIndependently(due, stopping, async (project) => {
      const { blueprint } = project;
      const { id, nextRunAt } = blueprint;
      if (!nextRunAt || (blueprint.connections.length > 0 && !(await this.startDue(project, nextRunAt)))) return;
      await this.database.em.nativeUpdate(Blueprint, { id, nextRunAt }, { nextRunAt: nextRun(blueprint, new Date()) });
    });
  }

  /** False if it should be tried again. */
  private async startDue(project: Project, dueAt: Date): Promise<boolean> {
    const { id } = project.blueprint;
    const request = { trigger: 'schedule', idempotencyKey: `schedule/${id}/${dueAt.toISOString()}` } as const;
    try {
      await this.start(id, request);
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (error.kind === 'notFound') return true;
      if (error.isTransient && Date.now() - Math.max(dueAt.getTime(), this.startedAt) < MAX_OUTAGE_MS) return false;
      const failed = { project: refOf(project), plan: [], skipOnFail: false, problem: error.message };
      await this.bus.call(runnerService, 'runProject', { ...request, ...failed });
    }
    return true;
  }
}
