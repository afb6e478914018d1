import { Failure, invalid, type Attachment, type ListQuery, type WindowQuery } from '@leadline/contracts';
import { stringify } from 'csv-stringify/sync';
import { readRows, type Listing } from './listings';
import type { Snapshot } from './reader';
import { windowOf } from './window';

// A part must fit one NATS message.
const ROWS_PER_PART = 2000;

/** Where a download stands. It keeps its start time, so that a default window does not slide between parts. */
interface Position {
  offset: number;
  startedAtMs: number;
  computedAtMs: number;
}

export async function readCsvPart<Item extends object>(
  snapshot: Snapshot,
  listing: Listing<Item>,
  query: ListQuery & WindowQuery,
): Promise<Attachment> {
  const computedAtMs = snapshot.project?.computedAt.getTime() ?? 0;
  const position = query.part ? parsePart(query.part) : { offset: 0, startedAtMs: Date.now(), computedAtMs };
  if (position.computedAtMs !== computedAtMs) {
    throw new Failure('conflict', 'The metrics were computed anew during the download. Start it again.');
  }
  const { offset, startedAtMs } = position;
  const window = windowOf(query, new Date(startedAtMs));
  const { count, items } = await readRows(snapshot, listing, window, { offset, limit: ROWS_PER_PART });
  const nextOffset = offset + ROWS_PER_PART;
  return {
    attachment: {
      filename: `${query.name.replace(/[^\w.-]+/g, '_')}-${listing.name}.csv`,
      mediaType: 'text/csv; charset=utf-8',
      content: toCsv(items, listing.csvColumns, offset === 0),
      nextPart: nextOffset < count ? [nextOffset, startedAtMs, computedAtMs].join('-') : undefined,
    },
  };
}

function parsePart(part: string): Position {
  const match = /^(\d{1,9})-(\d{1,13})-(\d{1,13})$/.exec(part);
  if (!match) throw invalid('part', 'is not a part of a download');
  return { offset: Number(match[1]), startedAtMs: Number(match[2]), computedAtMs: Number(match[3]) };
}

function toCsv(items: object[], columns: string[], isFirstPart: boolean): string {
  return stringify(items, {
    columns,
    header: isFirstPart,
    // Without the mark, Excel does not read the file as UTF-8.
    bom: isFirstPart,
    record_delimiter: 'windows',
    quoted_string: true,
    escape_formulas: true,
    cast: { boolean: String },
  });
}
