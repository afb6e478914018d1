import { SYNCS, type FailingConnection, type SyncFailure } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Outbox } from '@leadline/outbox';
import type { EntityManager } from '@mikro-orm/postgresql';
import { Injectable } from '@nestjs/common';
import type { Pipeline } from '../pipelines/pipeline.entity';
import { KnownProject } from '../projects/project.entity';
import { TaskRepository } from '../tasks/task.repository';
import { failuresIn, latestPerConnection, remainingFailures } from './connection-failures';
import { SyncState } from './sync-state.entity';

const MAX_CONNECTIONS_ANNOUNCED = 20;

@Injectable()
export class SyncStates {
  constructor(
    private readonly database: Database,
    private readonly outbox: Outbox,
  ) {}

  /** If `pipeline` is a project's sync, records and announces its end. Call it in the transaction that ends it. */
  async record(em: EntityManager, pipeline: Pipeline): Promise<void> {
    const { id, project, trigger, status, message, skipCollectors, finishedAt } = pipeline;
    if (!project || !finishedAt || !SYNCS.includes(trigger)) return;
    const hasSucceeded = status === 'TASK_COMPLETED' && !skipCollectors;
    if (!hasSucceeded && status !== 'TASK_FAILED' && status !== 'TASK_PARTIAL') return;
    const { name, revision } = await em.findOneOrFail(KnownProject, project.id, { refresh: true });
    if (name === null) return;

    const state = (await em.findOne(SyncState, { project })) ?? em.create(SyncState, { project });
    // An old run that is repeated has its old plan, and says nothing of what has failed since.
    if (id < (state.failure?.pipelineId ?? 0)) return;
    const run = { pipelineId: id, finishedAt: finishedAt.toISOString(), message };
    const outcomes = hasSucceeded ? [] : await new TaskRepository(em).outcomesByConnection(id);
    const failed = failuresIn(run, outcomes);
    const askedTools = hasSucceeded || (!skipCollectors && outcomes.length > 0);
    state.connections = [...failed, ...remainingFailures(state.connections, outcomes, askedTools)];
    state.failure = hasSucceeded ? null : run;
    if (hasSucceeded) state.succeededAt = finishedAt;

    const data = {
      ...run,
      project: { id: project.id, name, revision },
      sequence: ++state.sequence,
      status,
      connections: failed.slice(0, MAX_CONNECTIONS_ANNOUNCED),
    };
    this.outbox.add(em, { type: 'SyncEnded', data }, `sync/${project.id}`);
    // The next run in the queue may end in the same transaction.
    await em.flush();
  }

  async failureOf(project: number): Promise<SyncFailure | null> {
    return (await this.database.em.findOne(SyncState, { project }))?.failure ?? null;
  }

  async failingConnections(): Promise<FailingConnection[]> {
    const states = await this.database.em.find(SyncState, { failure: { $ne: null } }, { populate: ['project'] });
    return latestPerConnection(
      states.flatMap(({ project, connections }) =>
        connections.map((failure) => ({ ...failure, blueprintId: project.id, projectName: project.name ?? '' })),
      ),
    );
  }
}
