import type { Entity } from '@leadline/contracts';
import type { ResolvedScope } from '../../source/model';
import type { ToolClient } from '../http/tool-client';
import type { Observations } from '../suggestions/observations';
import type { Target } from './targets';

/** The types of a tool's connection, scope and scope config. */
export interface ToolTypes {
  connection: unknown;
  scope: unknown;
  rules: unknown;
}

export type ScopeOf<Tool extends ToolTypes> = ResolvedScope<Tool['scope'], Tool['rules']>;

/** What earlier syncs of this scope have stored. */
export interface StoredItems<Item> {
  count(): Promise<number>;
  get(keys: string[]): Promise<Map<string, Item>>;
  /** The items that have these values, such as the unfinished ones. */
  find(values: Partial<Item>, limit?: number): Promise<Item[]>;
  /** The items whose `field`, an ISO 8601 time in UTC, is at or after `moment`, in pages of up to 1,000. */
  notBefore(field: keyof Item & string, moment: Date): AsyncIterable<Item[]>;
  /** Whether the collection's last sync finished without leaving any record skipped. */
  isComplete(): Promise<boolean>;
}

/** Given up to 100 stored items that a full listing did not include, returns the ones that were really deleted. */
export type ConfirmDeletions<Item> = (absent: Item[]) => Promise<Item[]>;

/** Records whose details could not be fetched. Storing or removing a record's item takes it off this list. */
export interface SkippedRecords {
  all<Listed>(): Promise<Map<string, Listed>>;
  add(key: string, listed: unknown): Promise<void>;
  remove(key: string): Promise<void>;
}

export interface Collecting<Tool extends ToolTypes, Item, Cursor> {
  api: ToolClient;
  connection: Tool['connection'];
  scope: ScopeOf<Tool>;
  /** The last cursor that was yielded. Absent in a first or full sync, and when `horizon` has moved back. */
  cursor: Cursor | undefined;
  /** Older records need not be fetched. It is the earliest `createdDateAfter` of any project with this scope. */
  horizon: Date | null;
  stored: StoredItems<Item>;
  storedBy: <Other>(collection: { name: string; keyOf: (item: Other, scope: never) => string }) => StoredItems<Other>;
  /** Used by `Details`. */
  skipped: SkippedRecords;
  warn: (message: string) => void;
}

/** What is given to code that only reads from the tool, outside a sync. */
export type Sampling<Tool extends ToolTypes, Item> = Omit<
  Collecting<Tool, Item, never>,
  'cursor' | 'horizon' | 'skipped'
>;

/** One step of a sync. It is stored in one transaction, so the cursor never gets ahead of the items. */
export interface Batch<Item, Cursor> {
  items?: Item[];
  cursor?: Cursor;
  /** The total number of items to fetch, if the tool reports it. Used to show progress. */
  total?: number;
  /** Keys of items that the tool no longer has. */
  removed?: string[];
  /**
   * A deletion sweep removes every stored item that was neither yielded nor listed in `seen` between the batch that
   * starts it and the batch that ends it. A sweep that never ends removes nothing.
   */
  startsDeletionSweep?: boolean;
  /** Keys of stored items that still exist, but are not yielded again. */
  seen?: string[];
  /** If this is a function, only the items that it confirms are removed. */
  endsDeletionSweep?: boolean | ConfirmDeletions<Item>;
  /** @deprecated Use `startsDeletionSweep`. */
  opensCensus?: boolean;
  /** @deprecated Use `endsDeletionSweep`. */
  closesCensus?: boolean | ConfirmDeletions<Item>;
  /**
   * Describes history that the tool discarded before it could be read, or null to clear that. Reports show the text as
   * a caveat, so it should name the scope. A scope has one gap, so only one collection of a tool may set it.
   */
  gap?: { text: string; untilDate: Date } | null;
}

/**
 * One kind of record of a tool. It provides the subtasks `collect<name>` and `convert<name>`. Items are stored between
 * the two, so changing a rule needs no new request. Items and cursors must be plain JSON, and later versions of the
 * plugin must be able to read them.
 */
export interface Collection<Tool extends ToolTypes, Item, Cursor = never> {
  name: string;
  /** Increase it when `into` changes, so that the stored items are converted again. Defaults to 1. */
  version?: number;
  /** The collection is synced for scopes that have any of these entities. If absent, it is always synced. */
  entities?: Entity[];
  /** The item's unique key, which is also the last part of its id in the lake. */
  keyOf: (item: Item, scope: ScopeOf<Tool>) => string;
  collect: (context: Collecting<Tool, Item, Cursor>) => AsyncIterable<Batch<Item, Cursor>>;
  into: Target<Tool, Item>;
  /** For the rule preview: why a sync with the scope's rules might find more than this stored item shows. */
  caveat?: (item: Item, scope: ScopeOf<Tool>) => string | undefined;
  /**
   * For a collection whose rules decide what is fetched: whether the stored items lack something that the scope's rules
   * need. The run that follows an edit of the rules then collects them too.
   */
  needsCollecting?: (
    context: Pick<Collecting<Tool, Item, Cursor>, 'scope' | 'cursor' | 'storedBy'>,
  ) => boolean | Promise<boolean>;
  /** For suggestions: fetches a few recent records with what only a rule would have collected. */
  sample?: (context: Sampling<Tool, Item>) => Promise<Partial<Observations>>;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a tool lists collections whose items differ
export type AnyCollection<Tool extends ToolTypes> = Collection<Tool, any, any>;
