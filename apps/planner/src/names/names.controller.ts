import {
  namingApi,
  projectService,
  type BlueprintNames,
  type Input,
  type PlannerApi as Api,
} from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';

@Controller()
export class NamesController {
  constructor(private readonly bus: Bus) {}

  /** A source that does not answer is left out: its tasks are the ones that people then want to look at. */
  @MessagePattern('getNames')
  async getNames({ id }: Input<Api['getNames']>): Promise<BlueprintNames> {
    const { connections } = await this.bus.call(projectService, 'getBlueprint', { id });
    const answers = await Promise.allSettled(
      connections.map(async ({ pluginName, connectionId, scopes }) => {
        const request = { connectionId, scopeIds: scopes.map(({ scopeId }) => scopeId) };
        const names = await this.bus.call({ name: pluginName, api: namingApi }, 'nameScopes', request);
        return { pluginName, connectionId, ...names };
      }),
    );
    return { connections: answers.flatMap((answer) => (answer.status === 'fulfilled' ? answer.value : [])) };
  }
}
