import type { Caller, ProjectChanges, ProjectSearch, ProjectState } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Injectable } from '@nestjs/common';
import { MappingRepository } from '../mapping/mapping.repository';
import { checkEditorChanges } from './editor-limits';
import type { Project } from './project.entity';
import { ProjectRepository, type ProjectKey } from './project.repository';
import { identityOf } from './views';

/** Reads projects. What takes several statements is read in one snapshot. */
@Injectable()
export class Projects {
  constructor(private readonly database: Database) {}

  /** On a fresh entity manager each time. */
  get repository(): ProjectRepository {
    return new ProjectRepository(this.database.em);
  }

  search(search: ProjectSearch): Promise<[Project[], number]> {
    return this.database.snapshot(({ em }) => new ProjectRepository(em).search(search));
  }

  /** Refuses the changes that only an admin may make. */
  async checkRights(caller: Caller, key: ProjectKey, changes: ProjectChanges): Promise<void> {
    if (!caller || caller.role === 'admin') return;
    const { name } = await this.repository.get(key);
    const given = changes.blueprint?.connections ? await this.repository.connectionsOf(caller.projectIds) : [];
    checkEditorChanges(changes, { name, given, keepsFilters: caller.projectIds !== null });
  }

  withScopes(key: ProjectKey): Promise<{ project: Project; scopes: ProjectState['scopes'] }> {
    return this.database.snapshot(async ({ em }) => {
      const project = await new ProjectRepository(em).get(key);
      return { project, scopes: await new MappingRepository(em).scopesOf(project.name) };
    });
  }

  searchStates(search: ProjectSearch): Promise<[(ProjectState & { description: string })[], number]> {
    return this.database.snapshot(async ({ em }) => {
      const [projects, count] = await new ProjectRepository(em).searchIdentities(search);
      const mappings = await new MappingRepository(em).scopesOfMany(projects.map(({ name }) => name));
      const states = projects.map((project) => ({
        ...identityOf(project),
        description: project.description,
        scopes: mappings.get(project.name) ?? [],
      }));
      return [states, count];
    });
  }
}
