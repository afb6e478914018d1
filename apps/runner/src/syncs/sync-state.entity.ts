import type { ConnectionFailure, SyncFailure } from '@leadline/contracts';
import { Entity, OneToOne, PrimaryKeyProp, Property, type Opt } from '@mikro-orm/core';
import { KnownProject } from '../projects/project.entity';

/** How a project's syncs have ended. Apart from its runs, since those are deleted with age and can be run again. */
@Entity({ tableName: 'sync_states' })
export class SyncState {
  [PrimaryKeyProp]?: 'project';

  @OneToOne(() => KnownProject, { primary: true })
  project!: KnownProject;

  /** How many syncs have been announced. */
  @Property({ type: 'integer' })
  sequence: Opt<number> = 0;

  @Property({ type: 'datetime', nullable: true })
  succeededAt?: Date | null;

  /** Null once a sync has succeeded. */
  @Property({ type: 'json', nullable: true })
  failure?: SyncFailure | null;

  /** The connections that have not synced since they failed. */
  @Property({ type: 'json' })
  connections: Opt<ConnectionFailure[]> = [];
}
