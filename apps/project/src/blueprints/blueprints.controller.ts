import {
  runnerService,
  type Blueprint,
  type Input,
  type Output,
  type Pipeline,
  type PipelineList,
  type ProjectApi as Api,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { DeletedScopes } from '../projects/deleted-scopes';
import { ProjectEditor } from '../projects/project-editor';
import { Projects } from '../projects/projects';
import { blueprintView } from '../projects/views';
import { Syncs } from './syncs';

@Controller()
export class BlueprintsController {
  constructor(
    private readonly projects: Projects,
    private readonly editor: ProjectEditor,
    private readonly deletedScopes: DeletedScopes,
    private readonly syncs: Syncs,
    private readonly bus: Bus,
  ) {}

  @MessagePattern('listBlueprints')
  async listBlueprints(search: Input<Api['listBlueprints']>): Promise<Output<Api['listBlueprints']>> {
    const [projects, count] = await this.projects.search(search);
    return { count, blueprints: projects.map(blueprintView) };
  }

  @MessagePattern('getBlueprint')
  async getBlueprint(key: Input<Api['getBlueprint']>): Promise<Blueprint> {
    return blueprintView(await this.projects.repository.get(key));
  }

  @MessagePattern('updateBlueprint')
  async updateBlueprint({ id, caller, body }: Input<Api['updateBlueprint']>): Promise<Blueprint> {
    await this.projects.checkRights(caller, { id }, { blueprint: body });
    const project = await this.editor.update({ id }, () => ({ blueprint: body }));
    return blueprintView(body.connections ? await this.deletedScopes.afterEdit(project) : project);
  }

  @MessagePattern('listBlueprintPipelines')
  async listBlueprintPipelines({ id, ...query }: Input<Api['listBlueprintPipelines']>): Promise<PipelineList> {
    await this.projects.repository.get({ id });
    return this.bus.call(runnerService, 'listPipelines', { ...query, blueprintId: id });
  }

  @MessagePattern('triggerBlueprint')
  triggerBlueprint({ id, body }: Input<Api['triggerBlueprint']>): Promise<Pipeline> {
    return this.syncs.start(id, { trigger: 'manual', sync: body });
  }
}
