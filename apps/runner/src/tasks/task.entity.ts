import type { JsonObject, RunStatus, TaskProgress } from '@leadline/contracts';
import { Entity, ManyToOne, PrimaryKey, Property, type Opt, type Rel } from '@mikro-orm/core';
import { Pipeline } from '../pipelines/pipeline.entity';

@Entity({ tableName: 'tasks' })
export class Task {
  @PrimaryKey({ type: 'integer', autoincrement: true })
  id!: number;

  @ManyToOne(() => Pipeline)
  pipeline!: Rel<Pipeline>;

  /** The stage, and the place in it, both from 1. */
  @Property({ type: 'integer' })
  pipelineRow!: number;

  @Property({ type: 'integer' })
  pipelineCol!: number;

  @Property({ type: 'text' })
  plugin!: string;

  @Property({ type: 'json', nullable: true })
  subtasks!: string[] | null;

  @Property({ type: 'json' })
  options!: JsonObject;

  @Property({ type: 'text', default: 'TASK_CREATED' })
  status!: Opt<RunStatus>;

  @Property({ type: 'text', default: '' })
  message!: Opt<string>;

  @Property({ type: 'json', default: '[]' })
  warnings!: Opt<string[]>;

  @Property({ type: 'json', nullable: true })
  progress!: TaskProgress | null;

  /** Its stage is open, and it waits for a worker. */
  @Property({ type: 'boolean', default: false })
  due!: Opt<boolean>;

  /** Set when a worker has postponed it. */
  @Property({ type: 'datetime', nullable: true })
  notBefore!: Date | null;

  /** How long it has been postponed for outages. */
  @Property({ type: 'integer', default: 0 })
  outageMs!: Opt<number>;

  /** It belongs to a recalculation, and failed because its plugin was down. It runs again when the plugin is back. */
  @Property({ type: 'boolean', default: false })
  awaitsPlugin!: Opt<boolean>;

  @Property({ type: 'datetime', nullable: true })
  publishedAt!: Date | null;

  /** Grows with every claim, so that only the latest worker's reports count. */
  @Property({ type: 'integer', default: 0 })
  attempt!: Opt<number>;

  /** How often its worker died. */
  @Property({ type: 'integer', default: 0 })
  losses!: Opt<number>;

  /** This and `leaseUntil` are set for as long as a worker may be at it, even after a cancellation. */
  @Property({ type: 'text', nullable: true })
  lockKey!: string | null;

  @Property({ type: 'datetime', nullable: true })
  leaseUntil!: Date | null;

  @Property({ type: 'datetime', nullable: true })
  beganAt!: Date | null;

  @Property({ type: 'datetime', nullable: true })
  finishedAt!: Date | null;
}
