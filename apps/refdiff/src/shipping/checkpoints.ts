import { Failure } from '@leadline/contracts';
import { Database, migration, type Schema } from '@leadline/database';
import { Lake, type Trace } from '@leadline/lake';
import { defineEntity } from '@mikro-orm/core';
import { Injectable } from '@nestjs/common';

/** Where the last trace of a project ended, so that the next can add later deployments to it. */
export interface Checkpoint {
  /** Saved apart from the lake's, so the checkpoint is valid only while the two are equal. */
  trace: Trace;
  /** A hash of the traced deployments. */
  digest: string;
  /** The repositories that have had their baseline. */
  deployedRepoIds: string[];
}

const checkpointTable = defineEntity({
  name: 'Checkpoint',
  tableName: 'checkpoints',
  properties: (p) => ({
    /** The project's. */
    id: p.integer().primary().autoincrement(false),
    checkpoint: p.json<Checkpoint>().nullable(),
    /** A tombstone, so that a trace that is still running cannot store a deleted project's rows again. */
    isDeleted: p.boolean(),
  }),
});

export const refdiffSchema: Schema = {
  name: 'refdiff',
  entities: [checkpointTable],
  migrations: [
    migration(
      '0001-checkpoints',
      'create table checkpoints (id integer primary key, checkpoint jsonb, is_deleted boolean not null default false)',
    ),
  ],
};

@Injectable()
export class Checkpoints {
  constructor(
    private readonly database: Database,
    private readonly lake: Lake,
  ) {}

  async find(projectId: number): Promise<Checkpoint | undefined> {
    return (await this.database.em.findOne(checkpointTable, { id: projectId }))?.checkpoint ?? undefined;
  }

  async save(projectId: number, checkpoint: Checkpoint): Promise<void> {
    const row = { id: projectId, checkpoint, isDeleted: false };
    await this.database.em.upsert(checkpointTable, row, { onConflictWhere: { isDeleted: false } });
  }

  async deleteProject(projectId: number): Promise<void> {
    await this.database.em.upsert(checkpointTable, { id: projectId, checkpoint: null, isDeleted: true });
    await this.lake.shipments.drop(projectId);
  }

  async requireNotDeleted(projectId: number): Promise<void> {
    const tombstone = await this.database.em.findOne(checkpointTable, { id: projectId, isDeleted: true });
    if (tombstone) throw new Failure('notFound', 'The project has been deleted');
  }
}
