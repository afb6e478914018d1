import { Entity, PrimaryKey, Property } from '@mikro-orm/core';

/** What the receiver was last told of a project's syncs. */
@Entity({ tableName: 'projects' })
export class ProjectStatus {
  @PrimaryKey({ type: 'integer', autoincrement: false })
  id!: number;

  /** That of the latest `SyncEnded`. */
  @Property({ type: 'integer' })
  sequence!: number;

  @Property({ type: 'boolean' })
  isFailing!: boolean;
}
