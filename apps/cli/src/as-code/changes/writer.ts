import { pathOf, projectService, type HttpClient, type JsonObject } from '@leadline/contracts';
import { connectionOf, type Connection, type ProjectSetup, type SavedConnection } from '../setup';
import type { Change, Deletion, FieldChange, Save } from './difference';

interface Created {
  id: number;
  apiKey?: { apiKey: string };
}

/** A PATCH keeps what it does not name, and clears what it sets to null. */
function nullsFor(changes: FieldChange[]): JsonObject {
  return Object.fromEntries(changes.map(({ field }) => [field, null]));
}

/** Makes changes through the API, and keeps track of the ids that names have or get. */
export class ChangeWriter {
  private readonly connections: SavedConnection[];

  constructor(
    private readonly client: HttpClient,
    saved: SavedConnection[],
  ) {
    this.connections = saved.map((connection) => ({ ...connection, rules: [...connection.rules] }));
  }

  /** Gives the key of a new connection that has one. */
  async write(change: Change): Promise<string | undefined> {
    if (change.action === 'delete') await this.delete(change);
    else if (change.kind === 'connection') return this.saveConnection(change);
    else if (change.kind === 'rules') await this.saveRules(change);
    else if (change.kind === 'project') await this.saveProject(change.action, change.project);
    else {
      const { connection, scope } = change;
      const data = [{ ...scope.fields, scopeConfigId: this.rulesId(connection, scope.rules) }];
      await this.client.send('PUT', `${this.pathOf(connection)}/scopes`, { data });
    }
    return undefined;
  }

  private async saveConnection({
    action,
    connection,
    fields,
  }: Save & { kind: 'connection' }): Promise<string | undefined> {
    const { plugin, name, values } = connection;
    if (action === 'create') {
      const { id, apiKey } = await this.client.send<Created>('POST', `/plugins/${plugin}/connections`, {
        name,
        ...values,
      });
      this.connections.push({ id, plugin, name, fields: {}, rules: [], scopes: [] });
      return apiKey?.apiKey;
    }
    const body = { ...nullsFor(fields), ...values };
    // The API ignores a value that equals its redacted form, such as a proxy without credentials, so clear it first.
    const shown = this.saved(plugin, name).fields;
    const partlySecret = fields.filter(({ field }) => field in shown && shown[field] === values[field]);
    if (partlySecret.length > 0)
      await this.client.send('PATCH', this.pathOf(connection), { ...body, ...nullsFor(partlySecret) });
    await this.client.send('PATCH', this.pathOf(connection), body);
    return undefined;
  }

  private async saveRules({ connection, rules, fields }: Save & { kind: 'rules' }): Promise<void> {
    const path = `${this.pathOf(connection)}/scope-configs`;
    const savedId = this.rulesId(connection, rules.name);
    if (savedId) {
      await this.client.send('PATCH', `${path}/${savedId}`, { ...nullsFor(fields), ...rules.fields });
    } else {
      const { id } = await this.client.send<Created>('POST', path, { name: rules.name, ...rules.fields });
      this.saved(connection.plugin, connection.name).rules.push({ id, ...rules });
    }
  }

  private async saveProject(
    action: Save['action'],
    { name, description, metrics, schedule, sources }: ProjectSetup,
  ): Promise<void> {
    const connections = sources.map(({ plugin, connection, scopes }) => ({
      pluginName: plugin,
      connectionId: this.saved(plugin, connection).id,
      scopes,
    }));
    const body = { name, description, metrics, blueprint: { ...schedule, connections } };
    if (action === 'create') await this.client.call(projectService, 'createProject', { body });
    else await this.client.call(projectService, 'updateProject', { name, body });
  }

  private delete(deletion: Deletion): Promise<unknown> {
    if (deletion.kind === 'project')
      return this.client.call(projectService, 'deleteProject', { name: deletion.project.name });
    const path = this.pathOf(deletion.connection);
    if (deletion.kind === 'connection') return this.client.send('DELETE', path);
    return deletion.kind === 'scope'
      ? this.client.send('DELETE', pathOf(`${path}/scopes/:id`, { id: deletion.scope.scopeId }))
      : this.client.send(
          'DELETE',
          pathOf(`${path}/scope-configs/:id`, { id: this.rulesId(deletion.connection, deletion.rules.name) }),
        );
  }

  private saved(plugin: string, name: string): SavedConnection {
    const connection = connectionOf(this.connections, plugin, name);
    if (!connection) throw new Error(`${plugin} connection "${name}" is used before it was saved`);
    return connection;
  }

  private pathOf({ plugin, name }: Connection): string {
    return `/plugins/${plugin}/connections/${this.saved(plugin, name).id}`;
  }

  private rulesId({ plugin, name }: Connection, rulesName: string | undefined): number | undefined {
    return this.saved(plugin, name).rules.find((rules) => rules.name === rulesName)?.id;
  }
}
