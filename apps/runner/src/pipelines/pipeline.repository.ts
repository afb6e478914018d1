import { hash } from 'node:crypto';
import {
  Failure,
  pageWindow,
  SYNCS,
  type Input,
  type PipelinePlan,
  type RunnerApi,
  type Trigger,
} from '@leadline/contracts';
import { correlationId } from '@leadline/messaging';
import { raw, type QBFilterQuery, type RequiredEntityData } from '@mikro-orm/core';
import { EntityRepository, type EntityManager } from '@mikro-orm/postgresql';
import { TaskRepository } from '../tasks/task.repository';
import { Pipeline } from './pipeline.entity';

/** Pipelines that run one at a time: those of a project, or a hand-written one by itself. */
export type QueueKey = { projectId: number } | { id: number };

const SUMMARY = { populate: ['project', 'totalTasks', 'finishedTasks'], strategy: 'joined' } as const;

export function digestOf(plan: PipelinePlan): string {
  return hash('sha256', JSON.stringify(plan));
}

export class PipelineRepository extends EntityRepository<Pipeline> {
  constructor(em: EntityManager) {
    super(em, Pipeline);
  }

  /** Call it in a transaction. */
  async add(
    settings: Omit<RequiredEntityData<Pipeline>, 'correlationId' | 'planDigest'>,
    plan: PipelinePlan,
  ): Promise<Pipeline> {
    const pipeline = this.create({ ...settings, correlationId: correlationId(), planDigest: digestOf(plan) });
    await this.em.flush();
    await new TaskRepository(this.em).add(pipeline.id, plan);
    return pipeline;
  }

  get(id: number): Promise<Pipeline> {
    return this.findOneOrFail(id, {
      ...SUMMARY,
      failHandler: () => new Failure('notFound', `There is no pipeline ${id}`),
    });
  }

  search({
    caller,
    blueprintId: project,
    status,
    trigger,
    ...paging
  }: Input<RunnerApi['listPipelines']>): Promise<[Pipeline[], number]> {
    const matching = { ...(project && { project }), ...(status && { status }), ...(trigger && { trigger }) };
    const permitted = caller?.projectIds ? { project: { $in: caller.projectIds } } : {};
    return this.findAndCount(
      { $and: [matching, permitted] },
      { ...SUMMARY, ...pageWindow(paging), orderBy: { id: 'desc' } },
    );
  }

  async lastSyncs(projectIds: number[]): Promise<Pipeline[]> {
    if (projectIds.length === 0) return [];
    const latest = await this.em.execute<{ id: number | null }[]>(
      'select (select max(id) from pipelines where project_id = wanted and trigger in (?)) as id from unnest(array[?]) wanted',
      [SYNCS, projectIds],
    );
    return this.find({ id: latest.flatMap(({ id }) => id ?? []) }, { ...SUMMARY, orderBy: { id: 'desc' } });
  }

  /** The one that has begun comes first, and then the others in their order. */
  unfinishedIn(queue: QueueKey): Promise<Pipeline[]> {
    return this.find(
      { ...('id' in queue ? queue : { project: queue.projectId }), finishedAt: null },
      { orderBy: { beganAt: 'asc nulls last', queuedAt: 'asc', id: 'asc' } },
    );
  }

  /** Of a project's ended runs with this trigger, keeps only the latest with each outcome. */
  async thinOut(project: number, trigger: Trigger): Promise<void> {
    const ended = { project, trigger, finishedAt: { $ne: null } };
    await this.nativeDelete({ ...ended, id: { $nin: await this.latestIds(ended, 'status') } });
  }

  /** A project's latest sync stays, however old, since reports name it. */
  async deleteEndedBefore(time: Date): Promise<void> {
    const lastSyncs = await this.latestIds({ project: { $ne: null }, trigger: SYNCS }, 'project');
    await this.nativeDelete({ finishedAt: { $lt: time }, id: { $nin: lastSyncs } });
  }

  private async latestIds(where: QBFilterQuery<Pipeline>, per: 'status' | 'project'): Promise<number[]> {
    const rows = await this.qb().select(raw('max(id) as id')).where(where).groupBy(per).execute<{ id: number }[]>();
    return rows.map(({ id }) => id);
  }
}
