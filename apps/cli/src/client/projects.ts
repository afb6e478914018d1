import {
  doraService,
  projectService,
  type BlueprintConnection,
  type DoraDeployment,
  type DoraReport,
  type HttpClient,
  type Project,
} from '@leadline/contracts';

interface Source {
  plugin: string;
  connection: object;
  rules: object;
  scopes: object[];
}

/** Saves a connection with its scopes under one scope config, and gives its entry for a blueprint. */
async function connectSource(client: HttpClient, source: Source): Promise<BlueprintConnection> {
  const { plugin, connection, rules, scopes } = source;
  const { id: connectionId } = await client.send<{ id: number }>('POST', `/plugins/${plugin}/connections`, connection);
  const path = `/plugins/${plugin}/connections/${connectionId}`;
  const config = await client.send<{ id: number }>('POST', `${path}/scope-configs`, { name: 'rules', ...rules });
  const saved = await client.send<{ scopeId: string }[]>('PUT', `${path}/scopes`, {
    data: scopes.map((scope) => ({ ...scope, scopeConfigId: config.id })),
  });
  return { pluginName: plugin, connectionId, scopes: saved.map(({ scopeId }) => ({ scopeId })) };
}

interface ProjectSetup {
  name: string;
  description?: string;
  sources: Source[];
  /** Connections that exist already. */
  connected?: BlueprintConnection[];
}

/** A DORA project on new connections, which syncs only when told to and stops at the first failure. */
export async function createProject(
  client: HttpClient,
  { name, description, sources, connected = [] }: ProjectSetup,
): Promise<Project> {
  const connections = await Promise.all(sources.map((source) => connectSource(client, source)));
  const blueprint = { isManual: true, skipOnFail: false, connections: [...connections, ...connected] };
  return client.call(projectService, 'createProject', {
    body: { name, description, metrics: [{ pluginName: 'dora' }], blueprint },
  });
}

export interface WindowOptions {
  from?: string;
  to?: string;
  tz?: string;
}

const LATEST_SHOWN = 10;

/** A project's report, and the latest deployments of the same window. */
export async function readReport(
  client: HttpClient,
  query: WindowOptions & { name: string },
): Promise<{ report: DoraReport; latest: DoraDeployment[] }> {
  const report = await client.call(doraService, 'getReport', query);
  const rows = await client.call(doraService, 'listDeployments', { ...query, pageSize: LATEST_SHOWN });
  return { report, latest: 'items' in rows ? rows.items : [] };
}
