import type { Id, Release } from '../../company/model';
import type { Hosted } from '../site';

type Prefix = 'R' | 'PR' | 'I' | 'WFR' | 'CS' | 'CR' | 'DE';

/** Opaque to a client. It holds the record's repository, so that a look-up knows where to search. */
export function nodeId(prefix: Prefix, { repository }: Hosted, id: Id): string {
  return `${prefix}_${Buffer.from(`${repository.id}:${id}`).toString('base64url')}`;
}

export function parseNodeId(text: string): { prefix: string; repositoryId: string; id: string } {
  const [, prefix = '', encoded = ''] = /^([A-Z]+)_(.*)$/.exec(text) ?? [];
  const [repositoryId = '', id = ''] = Buffer.from(encoded, 'base64url').toString().split(':');
  return { prefix, repositoryId, id };
}

/** GitHub keeps no fractions of a second. */
export function wholeSecond(time: Date): Date {
  return new Date(time.getTime() - time.getUTCMilliseconds());
}

export function timestampOf(time: Date | null): string | null {
  return time && time.toISOString().replace(/\.\d+/, '');
}

/** With drafts, and not in the order of publication. */
export function listedReleases({ repository }: Hosted): Release[] {
  return repository.releases.toReversed();
}

export function releaseUrl({ webUrl }: Hosted, { tag }: Release): string {
  return `${webUrl}/releases/tag/${encodeURIComponent(tag)}`;
}
