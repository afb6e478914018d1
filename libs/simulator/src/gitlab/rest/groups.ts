import { createHash } from 'node:crypto';
import { Router, type Request } from 'express';
import { z } from 'zod';
import { lastSegment, parentPath } from '../../company/names';
import { sorted } from '../../server/ordering';
import { direction, flag } from '../../server/requests';
import type { Listing } from '../../server/responses';
import { TOKEN_OWNER, type Site } from '../site';
import { found, paged, parametersOf } from './responses';

/** Groups are not stored: each folder in a project's path is one, and is known by its full path. */
function groupsOf({ company }: Site): string[] {
  const ancestors = (path: string): string[] => (path ? [...ancestors(parentPath(path)), path] : []);
  const namespaces = new Set(company.gitlab.flatMap(({ path }) => ancestors(parentPath(path))));
  return [...namespaces].filter((path) => path !== TOKEN_OWNER.login);
}

export function groupOf(site: Site, { params }: Request): string {
  const group = groupsOf(site).find((path) => path === params.group || `${namespaceId(path)}` === params.group);
  return found(group, 'Group');
}

/** Taken from the path, so that it stays the same as projects come and go. */
function namespaceId(path: string): number {
  return createHash('sha1').update(path).digest().readUInt32BE() >>> 1;
}

export function presentNamespace({ url }: Site, path: string): object {
  const parent = parentPath(path);
  return {
    id: namespaceId(path),
    name: lastSegment(path),
    path: lastSegment(path),
    full_path: path,
    parent_id: parent ? namespaceId(parent) : null,
    web_url: path === TOKEN_OWNER.login ? `${url}/${path}` : `${url}/groups/${path}`,
  };
}

export function fullName(path: string): string {
  return path.replaceAll('/', ' / ');
}

export function contains(text: string, search = ''): boolean {
  return text.toLowerCase().includes(search.toLowerCase());
}

const Query = z.object({
  top_level_only: flag,
  search: z.string().optional(),
  order_by: z.enum(['name', 'path', 'id', 'similarity']).optional(),
  sort: direction.default('asc'),
});

export function groupRoutes(site: Site): Router {
  const present = (path: string): object => ({
    ...presentNamespace(site, path),
    full_name: fullName(path),
    visibility: 'private',
  });
  const list = (request: Request, parent?: string): Listing<string> => {
    const { top_level_only, search, sort } = parametersOf(request, Query);
    const under = parent ?? (top_level_only ? '' : undefined);
    const rows = groupsOf(site).filter(
      (path) => (under === undefined || parentPath(path) === under) && contains(path, search),
    );
    return { rows: sorted(rows, { keyOf: (path) => [lastSegment(path), path], descending: sort === 'desc' }), present };
  };
  const subgroups = paged(site, (request) => list(request, groupOf(site, request)));
  return Router().get('/groups', paged(site, list)).get('/groups/:group/subgroups', subgroups);
}
