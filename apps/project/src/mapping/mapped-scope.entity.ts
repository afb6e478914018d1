import type { ScopeFilter, ScopeTable } from '@leadline/contracts';
import { Entity, ManyToOne, PrimaryKey, PrimaryKeyProp, Property, type Rel } from '@mikro-orm/core';
import { Project } from '../projects/project.entity';

@Entity({ tableName: 'project_mapping' })
export class MappedScope {
  [PrimaryKeyProp]?: ['project', 'table', 'rowId'];

  @ManyToOne(() => Project, { primary: true })
  project!: Rel<Project>;

  @PrimaryKey({ type: 'string' })
  table!: ScopeTable;

  @PrimaryKey({ type: 'string' })
  rowId!: string;

  @Property({ type: 'json', nullable: true })
  filter?: ScopeFilter | null;
}
