import { ToolError, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';

/** Turns a global id such as `gid://gitlab/Ci::Build/12` into the REST id, 12. */
export const globalId = z.string().transform((id) => id.slice(id.lastIndexOf('/') + 1));

/** Runs a query on one project. GitLab returns null without an error for a project that the token cannot see. */
export async function queryProject<Data>(
  api: ToolClient,
  schema: z.ZodType<Data>,
  operation: { query: string; variables: { path: string } & Record<string, unknown> },
  request?: { attempts?: number },
): Promise<Data> {
  const { project } = await api.graphql('/graphql', z.object({ project: schema.nullable() }), operation, request);
  if (project === null) throw new ToolError('refused', `/graphql does not show ${operation.variables.path}`);
  return project;
}

/** Pairs listed records with their GraphQL nodes by id, because an old path may now belong to another project. */
export function completeFound<Listed extends { id: string }, Node extends { id: string }, Item>(
  api: ToolClient,
  { batch, nodes, node }: { batch: Listed[]; nodes: unknown[]; node: z.ZodType<Node> },
  complete: (listed: Listed, found: Node) => Promise<Item>,
): Promise<Item[]> {
  const byId = new Map(nodes.flatMap((raw) => node.safeParse(raw).data ?? []).map((found) => [found.id, found]));
  const pairs = batch.flatMap((listed) => {
    const found = byId.get(listed.id);
    return found ? [{ listed, found }] : [];
  });
  return api.each(pairs, ({ listed, found }) => complete(listed, found));
}
