import { allNodes, nodePage, optionalToolTime, type ChildFetchers, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { IDS_PER_LOOKUP, LOOKUPS, UPDATE_TIMES, type ChildQueries } from './queries';

/** A REST record with its GraphQL node id. */
export interface Listed {
  id: string;
  nodeId: string;
}

/** Reads all pages of one of a record's child lists. */
export type ListReader<List> = <Child>(list: List, child: z.ZodType<Child>) => Promise<Child[]>;

// A deleted node is null and comes with a NOT_FOUND error. Nodes are returned in the order of the requested ids.
const DELETED = { tolerated: 'NOT_FOUND' };

const batchResponse = z.object({ nodes: z.array(z.record(z.string(), nodePage.nullable()).nullable()) });
const pageResponse = z.object({ node: z.object({ page: nodePage }) });
const timesResponse = z.record(z.string(), z.array(z.object({ updatedAt: optionalToolTime }).nullable()));

/** Fetches the children of a batch of records in one query. Records that GraphQL does not return are left out. */
export function viaNodes<List extends string, Parent extends Listed, Item>(
  api: ToolClient,
  queries: ChildQueries<List>,
  complete: (listed: Parent, all: ListReader<List>) => Promise<Item>,
): ChildFetchers<Parent, Item>['graphql'] {
  return async (batch, request) => {
    const operation = { query: queries.batch, variables: { ids: batch.map(({ nodeId }) => nodeId) } };
    const { nodes } = await api.graphql('/graphql', batchResponse, operation, { ...request, ...DELETED });
    const found = batch
      .map((listed, index) => ({ listed, pages: nodes[index] ?? {} }))
      .filter(({ pages }) => queries.lists.every((list) => pages[list]));
    return api.each(found, ({ listed, pages }) =>
      complete(listed, async (list, child) => {
        const children = await allNodes(pages[list] ?? { nodes: [], after: null }, async (after) => {
          const more = { query: queries.more(list), variables: { id: listed.nodeId, after } };
          return (await api.graphql('/graphql', pageResponse, more)).node.page;
        });
        return api.wellFormed(child, children, `The ${list} of ${listed.id}`);
      }),
    );
  };
}

/** The update times of up to 1,000 records, in one request. Null for a deleted record. */
export async function updateTimes(
  api: ToolClient,
  records: Listed[],
  request: { attempts?: number },
): Promise<(string | null)[]> {
  const ids = records.map(({ nodeId }) => nodeId);
  const variables = Object.fromEntries(
    LOOKUPS.map((name, index) => [name, ids.slice(index * IDS_PER_LOOKUP, (index + 1) * IDS_PER_LOOKUP)]),
  );
  const response = await api.graphql(
    '/graphql',
    timesResponse,
    { query: UPDATE_TIMES, variables },
    { ...request, ...DELETED },
  );
  return LOOKUPS.flatMap((name) => response[name] ?? []).map((node) => node?.updatedAt ?? null);
}
