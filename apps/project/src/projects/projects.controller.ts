import {
  pageWindow,
  type EventData,
  type Input,
  type Output,
  type Project,
  type ProjectApi as Api,
  type ProjectState,
} from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { EventPattern, MessagePattern } from '@nestjs/microservices';
import { DeletedScopes } from './deleted-scopes';
import { isSameConnection, withScope } from './project-edit';
import { ProjectEditor } from './project-editor';
import { Projects } from './projects';
import { identityOf, projectView, refOf, settingsOf } from './views';

@Controller()
export class ProjectsController {
  constructor(
    private readonly projects: Projects,
    private readonly editor: ProjectEditor,
    private readonly deletedScopes: DeletedScopes,
  ) {}

  @MessagePattern('listProjects')
  async listProjects(search: Input<Api['listProjects']>): Promise<Output<Api['listProjects']>> {
    const [projects, count] = await this.projects.search(search);
    return { count, projects: projects.map(projectView) };
  }

  @MessagePattern('createProject')
  async createProject({ body }: Input<Api['createProject']>): Promise<Project> {
    return projectView(await this.deletedScopes.afterEdit(await this.editor.create(body)));
  }

  @MessagePattern('getProject')
  async getProject(key: Input<Api['getProject']>): Promise<Project> {
    return projectView(await this.projects.repository.get(key));
  }

  @MessagePattern('updateProject')
  async updateProject({ name, caller, body }: Input<Api['updateProject']>): Promise<Project> {
    await this.projects.checkRights(caller, { name }, body);
    const project = await this.editor.update({ name }, () => body);
    return projectView(body.blueprint?.connections ? await this.deletedScopes.afterEdit(project) : project);
  }

  @MessagePattern('deleteProject')
  async deleteProject(key: Input<Api['deleteProject']>): Promise<Project> {
    return projectView(await this.editor.delete(key));
  }

  @MessagePattern('listProjectScopes')
  async listProjectScopes({
    name,
    ...paging
  }: Input<Api['listProjectScopes']>): Promise<Output<Api['listProjectScopes']>> {
    const { scopes } = await this.projects.withScopes({ name });
    const { offset, limit } = pageWindow(paging);
    return { count: scopes.length, scopes: scopes.slice(offset, offset + limit) };
  }

  @MessagePattern('getPlan')
  async getPlan(key: Input<Api['getPlan']>): Promise<Output<Api['getPlan']>> {
    const { plan } = await this.editor.plan(settingsOf(await this.projects.repository.get(key)));
    return { plan };
  }

  @MessagePattern('replan')
  async replan(key: Input<Api['replan']>): Promise<Output<Api['replan']>> {
    const { project, plan } = await this.editor.replan(key);
    return { project: refOf(project), plan };
  }

  @MessagePattern('identify')
  async identify(key: Input<Api['identify']>): Promise<Output<Api['identify']>> {
    return identityOf(await this.projects.repository.get(key));
  }

  @MessagePattern('identifyMany')
  async identifyMany(search: Input<Api['identifyMany']>): Promise<Output<Api['identifyMany']>> {
    const [projects, count] = await this.projects.searchStates(search);
    return { count, projects };
  }

  @MessagePattern('nameProjects')
  nameProjects({ ids }: Input<Api['nameProjects']>): Promise<Output<Api['nameProjects']>> {
    return this.projects.repository.withIds(ids);
  }

  @MessagePattern('describe')
  async describe(key: Input<Api['describe']>): Promise<ProjectState> {
    const { project, scopes } = await this.projects.withScopes(key);
    return { ...identityOf(project), scopes };
  }

  @MessagePattern('addConnection')
  async addConnection({ name, ...added }: Input<Api['addConnection']>): Promise<void> {
    const project = await this.editor.update({ name }, ({ blueprint: { connections } }) =>
      connections.some((held) => isSameConnection(held, added))
        ? {}
        : { blueprint: { connections: [...connections, { ...added, scopes: [] }] } },
    );
    await this.deletedScopes.afterEdit(project);
  }

  @MessagePattern('addScope')
  async addScope({ id, scope, ...connection }: Input<Api['addScope']>): Promise<void> {
    const project = await this.editor.update({ id }, ({ blueprint }) => ({
      blueprint: { connections: withScope(blueprint.connections, connection, scope) },
    }));
    await this.deletedScopes.afterEdit(project);
  }

  @MessagePattern('findUsers')
  async findUsers(held: Input<Api['findUsers']>): Promise<string[]> {
    return (await this.projects.repository.using(held)).map(({ name }) => name);
  }

  @MessagePattern('listUsedPlugins')
  listUsedPlugins(): Promise<string[]> {
    return this.projects.repository.usedPlugins();
  }

  @EventPattern('ScopesDeleted')
  scopesDeleted(deleted: EventData<'ScopesDeleted'>): Promise<void> {
    return this.deletedScopes.afterDeletion(deleted);
  }
}
