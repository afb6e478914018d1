import {
  LIMITS,
  projectService,
  type HttpClient,
  type JsonObject,
  type Paging,
  type Project,
} from '@leadline/contracts';

interface SavedScope {
  scopeId: string;
  scope: JsonObject;
  scopeConfig: { name: string } | null;
}

async function everyPage<Item>(read: (paging: Paging) => Promise<Item[]>): Promise<Item[]> {
  const items: Item[] = [];
  for (let page = 1; ; page++) {
    const next = await read({ page, pageSize: LIMITS.pageSize });
    items.push(...next);
    if (next.length < LIMITS.pageSize) return items;
  }
}

export function allProjects(client: HttpClient): Promise<Project[]> {
  return everyPage(async (page) => (await client.call(projectService, 'listProjects', page)).projects);
}

export function allScopes(client: HttpClient, plugin: string, connectionId: number): Promise<SavedScope[]> {
  return everyPage(async ({ page, pageSize }) => {
    const path = `/plugins/${plugin}/connections/${connectionId}/scopes?page=${page}&pageSize=${pageSize}`;
    return (await client.send<{ scopes: SavedScope[] }>('GET', path)).scopes;
  });
}
