import type { DataCause, EventData } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Outbox } from '@leadline/outbox';
import { raw } from '@mikro-orm/core';
import { Injectable } from '@nestjs/common';
import { Blueprint } from '../blueprints/blueprint.entity';
import { MappingRepository } from '../mapping/mapping.repository';
import type { ProjectName } from '../projects/project.repository';
import { Projects } from '../projects/projects';

/** Whether a deployed commit is in none of a project's repositories. Another project's copy of one does not count. */
export function lacksCommits(commitHolders: string[][], ownRepoIds: string[]): boolean {
  return commitHolders.some((holders) => !holders.some((repoId) => ownRepoIds.includes(repoId)));
}

/** Turns a change of some scopes' data into one event for each project that has them. It asks no other service. */
@Injectable()
export class DataChanges {
  constructor(
    private readonly database: Database,
    private readonly projects: Projects,
    private readonly outbox: Outbox,
  ) {}

  async ofScopes({ rowIds, cause, projectId, commitHolders = [] }: EventData<'ScopeDataChanged'>): Promise<void> {
    const repoIds = commitHolders.flat();
    for (const project of await this.projects.repository.withAnyScope(rowIds)) {
      if (project.id === projectId) continue;
      const own =
        repoIds.length > 0 ? await new MappingRepository(this.database.em).reposAmong(project.name, repoIds) : [];
      await this.ofProject(project, cause, lacksCommits(commitHolders, own));
    }
  }

  async ofProject({ id, name }: ProjectName, cause: DataCause, lacksCommits: boolean): Promise<void> {
    await this.database.transaction(async ({ em }) => {
      // Not an edit, so it leaves `revision` alone and makes no edit start again.
      const [counted] = await em
        .qb(Blueprint)
        .update({ dataRevision: raw('data_revision + 1'), dataChangedAt: new Date() })
        .where({ id })
        .returning(['revision', 'dataRevision'])
        .execute<Pick<Blueprint, 'revision' | 'dataRevision'>[]>('all');
      if (!counted) return;
      const data = {
        project: { id, name, revision: counted.revision },
        dataRevision: counted.dataRevision,
        cause,
        lacksCommits,
      };
      this.outbox.add(em, { type: 'ProjectDataChanged', data }, `${id}/${cause}/${lacksCommits}`);
    });
    this.outbox.wake();
  }
}
