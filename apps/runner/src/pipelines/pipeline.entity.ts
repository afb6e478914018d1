import type { RunStatus, Trigger } from '@leadline/contracts';
import { Collection, Entity, Formula, ManyToOne, OneToMany, PrimaryKey, Property, type Opt } from '@mikro-orm/core';
import { KnownProject } from '../projects/project.entity';
import { Task } from '../tasks/task.entity';

const countTasks = (pipeline: string, condition: string): string =>
  `(select count(*)::int from tasks where pipeline_id = ${pipeline}.id and ${condition})`;

@Entity({ tableName: 'pipelines' })
export class Pipeline {
  @PrimaryKey({ type: 'integer', autoincrement: true })
  id!: number;

  @Property({ type: 'integer', version: true })
  version!: Opt<number>;

  /** Null for a project's pipeline, which goes by the project's name. */
  @Property({ type: 'text', nullable: true })
  name?: string | null;

  @ManyToOne(() => KnownProject, { nullable: true })
  project?: KnownProject | null;

  /** Never loaded whole, since a plan may have 50,000 tasks: see `TaskRepository`. */
  @OneToMany(() => Task, (task) => task.pipeline)
  tasks = new Collection<Task>(this);

  @Formula(({ alias }) => countTasks(alias, 'true'), { type: 'integer', lazy: true })
  totalTasks!: Opt<number>;

  @Formula(({ alias }) => countTasks(alias, `status in ('TASK_COMPLETED', 'TASK_FAILED')`), {
    type: 'integer',
    lazy: true,
  })
  finishedTasks!: Opt<number>;

  @Property({ type: 'text' })
  trigger!: Trigger;

  @Property({ type: 'text', nullable: true })
  idempotencyKey?: string | null;

  @Property({ type: 'text' })
  correlationId!: string;

  @Property({ type: 'text' })
  planDigest!: string;

  @Property({ type: 'boolean' })
  skipOnFail!: boolean;

  @Property({ type: 'boolean' })
  skipCollectors!: boolean;

  @Property({ type: 'boolean' })
  fullSync!: boolean;

  @Property({ type: 'text' })
  status: Opt<RunStatus> = 'TASK_CREATED';

  @Property({ type: 'text' })
  message: Opt<string> = '';

  @Property({ type: 'integer' })
  stage: Opt<number> = 0;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  /** Its place in its project's queue; a rerun goes to the back. */
  @Property({ type: 'datetime' })
  queuedAt: Opt<Date> = new Date();

  @Property({ type: 'datetime', nullable: true })
  beganAt?: Date | null;

  @Property({ type: 'datetime', nullable: true })
  finishedAt?: Date | null;
}
