import type { Role } from '@leadline/contracts';
import { Entity, PrimaryKey, Property } from '@mikro-orm/core';

/** See `auditEntry`. It is never changed or deleted. */
@Entity({ tableName: 'audit_log' })
export class AuditRecord {
  @PrimaryKey({ type: 'uuid' })
  id!: string;

  @Property({ type: 'datetime', index: true })
  at!: Date;

  @Property({ type: 'text' })
  actor!: string;

  @Property({ type: 'text' })
  role!: Role;

  @Property({ type: 'text' })
  action!: string;

  @Property({ type: 'text' })
  method!: string;

  @Property({ type: 'text' })
  path!: string;

  @Property({ type: 'text', nullable: true })
  target!: string | null;

  @Property({ type: 'json' })
  fields!: string[];
}
