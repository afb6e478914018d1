import {
  Collection,
  Entity,
  OneToMany,
  OneToOne,
  PrimaryKey,
  PrimaryKeyProp,
  Property,
  type Rel,
} from '@mikro-orm/core';
import { Blueprint } from '../blueprints/blueprint.entity';
import { MappedScope } from '../mapping/mapped-scope.entity';
import { ProjectMetric } from '../metrics/project-metric.entity';

@Entity({ tableName: 'projects' })
export class Project {
  [PrimaryKeyProp]?: 'name';

  /** A rename reaches the other tables by cascade. */
  @PrimaryKey({ type: 'string' })
  name!: string;

  @Property({ type: 'text' })
  description!: string;

  @Property({ type: 'datetime', length: 3 })
  createdAt!: Date;

  @Property({ type: 'datetime', length: 3 })
  updatedAt!: Date;

  @OneToOne(() => Blueprint, (blueprint) => blueprint.project)
  blueprint!: Rel<Blueprint>;

  @OneToMany(() => ProjectMetric, (metric) => metric.project, { orphanRemoval: true })
  metrics = new Collection<ProjectMetric>(this);

  /** Never loaded whole, since it may have 30,000 rows: see `MappingRepository`. */
  @OneToMany(() => MappedScope, (scope) => scope.project)
  mapping = new Collection<MappedScope>(this);
}
