import type { JsonObject } from '@leadline/contracts';
import { Database, type Store } from '@leadline/database';
import { Inject, Injectable } from '@nestjs/common';
import { Connections } from '../../source/connections/connections';
import { ScopeResolver } from '../../source/conversions/scope-resolver';
import type { AnyCollection, ScopeOf } from '../collections/collection';
import { convertingOf } from '../collections/targets';
import type { ToolDefinition } from '../define-tool';
import { toolConnection, type ToolConnection } from '../fields';
import { REMOTE_TOOL } from '../remote/remote.controller';

const ITEMS_PER_QUERY = 1000;

interface StoredItem {
  collectionId: number;
  key: string;
  item: unknown;
}

interface AnyTool {
  connection: ToolConnection;
  scope: JsonObject;
  rules: JsonObject;
}

export type AnyScope = ScopeOf<AnyTool>;

/** Converts stored records as a sync would, and saves nothing. */
@Injectable()
export class StoredRows {
  constructor(
    @Inject(REMOTE_TOOL) private readonly tool: ToolDefinition<ToolConnection, JsonObject, JsonObject>,
    private readonly database: Database,
    private readonly connections: Connections,
    private readonly resolver: ScopeResolver,
  ) {}

  /** By id, each with the rules that it has now. */
  async scopes(connectionId: number, scopeIds: string[]): Promise<Map<string, AnyScope>> {
    const resolve = await this.resolver.load(connectionId, scopeIds);
    return new Map(
      scopeIds
        .map(resolve)
        .map((scope) => [
          scope.scopeId,
          { ...scope, fields: this.tool.scope.parse(scope.fields), rules: scope.rules as JsonObject },
        ]),
    );
  }

  /** `row` is undefined for a record that the rules exclude or that cannot be converted, which a sync leaves out too. */
  async *of(
    connectionId: number,
    scopes: AnyScope[],
    { name, into }: AnyCollection<AnyTool>,
  ): AsyncGenerator<{ item: unknown; row: unknown; scope: AnyScope }> {
    const { endpoint } = toolConnection.parse((await this.connections.get(connectionId)).settings);
    const scopeById = new Map(scopes.map((scope) => [scope.scopeId, scope]));
    for await (const page of storedItems(this.database, { connectionId, scopeIds: [...scopeById.keys()], name })) {
      for (const { scopeId, key, item } of page) {
        const scope = scopeById.get(scopeId);
        if (!scope) continue;
        let row: unknown;
        try {
          row = into.convert(item, convertingOf<AnyTool>({ plugin: this.tool.name, endpoint, scope }, into, key));
        } catch {
          row = undefined;
        }
        yield { item, row, scope };
      }
    }
  }
}

/** What one collection has stored for some scopes. Pages run across scopes, so many small ones cost few queries. */
async function* storedItems(
  store: Store,
  { connectionId, scopeIds, name }: { connectionId: number; scopeIds: string[]; name: string },
): AsyncGenerator<{ scopeId: string; key: string; item: unknown }[]> {
  const collections = await store.query<{ id: number; scopeId: string }>(
    `select id, scope_id as "scopeId" from collections
     where connection_id = $1 and scope_id = any($2) and name = $3 order by id`,
    [connectionId, scopeIds, name],
  );
  const scopeIdOf = new Map(collections.map(({ id, scopeId }) => [id, scopeId]));
  for (let after = { collectionId: 0, key: '' }; ;) {
    const remaining = collections.map(({ id }) => id).filter((id) => id >= after.collectionId);
    const page = await store.query<StoredItem>(
      `select collection.id as "collectionId", key, item
       from unnest($1::int[]) with ordinality collection (id, position), lateral (
         select key, item from records
         where collection_id = collection.id and key > case when collection.id = $2 then $3 else '' end and item is not null
         order by key limit ${ITEMS_PER_QUERY}
       ) page
       order by position, key limit ${ITEMS_PER_QUERY}`,
      [remaining, after.collectionId, after.key],
    );
    const last = page.at(-1);
    if (!last) return;
    yield page.map(({ collectionId, key, item }) => ({ scopeId: scopeIdOf.get(collectionId) ?? '', key, item }));
    after = last;
  }
}
