import { migration } from '@leadline/database';
import { Entity, PrimaryKey, PrimaryKeyProp } from '@mikro-orm/core';

@Entity({ tableName: 'dismissed_suggestions' })
export class Dismissal {
  [PrimaryKeyProp]?: ['projectId', 'suggestionId'];

  @PrimaryKey({ type: 'integer' })
  projectId!: number;

  @PrimaryKey({ type: 'text' })
  suggestionId!: string;
}

export const createDismissalTable = migration(
  '0006-dismissed-suggestions',
  'create table dismissed_suggestions (project_id integer, suggestion_id text, primary key (project_id, suggestion_id));',
);
