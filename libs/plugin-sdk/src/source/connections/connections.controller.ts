import { isDeepStrictEqual } from 'node:util';
import type { CheckedDrafts, Input, JsonObject } from '@leadline/contracts';
import { Controller } from '@nestjs/common';
import { MessagePattern } from '@nestjs/microservices';
import type { ConnectionView, SourceApi } from '../api';
import type { Connection } from '../entities';
import { Connections } from './connections';
import { Removal } from './removal';

export function connectionView({ id, name, settings, createdAt, updatedAt }: Connection): ConnectionView {
  return { id, name, ...settings, createdAt, updatedAt };
}

@Controller()
export class ConnectionsController {
  constructor(
    private readonly connections: Connections,
    private readonly removal: Removal,
  ) {}

  @MessagePattern('listConnections')
  async listConnections(): Promise<ConnectionView[]> {
    return (await this.connections.list()).map(connectionView);
  }

  @MessagePattern('createConnection')
  async createConnection({ body }: Input<SourceApi['createConnection']>): Promise<ConnectionView> {
    return connectionView(await this.connections.create(body));
  }

  @MessagePattern('getConnection')
  async getConnection({ connectionId }: Input<SourceApi['getConnection']>): Promise<ConnectionView> {
    return connectionView(await this.connections.get(connectionId));
  }

  @MessagePattern('updateConnection')
  async updateConnection({ connectionId, body }: Input<SourceApi['updateConnection']>): Promise<ConnectionView> {
    return connectionView(await this.connections.update(connectionId, body));
  }

  @MessagePattern('checkDrafts')
  async checkDrafts({ body }: Input<SourceApi['checkDrafts']>): Promise<CheckedDrafts> {
    const { connectionId, connection: draft, ...parsed } = body;
    if (!connectionId) return { ...parsed, secrets: [], differs: [] };
    const { name, settings } = await this.connections.get(connectionId);
    const saved = await this.connections.reveal(connectionId);
    const unlike = (other: JsonObject): string[] =>
      Object.keys({ ...saved, ...other }).filter(
        (field) => !isDeepStrictEqual({ name, ...saved }[field], other[field]),
      );
    return { ...parsed, secrets: unlike(settings), differs: draft ? unlike(draft) : [] };
  }

  @MessagePattern('deleteConnection')
  async deleteConnection({ connectionId }: Input<SourceApi['deleteConnection']>): Promise<ConnectionView> {
    const connection = await this.connections.get(connectionId);
    await this.removal.remove(connectionId);
    return connectionView(connection);
  }
}
