import { unescape } from 'node:querystring';
import { parse } from '@leadline/contracts';
import { requirePermissions, ToolError, type Remote, type RemoteEntry, type ToolClient } from '@leadline/plugin-sdk';
import { z } from 'zod';
import { pathOf } from './api';
import type { Connection, Scope } from './forms';
import { item, ITEM_FIELDS, listing, type Item } from './job';

const PAGE_SIZE = 100;
const LEVELS_PER_REQUEST = 4;

const identity = z.object({ name: z.string(), anonymous: z.boolean() });
const paging = z.object({ pageToken: z.coerce.number().int().min(0).default(0) });

export const remote: Remote<Connection, Scope> = {
  async test({ api }) {
    const { name, anonymous } = await api.read('/whoAmI/api/json', identity, { query: { tree: 'name,anonymous' } });
    if (anonymous) {
      const causes = 'Its security is off, or a proxy drops the Authorization header';
      throw new ToolError('credentials', `Jenkins ignored the credentials and sees an anonymous user. ${causes}.`);
    }
    // whoAmI needs no permission.
    await requirePermissions({ 'Overall/Read': () => api.send('/api/json', { query: { tree: 'mode' } }) });
    // Without Job/Read, Jenkins omits jobs instead of returning an error. It may still list their folders.
    const records = await childrenOf(api, '', `jobs[${ITEM_FIELDS}]{0,${PAGE_SIZE}}`);
    if (records.every(isEmptyFolder)) {
      const advice = 'A sync needs Job/Read on each job and on the folders above it';
      throw new ToolError('permission', `Signed in as ${name}, who sees no job. ${advice}.`);
    }
    return `Signed in as ${name}`;
  },

  async browse({ api }, { groupId = '', pageToken }) {
    const start = parse(paging, { pageToken }).pageToken;
    const end = start + PAGE_SIZE;
    const records = await childrenOf(api, groupId, `jobs[${ITEM_FIELDS}]{${start},${end + 1}}`);
    return {
      children: api.wellFormed(item, records.slice(0, PAGE_SIZE), 'jobs').map(entryOf),
      nextPageToken: records.length > PAGE_SIZE ? String(end) : undefined,
    };
  },

  async search({ api }, { search, pageToken }) {
    const start = parse(paging, { pageToken }).pageToken;
    const end = start + PAGE_SIZE;
    const jobs = await jobsUnder(api, '');
    const found = jobs.filter(({ fullName }) =>
      unescape(fullName).toLowerCase().includes(unescape(search).toLowerCase()),
    );
    return {
      children: found.slice(start, end).map(entryOf),
      nextPageToken: found.length > end ? String(end) : undefined,
    };
  },
};

function isEmptyFolder(record: unknown): boolean {
  return item.safeParse(record).data?.kind === 'folder' && listing.parse(record).jobs.length === 0;
}

async function childrenOf(api: ToolClient, folder: string, tree: string): Promise<unknown[]> {
  return (await api.read(`${pathOf(folder)}/api/json`, listing, { query: { tree } })).jobs;
}

function nestedTree(levels: number): string {
  return levels === 1 ? `jobs[${ITEM_FIELDS}]` : `jobs[fullName,${nestedTree(levels - 1)}]`;
}

/** All jobs at any depth. Jenkins's own search matches only display names, and does not say which results are jobs. */
async function jobsUnder(api: ToolClient, folder: string): Promise<Item[]> {
  const flatten = async (records: unknown[], levels: number): Promise<Item[]> => {
    const jobs: Item[] = [];
    for (const record of records) {
      const child = item.safeParse(record).data;
      if (!child) continue;
      if (child.kind !== 'folder') jobs.push(child);
      else if (levels === 1) jobs.push(...(await jobsUnder(api, child.fullName)));
      else jobs.push(...(await flatten(listing.parse(record).jobs, levels - 1)));
    }
    return jobs;
  };
  return flatten(await childrenOf(api, folder, nestedTree(LEVELS_PER_REQUEST)), LEVELS_PER_REQUEST);
}

function entryOf({ fullName, kind }: Item): RemoteEntry<Scope> {
  // An organisation folder escapes the slash in the name of a subgroup's repository.
  const names = { id: fullName, name: unescape(fullName.slice(fullName.lastIndexOf('/') + 1)), fullName };
  return kind === 'folder' ? { ...names, type: 'group' } : { ...names, type: 'scope', data: { fullName } };
}
