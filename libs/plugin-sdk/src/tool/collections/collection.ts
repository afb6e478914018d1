import type { Entity } from '@leadline/contracts';
import type { ResolvedScope } from '../../source/model';
import type { ToolClient } from '../http/tool-client';
import type { Target } from './targets';

/** The types of one tool's three forms. */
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
  /** Those with these values, such as the unfinished ones. */
  find(values: Partial<Item>, limit?: number): Promise<Item[]>;
  /** Those whose `field`, an ISO 8601 time in UTC, is not before `moment`; up to a thousand at a time. */
  notBefore(field: keyof Item & string, moment: Date): AsyncIterable<Item[]>;
  /** Whether the last sync of their collection ran to its end, and no record is skipped. */
  isComplete(): Promise<boolean>;
}

/** Picks those that the tool has really deleted, of up to a hundred stored items that a whole list lacked. */
export type ConfirmDeletions<Item> = (absent: Item[]) => Promise<Item[]>;

/** Listed records whose details could not be fetched. Storing or removing a record's item takes it off the list. */
export interface SkippedRecords {
  all<Listed>(): Promise<Map<string, Listed>>;
  add(key: string, listed: unknown): Promise<void>;
  remove(key: string): Promise<void>;
}

export interface Collecting<Tool extends ToolTypes, Item, Cursor> {
  api: ToolClient;
  connection: Tool['connection'];
  scope: ScopeOf<Tool>;
  /** The last one yielded. Absent in a first or full sync, and when `horizon` has moved back. */
  cursor: Cursor | undefined;
  /** What is older need not be fetched. It is the earliest that any project has asked of this scope. */
  horizon: Date | null;
  stored: StoredItems<Item>;
  storedBy: <Other>(collection: { name: string; keyOf: (item: Other, scope: never) => string }) => StoredItems<Other>;
  /** For `Details`. */
  skipped: SkippedRecords;
  warn: (message: string) => void;
}

/** A step of a sync. It is stored whole or not at all, so its cursor never runs ahead of its items. */
export interface Batch<Item, Cursor> {
  items?: Item[];
  cursor?: Cursor;
  /** How many items the whole walk has, if the tool says. */
  total?: number;
  /** Keys of items that the tool no longer has. */
  removed?: string[];
  /**
   * A census finds deletions: an item that was neither yielded nor `seen` from the batch that opens it to the one that
   * closes it is removed. One that never closes removes nothing. If `closesCensus` is a function, only the items that
   * it confirms are removed.
   */
  opensCensus?: boolean;
  seen?: string[];
  closesCensus?: boolean | ConfirmDeletions<Item>;
  /**
   * History that the tool had dropped before it could be read, in sentences that name the scope; null once there is
   * none. Reports show it as a caveat. A scope has one, so only one collection of a tool may give it.
   */
  gap?: { text: string; untilDate: Date } | null;
}

/**
 * One kind of record of a tool, and the subtasks `collect<name>` and `convert<name>`. Items are stored between the two,
 * so that a changed rule needs no request. Items and cursors must be plain JSON, and later versions must read them.
 */
export interface Collection<Tool extends ToolTypes, Item, Cursor = never> {
  name: string;
  /** Raise it when `into` gives other rows for the same items, so that the stored ones are converted again. 1 if absent. */
  version?: number;
  /** It is planned when a scope has any of these. Absent means always. */
  entities?: Entity[];
  /** The end of the item's id in the lake. */
  keyOf: (item: Item, scope: ScopeOf<Tool>) => string;
  collect: (context: Collecting<Tool, Item, Cursor>) => AsyncIterable<Batch<Item, Cursor>>;
  into: Target<Tool, Item>;
  /** For a preview: why a sync under the scope's rules might find more than this stored item shows. */
  caveat?: (item: Item, scope: ScopeOf<Tool>) => string | undefined;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- a tool lists collections whose items differ
export type AnyCollection<Tool extends ToolTypes> = Collection<Tool, any, any>;
