import type { Store } from '@leadline/database';

const ITEMS_PER_QUERY = 1000;

interface StoredItem {
  collectionId: number;
  key: string;
  item: unknown;
}

/** What one collection has stored for some scopes. Pages run across scopes, so many small ones cost few queries. */
export async function* storedItems(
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
