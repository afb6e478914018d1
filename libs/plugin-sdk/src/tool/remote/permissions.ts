import { isToolError, ToolError } from '../http/tool-error';

/**
 * For a connection test. Each key is a permission as the tool's settings name it, and its value a request that needs it.
 * A 401, 403 or 404 means that it is missing; the error names all that are. So a request must not be one that a
 * feature's switch could refuse too.
 */
export async function requirePermissions(probes: Record<string, () => Promise<unknown>>): Promise<void> {
  const refusals: { permission: string; error: ToolError }[] = [];
  for (const [permission, probe] of Object.entries(probes)) {
    await probe().catch((error: unknown) => {
      if (!isToolError(error, 'credentials', 'permission', 'notFound')) throw error;
      refusals.push({ permission, error });
    });
  }
  const [first] = refusals;
  if (!first) return;
  const missing = new Intl.ListFormat('en-GB').format(refusals.map(({ permission }) => permission));
  // The message of a 401 says that the credentials were refused, which is not so here.
  const evidence = first.error.problem === 'credentials' ? '' : ` ${first.error.message}`;
  throw new ToolError('permission', `The credentials work, but a sync also needs ${missing}.${evidence}`);
}
