import { distinct, pathOf, type JsonObject } from '@leadline/contracts';
import {
  keepPreviousData,
  useInfiniteQuery,
  useQuery,
  type UseInfiniteQueryResult,
  type UseQueryResult,
} from '@tanstack/react-query';
import { client } from '../../api/client';
import type { RemotePage } from '../../connections/scopes/remote-list';
import { fetchScopes, nameOf, scopeIdOf } from '../../connections/scopes/scopes';
import { can, type Source } from '../../connections/source';
import { clearMatches, searchTermOf } from './similar-names';

/** A scope that a project could take, saved or not. */
export interface Candidate {
  scopeId: string;
  name: string;
  fields: JsonObject;
}

export const PAGE_SIZE = 50;
/** Limits on what one page of the list may ask of a tool, however many folders it has. */
const ROUNDS_PER_PAGE = 4;
const REQUESTS_PER_ROUND = 4;
const MAX_HINTS = 6;

/** Saving another connection refetches all that is on the screen, which must not call every tool again. */
const ONCE = { staleTime: 'static', gcTime: 0 } as const;

/** Of two with the same id, the first stays. */
export function withoutRepeats(candidates: Candidate[]): Candidate[] {
  const seen = new Set<string>();
  return candidates.filter(({ scopeId }) => !seen.has(scopeId) && seen.add(scopeId));
}

/** One page of a search or of a folder. With neither, of the top level. */
type Place = { search?: string; groupId?: string; pageToken?: string };

interface Page {
  candidates: Candidate[];
  /** What is still to be read. */
  rest: Place[];
}

async function read(source: Source, api: string, place: Place): Promise<Page> {
  const route = place.search ? '/search-remote-scopes' : '/remote-scopes';
  const { children, nextPageToken } = await client.send<RemotePage>('GET', api + pathOf(route, place));
  const folders = children.filter(({ type }) => type === 'group' && !place.search);
  return {
    candidates: children
      .filter(({ type }) => type === 'scope')
      .map(({ fullName, data }) => ({ scopeId: scopeIdOf(source, data), name: fullName, fields: data })),
    rest: [
      ...(nextPageToken ? [{ ...place, pageToken: nextPageToken }] : []),
      ...folders.map(({ id }) => ({ groupId: id })),
    ],
  };
}

/** Walks the folders depth first until a page is full. One that cannot be read is left out, unless all are. */
async function readFlat(source: Source, api: string, places: Place[]): Promise<Page> {
  const page: Page = { candidates: [], rest: places };
  for (let round = 0; round < ROUNDS_PER_PAGE && page.rest.length > 0 && page.candidates.length < PAGE_SIZE; round++) {
    const reads = page.rest.slice(0, REQUESTS_PER_ROUND).map((place) => read(source, api, place));
    const parts = (await Promise.allSettled(reads)).flatMap((part) => (part.status === 'fulfilled' ? part.value : []));
    // What was read is shown first, and the error when the user asks for more.
    if (parts.length === 0 && page.candidates.length > 0) break;
    if (parts.length === 0) await Promise.all(reads);
    page.candidates.push(...parts.flatMap(({ candidates }) => candidates));
    page.rest = [...parts.flatMap(({ rest }) => rest), ...page.rest.slice(REQUESTS_PER_ROUND)];
  }
  return page;
}

/** What the tool has, as one list without folders. */
export function useRemoteCandidates(source: Source, api: string, search: string): UseInfiniteQueryResult<Candidate[]> {
  return useInfiniteQuery({
    queryKey: [api, 'candidates', search],
    queryFn: ({ pageParam }) => readFlat(source, api, pageParam),
    initialPageParam: [search ? { search } : {}] as Place[],
    getNextPageParam: ({ rest }) => (rest.length > 0 ? rest : null),
    select: candidatesIn,
    enabled: can(source, 'browse'),
    ...ONCE,
  });
}

function candidatesIn({ pages }: { pages: Page[] }): Candidate[] {
  return pages.flatMap(({ candidates }) => candidates);
}

interface Known {
  hints: string[];
  /** The saved scopes, and what a search for each hint found. */
  candidates: Candidate[];
  clear: Candidate[];
}

async function findKnown(source: Source, api: string, hints: string[]): Promise<Known> {
  const terms = can(source, 'browse') ? distinct(hints.flatMap((hint) => searchTermOf(hint) ?? [])) : [];
  const [scopes, searches] = await Promise.all([
    fetchScopes(api),
    // The list itself shows why a tool does not answer.
    Promise.all(terms.map((search) => read(source, api, { search }).catch(() => undefined))),
  ]);
  const saved = scopes.map((scope) => ({ scopeId: scope.scopeId, name: nameOf(source, scope), fields: scope }));
  const candidates = withoutRepeats([...searches.flatMap((page) => page?.candidates ?? []), ...saved]);
  // A search that failed or has further pages may hide a namesake.
  const partial = terms.filter((_, index) => searches[index]?.rest.length !== 0);
  const sure = hints.filter((hint) => !partial.includes(searchTermOf(hint) ?? ''));
  return { hints, candidates, clear: withoutRepeats(sure.flatMap((hint) => clearMatches(candidates, hint))) };
}

/** `hints` are names that the wanted scopes probably resemble. */
export function useKnownCandidates(source: Source, api: string, hints: string[]): UseQueryResult<Known> {
  const first = hints.slice(0, MAX_HINTS);
  return useQuery({
    queryKey: [api, 'known candidates', first],
    queryFn: () => findKnown(source, api, first),
    placeholderData: keepPreviousData,
    ...ONCE,
  });
}
