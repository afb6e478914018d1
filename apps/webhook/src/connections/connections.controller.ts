import { Failure, parse, type Input, type LoggedDelivery, type Output } from '@leadline/contracts';
import type { ConnectionView } from '@leadline/plugin-sdk';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import { address, connectionForm, type WebhookApi as Api } from '../api';
import { DeliveryLog } from '../log/delivery-log';
import { SOURCE } from '../source';
import type { WebhookConnection } from '../tables';
import { Connections } from './connections';
import { hashOf, isKeyOf, newKey } from './keys';
import { ProjectConnections } from './project-connections';

const WRONG_KEY: Omit<LoggedDelivery, 'receivedAt'> = {
  outcome: 'wrongKey',
  action: 'Request',
  recordId: null,
  messages: [
    "Its token is not this connection's key, which may have been replaced. Only the latest such request is listed.",
  ],
};

/** With the paths below `/api` that DevLake lists too, where some CI steps look them up. */
function viewOf({ id, name, createdAt, updatedAt }: WebhookConnection): ConnectionView {
  const base = `/rest/plugins/${SOURCE.name}/connections/${id}`;
  return {
    id,
    name,
    createdAt,
    updatedAt,
    postPipelineDeployTaskEndpoint: `${base}/deployments`,
    postIssuesEndpoint: `${base}/issues`,
    closeIssuesEndpoint: `${base}/issue/:issueKey/close`,
    postPullRequestsEndpoint: `${base}/pull_requests`,
  };
}

async function withNewKey(save: (keyHash: string) => Promise<WebhookConnection>): Promise<Output<Api['replaceKey']>> {
  const apiKey = newKey();
  return { ...viewOf(await save(hashOf(apiKey))), apiKey: { apiKey } };
}

@Controller()
export class ConnectionsController {
  constructor(
    private readonly connections: Connections,
    private readonly projects: ProjectConnections,
    private readonly log: DeliveryLog,
  ) {}

  @MessagePattern('listConnections')
  async listConnections(): Promise<ConnectionView[]> {
    return (await this.connections.list()).map(viewOf);
  }

  @MessagePattern('createConnection')
  createConnection({ body: { name } }: Input<Api['createConnection']>): Promise<ConnectionView> {
    return withNewKey((keyHash) => this.connections.add({ name, keyHash }));
  }

  @MessagePattern('getConnection')
  async getConnection({ connectionId }: Input<Api['getConnection']>): Promise<ConnectionView> {
    return viewOf(await this.connections.get(connectionId));
  }

  @MessagePattern('updateConnection')
  async updateConnection({ connectionId, body }: Input<Api['updateConnection']>): Promise<ConnectionView> {
    const changes = parse(connectionForm.partial(), body);
    return viewOf(await this.connections.change(connectionId, () => changes));
  }

  @MessagePattern('deleteConnection')
  async deleteConnection({ connectionId }: Input<Api['deleteConnection']>): Promise<ConnectionView> {
    const connection = await this.connections.get(connectionId);
    await this.connections.delete(connectionId);
    return viewOf(connection);
  }

  @MessagePattern('replaceKey')
  replaceKey({ connectionId }: Input<Api['replaceKey']>): Promise<ConnectionView> {
    return withNewKey((keyHash) => this.connections.change(connectionId, () => ({ keyHash })));
  }

  /** The refusal is the same whether or not the connection exists. */
  @MessagePattern('checkKey')
  async checkKey({ key, parameters }: Input<Api['checkKey']>): Promise<void> {
    if (parameters.projectName !== undefined) {
      await this.projects.ofKey(parameters.projectName, key);
      return;
    }
    const named = address.safeParse(parameters).data ?? {};
    const hash = await this.connections.keyHashAt(named);
    if (hash && isKeyOf(hash, key)) return;
    // Nothing that a stranger sent is kept, only that it happened.
    if (hash) this.log.add(named, WRONG_KEY);
    throw new Failure('unauthorized', "The token is not this connection's key");
  }
}
