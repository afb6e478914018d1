import { z } from 'zod';
import { isToolError, ToolError } from './tool-error';

export const PAGE_INFO = 'pageInfo { hasNextPage endCursor }';

/**
 * A page of a GraphQL connection. Nodes are parsed later, one by one, so that an invalid node does not fail the page.
 */
export const nodePage = z
  .object({
    nodes: z.array(z.unknown()),
    pageInfo: z.object({ hasNextPage: z.boolean(), endCursor: z.string().nullable() }),
  })
  .transform(({ nodes, pageInfo }) => ({ nodes, after: pageInfo.hasNextPage ? pageInfo.endCursor : null }));
export type NodePage = z.infer<typeof nodePage>;

/** The nodes of `first` and of every page after it. */
export async function allNodes(first: NodePage, pageAfter: (cursor: string) => Promise<NodePage>): Promise<unknown[]> {
  const nodes = [...first.nodes];
  for (let { after } = first; after !== null;) {
    const page = await pageAfter(after);
    if (page.after === after) throw new ToolError('answer', '/graphql returned the same page twice');
    nodes.push(...page.nodes);
    after = page.after;
  }
  return nodes;
}

/** For `catch`: turns a failed query into a warning and `undefined`, so that the caller can use REST instead. */
export function fallingBackToRest(warn: (message: string) => void): (error: unknown) => undefined {
  return (error) => {
    if (!isToolError(error, 'refused', 'notFound', 'permission', 'credentials', 'unavailable', 'answer')) throw error;
    warn(`GraphQL failed, so REST was used, which takes many more requests. ${error.message}`);
  };
}
