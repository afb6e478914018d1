import type { JsonObject } from '@leadline/contracts';
import { Entity, ManyToOne, PrimaryKey, PrimaryKeyProp, Property, type Rel } from '@mikro-orm/core';
import { Project } from '../projects/project.entity';

@Entity({ tableName: 'project_metric_settings' })
export class ProjectMetric {
  [PrimaryKeyProp]?: ['project', 'pluginName'];

  @ManyToOne(() => Project, { primary: true })
  project!: Rel<Project>;

  @PrimaryKey({ type: 'string' })
  pluginName!: string;

  @Property({ type: 'json' })
  pluginOption!: JsonObject;

  @Property({ type: 'boolean' })
  enable!: boolean;
}
