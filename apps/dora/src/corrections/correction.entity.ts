import type { CorrectedKind, CorrectedRecord, CorrectionAction, CorrectionStatus } from '@leadline/contracts';
import { migration } from '@leadline/database';
import { Entity, PrimaryKey, Property, Unique, type Opt } from '@mikro-orm/core';

/** What a user says of one record. It is never edited, only made and undone, and no sync or calculation removes it. */
@Entity({ tableName: 'corrections' })
@Unique({ properties: ['projectId', 'kind', 'recordId'] })
export class CorrectionEntity {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'integer' })
  projectId!: number;

  @Property({ type: 'text' })
  kind!: CorrectedKind;

  /** The record's id in the lake, or a commit's SHA. */
  @Property({ type: 'text' })
  recordId!: string;

  @Property({ type: 'text' })
  action!: CorrectionAction;

  @Property({ type: 'text' })
  reason!: string;

  @Property({ type: 'json' })
  record!: CorrectedRecord;

  @Property({ type: 'json', nullable: true })
  deployment?: CorrectedRecord | null;

  @Property({ type: 'datetime', nullable: true })
  recoveredAt?: Date | null;

  @Property({ type: 'datetime' })
  createdAt: Opt<Date> = new Date();

  /** This and `rowId` are written by each calculation: see `CorrectionOutcome`. */
  @Property({ type: 'text' })
  status!: CorrectionStatus;

  @Property({ type: 'text' })
  rowId!: string;
}

export const createCorrectionTable = migration(
  '0008-corrections',
  `create table corrections (
     id serial primary key,
     project_id integer not null,
     kind text not null,
     record_id text collate "C" not null,
     action text not null,
     reason text not null,
     record jsonb not null,
     deployment jsonb,
     recovered_at timestamptz,
     created_at timestamptz not null,
     status text not null,
     row_id text collate "C" not null,
     unique (project_id, kind, record_id)
   );`,
);
