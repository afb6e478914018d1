import { allNodes, nodePage, optionalToolTime, type ChildFetchers, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { IDS_PER_LOOKUP, LOOKUPS, UPDATE_TIMES, type ChildQueries } from './queries';

/** A REST record that GraphQL knows too. */
export interface Listed {
  id: string;
  nodeId: string;
}

/** Gives all of one list of a record's children. */
export type ListReader<List> = <Child>(list: List, child: z.ZodType<Child>) => Promise<Child[]>;

// A deleted node is null, with such an error beside it. Nodes come in the order of their ids.
const DELETED = { tolerated: 'NOT_FOUND' };

const batchAnswer = z.object({ nodes: z.array(z.record(z.string(), nodePage.nullable()).nullable()) });
const pageAnswer = z.object({ node: z.object({ page: nodePage }) });
const timesAnswer = z.record(z.string(), z.array(z.object({ updatedAt: optionalToolTime }).nullable()));

/** Fetches the children of a whole batch at once. A record that GraphQL does not show is left out. */
export function viaNodes<List extends string, Parent extends Listed, Item>(
  api: ToolClient,
  queries: ChildQueries<List>,
  complete: (listed: Parent, all: ListReader<List>) => Promise<Item>,
): ChildFetchers<Parent, Item>['graphql'] {
  return async (batch, request) => {
    const operation = { query: queries.batch, variables: { ids: batch.map(({ nodeId }) => nodeId) } };
    const { nodes } = await api.graphql('/graphql', batchAnswer, operation, { ...request, ...DELETED });
    const found = batch
      .map((listed, index) => ({ listed, pages: nodes[index] ?? {} }))
      .filter(({ pages }) => queries.lists.every((list) => pages[list]));
    return api.each(found, ({ listed, pages }) =>
      complete(listed, async (list, child) => {
        const children = await allNodes(pages[list] ?? { nodes: [], after: null }, async (after) => {
          const more = { query: queries.more(list), variables: { id: listed.nodeId, after } };
          return (await api.graphql('/graphql', pageAnswer, more)).node.page;
        });
        return api.wellFormed(child, children, `The ${list} of ${listed.id}`);
      }),
    );
  };
}

/** When each of up to a thousand records last changed, in one request. Null for one that is gone. */
export async function updateTimes(
  api: ToolClient,
  records: Listed[],
  request: { attempts?: number },
): Promise<(string | null)[]> {
  const ids = records.map(({ nodeId }) => nodeId);
  const variables = Object.fromEntries(
    LOOKUPS.map((name, index) => [name, ids.slice(index * IDS_PER_LOOKUP, (index + 1) * IDS_PER_LOOKUP)]),
  );
  const answer = await api.graphql(
    '/graphql',
    timesAnswer,
    { query: UPDATE_TIMES, variables },
    { ...request, ...DELETED },
  );
  return LOOKUPS.flatMap((name) => answer[name] ?? []).map((node) => node?.updatedAt ?? null);
}
