import { Failure, scopeLookupApi, type BlueprintConnection, type EventData } from '@leadline/contracts';
import { Bus, log } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import { isSameConnection, withoutDeleted, type Deleted } from './project-edit';
import { ProjectEditor } from './project-editor';
import type { Project } from './project.entity';
import { Projects } from './projects';

/**
 * A source refuses to delete what a project holds, but an edit and a deletion can pass each other. So each side looks
 * again after its own commit, and whichever is later drops from the project what no longer exists.
 */
@Injectable()
export class DeletedScopes {
  constructor(
    private readonly projects: Projects,
    private readonly editor: ProjectEditor,
    private readonly bus: Bus,
  ) {}

  /** The edit is saved already, so a source that cannot answer now does not fail it. */
  afterEdit(project: Project): Promise<Project> {
    return this.drop(project, project.blueprint.connections).catch((error: unknown) => {
      if (error instanceof Failure) return project;
      throw error;
    });
  }

  async afterDeletion(deleted: EventData<'ScopesDeleted'>): Promise<void> {
    let outage: Failure | undefined;
    for (const { id } of await this.projects.repository.using(deleted)) {
      try {
        const project = await this.projects.repository.get({ id });
        await this.drop(
          project,
          project.blueprint.connections.filter((held) => isSameConnection(held, deleted)),
        );
      } catch (error) {
        // A project that is gone, or that cannot be planned, must not keep the others from dropping it.
        if (!(error instanceof Failure)) throw error;
        if (error.isTransient) outage = error;
        else log.warn({ blueprintId: id, problem: error.message }, 'Could not drop a deleted scope from a project');
      }
    }
    if (outage) throw outage;
  }

  private async drop(project: Project, suspects: BlueprintConnection[]): Promise<Project> {
    const deleted = (await Promise.all(suspects.map((connection) => this.findDeleted(connection)))).flat();
    if (deleted.length === 0) return project;
    return this.editor.update({ id: project.blueprint.id }, ({ blueprint }) => ({
      blueprint: { connections: withoutDeleted(blueprint.connections, deleted) },
    }));
  }

  private async findDeleted({ pluginName, connectionId, scopes }: BlueprintConnection): Promise<Deleted[]> {
    try {
      const asked = { connectionId, scopeIds: scopes.map(({ scopeId }) => scopeId) };
      const scopeIds = await this.bus.call({ name: pluginName, api: scopeLookupApi }, 'findMissingScopes', asked);
      return scopeIds.length > 0 ? [{ pluginName, connectionId, scopeIds }] : [];
    } catch (error) {
      if (error instanceof Failure && error.kind === 'notFound') return [{ pluginName, connectionId }];
      throw error;
    }
  }
}
