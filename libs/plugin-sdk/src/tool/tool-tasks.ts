import { id, instant, name, Settings } from '@leadline/contracts';
import { Database } from '@leadline/database';
import { Lake } from '@leadline/lake';
import { Injectable } from '@nestjs/common';
import { z } from 'zod';
import { Connections } from '../source/connections/connections';
import { hidingSecrets } from '../source/connections/secrets';
import { loadScope } from '../source/conversions/source-tasks';
import { tablesFor } from '../source/model';
import { defineTasks, type TaskContext, type Tasks } from '../tasks/tasks';
import { subtasksOf, UnreadableRecords, type Sync } from './collections/subtasks';
import type { ToolDefinition } from './define-tool';
import { toolConnection, type ToolConnection } from './fields';
import { Budget } from './http/budget';
import { openClient, type OpenClient } from './http/open-client';

const ATTEMPTS = 5;

interface Options {
  connectionId: number;
  scopeId: string;
  horizon: Date | null;
}

interface OpenSync<Connection, Scope, Rules> extends Sync<{ connection: Connection; scope: Scope; rules: Rules }> {
  /** Opened when a collector first needs it. */
  link?: OpenClient & { connection: Connection };
}

@Injectable()
class SyncOpener {
  constructor(
    private readonly connections: Connections,
    private readonly database: Database,
    private readonly lake: Lake,
    private readonly settings: Settings,
  ) {}

  async open<Connection extends ToolConnection, Scope, Rules>(
    tool: ToolDefinition<Connection, Scope, Rules>,
    { connectionId, scopeId, horizon }: Options,
    task: TaskContext,
  ): Promise<OpenSync<Connection, Scope, Rules>> {
    const { connections, database, lake } = this;
    const { endpoint } = toolConnection.parse((await connections.get(connectionId)).settings);
    const scope = await loadScope(task, tool, connectionId, scopeId);
    const unreadable = new UnreadableRecords();
    const link = async (): Promise<OpenClient & { connection: Connection }> => {
      const connection = tool.connection.parse(await connections.reveal(connectionId));
      const budget = new Budget(database, connectionId, connection.rateLimitPerHour);
      await budget.postponeIfSpent();
      const client = openClient(tool.api, connection, {
        signal: task.signal,
        timeoutMs: this.settings.get('LEADLINE_TOOL_TIMEOUT_SECONDS') * 1000,
        attempts: ATTEMPTS,
        budget,
        wait: task.wait,
        onUnreadableRecord: (problem) => unreadable.add(problem),
      });
      return { ...client, connection };
    };
    const sync: OpenSync<Connection, Scope, Rules> = {
      task,
      database,
      lake,
      plugin: tool.name,
      tables: tablesFor(tool.entities),
      endpoint,
      scope,
      horizon,
      unreadable,
      connect: async () => (sync.link ??= await link()),
    };
    return sync;
  }
}

export function tasksOf<Connection extends ToolConnection, Scope, Rules>(
  tool: ToolDefinition<Connection, Scope, Rules>,
): Tasks {
  const { optionKey, otherScopeKey = optionKey } = tool;
  const hasTwoKinds = otherScopeKey !== optionKey;
  const scopeId = hasTwoKinds ? z.union([z.int(), name]).optional() : z.union([z.int(), name]);
  const options = z
    .strictObject({
      connectionId: id,
      createdDateAfter: instant.optional(),
      [optionKey]: scopeId,
      [otherScopeKey]: scopeId,
    })
    .refine((given) => !hasTwoKinds || (given[optionKey] === undefined) !== (given[otherScopeKey] === undefined), {
      path: [optionKey],
      error: `or else ${otherScopeKey} is required, but not both`,
    })
    .transform((given): Options => ({
      connectionId: Number(given.connectionId),
      scopeId: String(given[optionKey] ?? given[otherScopeKey]),
      horizon: given.createdDateAfter ? new Date(given.createdDateAfter) : null,
    }));
  return defineTasks<Options, OpenSync<Connection, Scope, Rules>, SyncOpener>({
    options,
    lockKey: ({ connectionId, scopeId }) => `${connectionId}/${scopeId}`,
    provider: SyncOpener,
    open: (given, task, opener) => opener.open(tool, given, task),
    close: async ({ link }) => link?.close(),
    subtasks: tool.collections.flatMap(subtasksOf).map((subtask) => ({
      ...subtask,
      run: (sync) =>
        subtask.run(sync).catch((error: unknown) => hidingSecrets(tool.connection, sync.link?.connection)(error)),
    })),
  });
}
