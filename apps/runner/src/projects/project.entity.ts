import { Entity, PrimaryKey, Property } from '@mikro-orm/core';

/** The little that the runner knows of a project. */
@Entity({ tableName: 'projects' })
export class KnownProject {
  @PrimaryKey({ type: 'integer', autoincrement: false })
  id!: number;

  /** Null once it is deleted. The id stays, to refuse a request that was still under way. */
  @Property({ type: 'text', nullable: true })
  name!: string | null;

  @Property({ type: 'integer' })
  revision!: number;
}
