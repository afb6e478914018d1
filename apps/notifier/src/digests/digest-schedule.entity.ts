import { Entity, PrimaryKey, Property } from '@mikro-orm/core';

/** When the next digest is due. Stored, so that replicas agree and a restart misses none. */
@Entity({ tableName: 'digest_schedules' })
export class DigestSchedule {
  @PrimaryKey({ type: 'text' })
  cronLine!: string;

  @Property({ type: 'datetime', nullable: true })
  dueAt!: Date | null;
}
