import { chunksOf, pageWindow, type Paging, type PipelinePlan } from '@leadline/contracts';
import { EntityRepository, type EntityManager } from '@mikro-orm/postgresql';
import { placeTasks, planOf, type PlacedTask, type StageCounts } from '../pipelines/stages';
import type { ConnectionOutcome } from '../syncs/connection-failures';
import { Task } from './task.entity';

const ROWS_PER_INSERT = 1000;
const IN_ORDER = { pipelineRow: 'asc', pipelineCol: 'asc' } as const;

/** Works on all tasks of a pipeline or a stage at once. `Leases` changes single ones. */
export class TaskRepository extends EntityRepository<Task> {
  constructor(em: EntityManager) {
    super(em, Task);
  }

  async add(pipeline: number, plan: PipelinePlan): Promise<void> {
    for (const tasks of chunksOf(placeTasks(plan), ROWS_PER_INSERT)) {
      await this.qb()
        .insert(tasks.map((task) => ({ ...task, pipeline })))
        .execute();
    }
  }

  page(pipeline: number, paging: Paging): Promise<[Task[], number]> {
    return this.findAndCount({ pipeline }, { ...pageWindow(paging), orderBy: IN_ORDER });
  }

  async plan(pipeline: number): Promise<PipelinePlan> {
    const query = this.qb().select(['pipelineRow', 'plugin', 'subtasks', 'options']);
    return planOf(await query.where({ pipeline }).orderBy(IN_ORDER).execute<PlacedTask[]>());
  }

  countByStage(pipeline: number): Promise<StageCounts[]> {
    return this.em.execute<StageCounts[]>(
      `select pipeline_row as stage,
              count(*) filter (where status = 'TASK_CREATED' and not due)::int as unopened,
              count(*) filter (where status = 'TASK_RUNNING' or due)::int as active,
              count(*) filter (where status = 'TASK_COMPLETED')::int as completed,
              count(*) filter (where status = 'TASK_FAILED')::int as failed
       from tasks where pipeline_id = ? group by 1 order by 1`,
      [pipeline],
    );
  }

  /** A task belongs to the connection in its options, or to the one in the lake id of its repository. */
  outcomesByConnection(pipeline: number): Promise<ConnectionOutcome[]> {
    return this.em.execute<ConnectionOutcome[]>(
      `select coalesce(repo[1], plugin) as "pluginName", connection_id::int as "connectionId",
              (array_agg(message order by pipeline_row, pipeline_col) filter (where status = 'TASK_FAILED'))[1] as message,
              bool_and(status = 'TASK_COMPLETED') as completed
       from tasks, regexp_match(options ->> 'repoId', '^([^:]+):[^:]+:([0-9]+):') repo,
            coalesce(repo[2], options ->> 'connectionId') connection_id
       where pipeline_id = ? and connection_id ~ '^[0-9]{1,9}$' group by 1, 2 order by 1, 2`,
      [pipeline],
    );
  }

  firstFailed(pipeline: number): Promise<Task | null> {
    return this.findOne({ pipeline, status: 'TASK_FAILED' }, { orderBy: IN_ORDER });
  }

  async openStage(pipeline: number, pipelineRow: number): Promise<void> {
    await this.nativeUpdate({ pipeline, pipelineRow, status: 'TASK_CREATED' }, { due: true, publishedAt: null });
  }

  /** A running task keeps its lock until its worker has stopped. */
  async cancelUnfinished(pipeline: number): Promise<void> {
    await this.nativeUpdate(
      { pipeline, status: ['TASK_CREATED', 'TASK_RUNNING'] },
      { status: 'TASK_CANCELLED', due: false, message: '', finishedAt: new Date() },
    );
  }

  /** Resets what did not complete, and every later stage, whose input may change. After a clean run: everything. */
  async reset(pipeline: number): Promise<void> {
    const incomplete = { status: { $ne: 'TASK_COMPLETED' } } as const;
    const first = await this.findOne({ pipeline, ...incomplete }, { orderBy: IN_ORDER, disableIdentityMap: true });
    await this.nativeUpdate(
      { pipeline, $or: [incomplete, { pipelineRow: { $gt: first?.pipelineRow ?? 0 } }] },
      {
        status: 'TASK_CREATED',
        message: '',
        warnings: [],
        progress: null,
        losses: 0,
        outageMs: 0,
        awaitsPlugin: false,
        notBefore: null,
        beganAt: null,
        finishedAt: null,
      },
    );
  }
}
