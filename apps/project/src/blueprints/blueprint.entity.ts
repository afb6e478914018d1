import type { BlueprintConnection } from '@leadline/contracts';
import { Entity, OneToOne, PrimaryKey, Property, type Opt, type Rel } from '@mikro-orm/core';
import { Project } from '../projects/project.entity';

@Entity({ tableName: 'blueprints' })
export class Blueprint {
  /** Other services know the project by it, since it survives a rename. */
  @PrimaryKey({ type: 'integer', autoincrement: true })
  id!: number;

  @OneToOne(() => Project, { owner: true, inversedBy: 'blueprint' })
  project!: Rel<Project>;

  /** The version of the whole project. Every edit raises it, and is saved only if no other edit has. */
  @Property({ type: 'integer', concurrencyCheck: true })
  revision!: number;

  /** Counts the changes of its scopes' data that came outside its own runs. */
  @Property({ type: 'integer' })
  dataRevision: Opt<number> = 0;

  @Property({ type: 'datetime', length: 3, nullable: true })
  dataChangedAt?: Date | null;

  @Property({ type: 'text' })
  cronConfig!: string;

  @Property({ type: 'boolean' })
  isManual!: boolean;

  @Property({ type: 'boolean' })
  enable!: boolean;

  @Property({ type: 'boolean' })
  skipOnFail!: boolean;

  @Property({ type: 'datetime', length: 3, nullable: true })
  timeAfter!: Date | null;

  @Property({ type: 'json' })
  connections!: BlueprintConnection[];

  @Property({ type: 'datetime', length: 3, nullable: true })
  nextRunAt!: Date | null;
}
