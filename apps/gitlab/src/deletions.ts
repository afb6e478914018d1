import { toolKey, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { FULL_PAGE } from './api';

/**
 * Those that GitLab does not show when it is asked for them by number. A whole list also lacks what was edited while
 * its pages were read, and what we could not parse.
 */
export async function notFoundByNumber<Item extends { iid: string }>(
  api: ToolClient,
  path: string,
  items: Item[],
): Promise<Item[]> {
  if (items.length === 0) return [];
  const query = { ...FULL_PAGE, 'iids[]': items.map(({ iid }) => iid) };
  const found = new Set((await api.all(path, z.object({ iid: toolKey }), { query })).map(({ iid }) => iid));
  return items.filter(({ iid }) => !found.has(iid));
}
