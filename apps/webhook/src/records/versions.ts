import { isDeepStrictEqual } from 'node:util';

/** A record as one delivery told it. */
export interface Version {
  updatedDate?: string;
}

/** How the versions of one kind of record are ordered where `updatedDate` does not decide. */
export interface VersionOrder<V> {
  /** Grows as the record moves on. */
  progress: (version: V) => number;
  /** The latest time that the version tells of. */
  lastEvent: (version: V) => string;
}

/**
 * The best version that has an `updatedDate`, and the best that has none. The two kinds are ranked by different
 * measures, so with a single winner the result would depend on the order of arrival.
 */
export interface Versions<V> {
  dated?: V;
  undated?: V;
}

/** A tie goes to `arrived`, so that sending a record again updates it. */
export function withVersion<V extends Version>(order: VersionOrder<V>, known: Versions<V>, arrived: V): Versions<V> {
  const slot = arrived.updatedDate ? 'dated' : 'undated';
  const stored = known[slot];
  if (!stored) return { ...known, [slot]: arrived };
  const lead = updatedAt(arrived) - updatedAt(stored) || order.progress(arrived) - order.progress(stored);
  return lead < 0 ? known : { ...known, [slot]: arrived };
}

/** The dated version, unless the other tells of something that happened after it. */
export function currentVersion<V extends Version>(
  order: VersionOrder<V>,
  { dated, undated }: Versions<V>,
): V | undefined {
  if (!dated || !undated) return dated ?? undated;
  return Date.parse(order.lastEvent(undated)) > updatedAt(dated) ? undated : dated;
}

/** For a delivery that is older than what is stored. */
export function staleDeliveryWarning<V extends Version>(
  order: VersionOrder<V>,
  versions: Versions<V>,
  arrived: V,
  kind: string,
): string[] {
  if (isDeepStrictEqual(currentVersion(order, versions), arrived)) return [];
  return [`The stored ${kind} is newer, and keeps its fields. To override it, send the present time as updatedDate`];
}

function updatedAt({ updatedDate }: Version): number {
  return updatedDate ? Date.parse(updatedDate) : 0;
}
