import { createHash } from 'node:crypto';
import { messageOf, type ScopeTable } from '@leadline/contracts';
import type { Database } from '@leadline/database';
import type { Lake } from '@leadline/lake';
import { SHARED_RULES_VERSION } from '../../rules-version';
import type { Subtask, TaskContext } from '../../tasks/tasks';
import type { ToolClient } from '../http/tool-client';
import { ToolError, type ToolProblem } from '../http/tool-error';
import type { AnyCollection, Batch, Collection, ScopeOf, ToolTypes } from './collection';
import { RawRecordStore, storesOf } from './raw-record-store';
import { convertingOf } from './targets';

const MAX_EXAMPLES = 3;

/** Counts the records that a subtask has to leave out, for one warning at its end. */
export class UnreadableRecords {
  private count = 0;
  private examples: string[] = [];

  add(problem: string): void {
    if (this.count++ < MAX_EXAMPLES) this.examples.push(problem);
  }

  report(warn: (message: string) => void): void {
    const records = this.count === 1 ? '1 record was' : `${this.count} records were`;
    if (this.count > 0) warn(`${records} left out as unreadable. ${this.examples.join(' | ')}`);
    this.count = 0;
    this.examples = [];
  }
}

/** Problems that every further request to the connection would have too. */
const CONNECTION_PROBLEMS: ToolProblem[] = ['address', 'tls', 'credentials', 'throttled'];

/** The state that all subtasks of one scope's sync share. */
export interface Sync<Tool extends ToolTypes> {
  task: TaskContext;
  database: Database;
  lake: Lake;
  plugin: string;
  tables: ScopeTable[];
  endpoint: string;
  scope: ScopeOf<Tool>;
  horizon: Date | null;
  unreadable: UnreadableRecords;
  /** Only collectors call this, so that converting never needs the connection's secrets. */
  connect: () => Promise<{ api: ToolClient; connection: Tool['connection'] }>;
}

export function subtasksOf<Tool extends ToolTypes>(collection: AnyCollection<Tool>): Subtask<Sync<Tool>>[] {
  const { name, entities } = collection;
  const warningOfUnreadable = (step: typeof collect) => (sync: Sync<Tool>) =>
    step(collection, sync).finally(() => sync.unreadable.report(sync.task.warn));
  const afterError: Subtask<Sync<Tool>>['afterError'] = (error) => {
    if (!(error instanceof ToolError)) return undefined;
    // A collection without entities reads the scope itself, which the other collections depend on.
    return !entities || CONNECTION_PROBLEMS.includes(error.problem) ? 'stopCollecting' : 'continue';
  };
  return [
    {
      name: `collect${name}`,
      entities,
      collects: true,
      needsCollecting: (sync) => needsCollecting(collection, sync),
      afterError,
      run: warningOfUnreadable(collect),
    },
    { name: `convert${name}`, entities, run: warningOfUnreadable(convert) },
  ];
}

async function needsCollecting<Tool extends ToolTypes, Item, Cursor>(
  collection: Collection<Tool, Item, Cursor>,
  { database, scope }: Sync<Tool>,
): Promise<boolean> {
  const storedBy = storesOf(database, scope);
  const { isScopeSynced, isCollected, cursor } = await storedBy(collection).peek();
  // An edit of the rules must not start a scope's first sync, but it may have chosen more entities.
  if (!isCollected) return isScopeSynced;
  return (
    collection.needsCollecting?.({ scope, storedBy, cursor: (cursor ?? undefined) as Cursor | undefined }) ?? false
  );
}

async function collect<Tool extends ToolTypes, Item, Cursor>(
  collection: Collection<Tool, Item, Cursor>,
  { task, database, lake, scope, horizon, connect }: Sync<Tool>,
): Promise<void> {
  const storedBy = storesOf(database, scope);
  const stored = storedBy<Item>(collection);
  const state = await stored.begin(horizon, task.sync.fullSync);
  const cursor = (state.cursor ?? undefined) as Cursor | undefined;
  const records = { stored, storedBy, skipped: stored.skipped(state.id) };
  const context = { ...(await connect()), ...records, scope, cursor, horizon: state.horizon, warn: task.warn };
  let finished = 0;
  try {
    for await (const batch of collection.collect(context)) {
      task.signal.throwIfAborted();
      await stored.put(state.id, batch, (item) => collection.keyOf(item, scope));
      if (batch.gap !== undefined) await saveGap(lake, scope.domainId, batch.gap);
      if (batch.items) task.progress((finished += batch.items.length), batch.total);
    }
    await stored.end(state.id);
  } finally {
    await stored.flush();
  }
}

function saveGap({ notices }: Lake, scopeId: string, gap: Batch<never, never>['gap']): Promise<void> {
  const code = 'incompleteHistory';
  return gap ? notices.save([{ scopeId, code, ...gap }]) : notices.clear(scopeId, code);
}

async function convert<Tool extends ToolTypes, Item, Cursor>(
  { name, version = 1, into }: Collection<Tool, Item, Cursor>,
  { task, database, lake, plugin, tables, endpoint, scope, unreadable }: Sync<Tool>,
): Promise<void> {
  const store = new RawRecordStore<Item>(database, scope, name);
  const destination = { lake, scopeId: scope.domainId, tables };
  const rules = createHash('sha256')
    .update(JSON.stringify([SHARED_RULES_VERSION, version, endpoint, scope.fields, scope.rules]))
    .digest('hex');
  let finished = 0;
  for await (const records of store.pending(rules)) {
    task.signal.throwIfAborted();
    const rows: unknown[] = [];
    const gone: string[] = [];
    for (const { key, item } of records) {
      const converting = convertingOf<Tool>({ plugin, scope, endpoint }, into, key);
      const { id } = converting;
      try {
        const row = item === null ? undefined : into.convert(item as Item, converting);
        if (row === undefined) gone.push(id);
        else rows.push(row);
      } catch (error) {
        gone.push(id);
        unreadable.add(`${id}: ${messageOf(error)}`);
      }
    }
    task.changed(scope.domainId);
    if (rows.length > 0) await into.save(destination, rows);
    if (gone.length > 0) await into.remove(destination, gone);
    await store.markConverted(records.map(({ key }) => key));
    task.progress((finished += records.length));
  }
}
