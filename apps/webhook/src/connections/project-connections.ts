import { Failure, projectService } from '@leadline/contracts';
import { Bus } from '@leadline/messaging';
import { Injectable } from '@nestjs/common';
import type { Address } from '../api';
import { SOURCE } from '../source';
import { Connections } from './connections';
import { hashOf, newKey } from './keys';

function ownNameOf(projectName: string): string {
  return `${projectName}_deployments`;
}

/** Finds the connection for a delivery that names only its project. */
@Injectable()
export class ProjectConnections {
  constructor(
    private readonly connections: Connections,
    private readonly bus: Bus,
  ) {}

  /** Where a delivery belongs. Without a key, that connection may not exist yet. */
  async addressOf(projectName: string, key: string | undefined): Promise<Address> {
    return key ? { connectionId: await this.ofKey(projectName, key) } : { connectionName: ownNameOf(projectName) };
  }

  /** The key's own, if the project holds it. The refusal is the same whether or not the project exists. */
  async ofKey(projectName: string, key: string): Promise<number> {
    const connection = await this.connections.find({ keyHash: hashOf(key) });
    if (connection && (await this.holds(projectName, connection.id))) return connection.id;
    throw new Failure('unauthorized', "The token is not the key of one of this project's webhooks");
  }

  /** The one that DevLake would use, which the first delivery makes and adds to the project. */
  async ownOf(projectName: string): Promise<number> {
    const name = ownNameOf(projectName);
    const known = await this.connections.find({ name });
    if (known && (await this.holds(projectName, known.id))) return known.id;
    // An unknown project fails here, before anything is made for it.
    await this.bus.call(projectService, 'identify', { name: projectName });
    const { id: connectionId } =
      known ??
      (await this.connections.add({ name, keyHash: hashOf(newKey()) }).catch(async (error: unknown) => {
        const madeMeanwhile = await this.connections.find({ name });
        if (!madeMeanwhile) throw error;
        return madeMeanwhile;
      }));
    await this.bus.call(projectService, 'addConnection', { name: projectName, pluginName: SOURCE.name, connectionId });
    return connectionId;
  }

  private async holds(projectName: string, connectionId: number): Promise<boolean> {
    const users = await this.bus.call(projectService, 'findUsers', { pluginName: SOURCE.name, connectionId });
    return users.includes(projectName);
  }
}
