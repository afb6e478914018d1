import { createHash } from 'node:crypto';
import { messageOf, type ScopeTable } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { SHARED_RULES_VERSION } from '../../rules-version';
import type { Subtask, TaskContext } from '../../tasks/tasks';
import type { ToolClient } from '../http/tool-client';
import { ToolError, type ToolProblem } from '../http/tool-error';
import type { AnyCollection, Batch, Collection, ScopeOf, ToolTypes } from './collection';
import type { OddRecords } from './odd-records';
import { Shelf } from './shelf';
import { convertingOf } from './targets';

/** The problems that every further request would have too. */
const OF_THE_CONNECTION: ToolProblem[] = ['address', 'tls', 'credentials', 'throttled'];

/** One scope's sync, which all its subtasks share. */
export interface Sync<Tool extends ToolTypes> {
  task: TaskContext;
  plugin: string;
  tables: ScopeTable[];
  endpoint: string;
  scope: ScopeOf<Tool>;
  horizon: Date | null;
  oddRecords: OddRecords;
  /** Only collectors call it, so that converting needs no secret. */
  connect: () => Promise<{ api: ToolClient; connection: Tool['connection'] }>;
}

export function subtasksOf<Tool extends ToolTypes>(collection: AnyCollection<Tool>): Subtask<Sync<Tool>>[] {
  const { name, entities } = collection;
  const reporting = (step: typeof collect) => (sync: Sync<Tool>) =>
    step(collection, sync).finally(() => sync.oddRecords.report(sync.task.warn));
  const afterError: Subtask<Sync<Tool>>['afterError'] = (error) => {
    if (!(error instanceof ToolError)) return undefined;
    // One that is always planned reads the scope itself, which the others need.
    return !entities || OF_THE_CONNECTION.includes(error.problem) ? 'stopCollecting' : 'continue';
  };
  return [
    { name: `collect${name}`, entities, collects: true, afterError, run: reporting(collect) },
    { name: `convert${name}`, entities, run: reporting(convert) },
  ];
}

async function collect<Tool extends ToolTypes, Item, Cursor>(
  collection: Collection<Tool, Item, Cursor>,
  { task, scope, horizon, connect }: Sync<Tool>,
): Promise<void> {
  const storedBy = <Other>({ name }: { name: string }): Shelf<Other> => new Shelf(task.resolve(Database), scope, name);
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
      if (batch.gap !== undefined) await saveGap(task.resolve(Lake), scope.domainId, batch.gap);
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
  { task, plugin, tables, endpoint, scope, oddRecords }: Sync<Tool>,
): Promise<void> {
  const shelf = new Shelf<Item>(task.resolve(Database), scope, name);
  const destination = { lake: task.resolve(Lake), scopeId: scope.domainId, tables };
  const rules = createHash('sha256')
    .update(JSON.stringify([SHARED_RULES_VERSION, version, endpoint, scope.fields, scope.rules]))
    .digest('hex');
  let finished = 0;
  for await (const records of shelf.pending(rules)) {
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
        oddRecords.add(`${id}: ${messageOf(error)}`);
      }
    }
    if (rows.length > 0) await into.save(destination, rows);
    if (gone.length > 0) await into.remove(destination, gone);
    await shelf.markConverted(records.map(({ key }) => key));
    task.progress((finished += records.length));
  }
}
