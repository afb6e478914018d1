import { Failure, type Input, type ProjectRef, type RunnerApi, type Trigger } from '@leadline/contracts';
import { Database } from '@leadline/database';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable } from '@nestjs/common';
import type { Pipeline } from '../pipelines/pipeline.entity';
import { digestOf, PipelineRepository } from '../pipelines/pipeline.repository';
import { endPipeline, RunQueues } from '../pipelines/run-queues';
import { SyncState } from '../syncs/sync-state.entity';
import { KnownProject } from './project.entity';

type RunRequest = Input<RunnerApi['runProject']>;

/** Runs with these triggers come so often that they would bury the syncs. */
const THINNED_OUT: Trigger[] = ['delivery', 'data'];

/** The pipelines of projects, which follow their renames and deletions. */
@Injectable()
export class ProjectRuns {
  constructor(
    private readonly database: Database,
    private readonly queues: RunQueues,
  ) {}

  start(request: RunRequest): Promise<Pipeline> {
    const { project, plan, trigger, skipOnFail, sync, idempotencyKey, problem } = request;
    return this.queues.change({ projectId: project.id }, async (em) => {
      await remember(em, project);
      if (await em.count(KnownProject, { id: project.id, name: null })) {
        throw new Failure('notFound', `The project "${project.name}" has been deleted`);
      }
      const pipelines = new PipelineRepository(em);
      const existing = await findEquivalent(pipelines, request);
      if (existing) return existing;
      if (THINNED_OUT.includes(trigger)) await pipelines.thinOut(project.id, trigger);
      const pipeline = await pipelines.add({ project: project.id, trigger, skipOnFail, idempotencyKey, ...sync }, plan);
      if (problem) await this.queues.end(em, pipeline, 'TASK_FAILED', problem);
      return pipeline;
    });
  }

  rename(project: ProjectRef): Promise<void> {
    return remember(this.database.em, project);
  }

  /** Ended runs go with the project. Those under way are cancelled and stay, without it, for whoever watches them. */
  drop({ id, revision }: ProjectRef): Promise<void> {
    return this.queues.change({ projectId: id }, async (em) => {
      await remember(em, { id, revision, name: null });
      await em.nativeDelete(SyncState, { project: id });
      const pipelines = new PipelineRepository(em);
      await pipelines.nativeDelete({ project: id, finishedAt: { $ne: null } });
      for (const pipeline of await pipelines.unfinishedIn({ projectId: id })) {
        await endPipeline(em, pipeline, 'TASK_CANCELLED', 'Its project was deleted');
        em.assign(pipeline, { project: null, name: 'A deleted project' });
      }
    });
  }
}

/** Events and requests come in any order, so only a higher revision replaces what is known. */
async function remember(em: EntityManager, { id, name, revision }: KnownProject): Promise<void> {
  const upsert = em.qb(KnownProject).insert({ id, name, revision }).onConflict('id').merge();
  await upsert.where({ revision: { $lt: revision } }).execute();
}

/** The pipeline that a repeated request already started, or a waiting one that will do the same work. */
async function findEquivalent(
  pipelines: PipelineRepository,
  { project, plan, trigger, idempotencyKey }: RunRequest,
): Promise<Pipeline | null> {
  const repeated = idempotencyKey ? await pipelines.findOne({ idempotencyKey }) : null;
  if (repeated || trigger === 'manual') return repeated;
  const waiting = await pipelines.findOne({
    project: project.id,
    trigger,
    status: 'TASK_CREATED',
    planDigest: digestOf(plan),
  });
  if (waiting && idempotencyKey) waiting.idempotencyKey = idempotencyKey;
  return waiting;
}
