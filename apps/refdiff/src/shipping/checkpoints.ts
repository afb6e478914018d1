import { Failure } from '@leadline/contracts';
import { Database, migration, type Schema } from '@leadline/database';
import { Lake, type Trace } from '@leadline/lake';
import { Events } from '@leadline/messaging';
import { Injectable, type OnModuleInit } from '@nestjs/common';

/** Where the last trace of a project ended, so that the next can add later deployments to it. */
export interface Checkpoint {
  /** Saved apart from the lake's, so the checkpoint is valid only while the two are equal. */
  trace: Trace;
  /** A hash of the traced deployments. */
  digest: string;
  /** The repositories that have had their baseline. */
  deployedRepoIds: string[];
}

export const refdiffSchema: Schema = {
  name: 'refdiff',
  entities: [],
  migrations: [
    migration(
      '0001-checkpoints',
      'create table checkpoints (project_id integer primary key, checkpoint jsonb, is_deleted boolean not null default false)',
    ),
  ],
};

@Injectable()
export class Checkpoints implements OnModuleInit {
  constructor(
    private readonly database: Database,
    private readonly lake: Lake,
    private readonly events: Events,
  ) {}

  onModuleInit(): void {
    this.events.subscribe({ ProjectDeleted: ({ project }) => this.deleteProject(project.id) });
  }

  async find(projectId: number): Promise<Checkpoint | undefined> {
    const sql = 'select checkpoint from checkpoints where project_id = $1 and not is_deleted';
    return (await this.database.query<{ checkpoint: Checkpoint }>(sql, [projectId]))[0]?.checkpoint;
  }

  async save(projectId: number, checkpoint: Checkpoint): Promise<void> {
    await this.database.query(
      `insert into checkpoints (project_id, checkpoint) values ($1, $2)
       on conflict (project_id) do update set checkpoint = $2 where not checkpoints.is_deleted`,
      [projectId, checkpoint],
    );
  }

  /** Leaves a tombstone, so that a trace that is still running cannot store the project's rows again. */
  async deleteProject(projectId: number): Promise<void> {
    await this.database.query(
      `insert into checkpoints (project_id, is_deleted) values ($1, true)
       on conflict (project_id) do update set checkpoint = null, is_deleted = true`,
      [projectId],
    );
    await this.lake.shipments.drop(projectId);
  }

  async requireNotDeleted(projectId: number): Promise<void> {
    const rows = await this.database.query('select from checkpoints where project_id = $1 and is_deleted', [projectId]);
    if (rows.length > 0) throw new Failure('notFound', 'The project has been deleted');
  }
}
